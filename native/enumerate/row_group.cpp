#include "enumerate/row_group.hpp"

#include <utility>

#include "group/stabilizer.hpp"

namespace classify {

RowGroup::RowGroup(const RowShape& shape, const Symmetry& symmetry, const Permutations& generators,
                   Meter& meter)
    : shape_(shape), symmetry_(symmetry), meter_(meter) {
  for (const Permutation& generator : generators) generators_.push_back(action(generator));
  std::erase_if(generators_, is_identity);
}

Permutation RowGroup::action(IntSpan on_vertices) const {
  const int columns = shape_.columns();
  Permutation images;
  for (const int atom : IntSpan(shape_.atoms[0]).first(columns))
    images.push_back(shape_.places[symmetry_.image(atom, on_vertices)].second % columns);
  for (int i = 0; i + columns < shape_.width(); ++i) images.push_back(images[i] + columns);
  return images;
}

SchreierTree<Row> RowGroup::tree_of(Row row) const {
  auto act = [&](Row from, const Permutation& permutation) { return image(from, permutation); };
  SchreierTree<Row> tree = schreier_tree(generators_, row, act);
  meter_.add(generators_.size() * tree.size() * (50 + shape_.width()));
  return tree;
}

Row RowGroup::image(Row row, const Permutation& permutation) const {
  if (shape_.width() <= 64) {
    u64 moved = 0;
    for (u64 left = u64(row); left;) moved |= bit(permutation[pop_lowest(left)]);
    return shape_.normal(moved);
  }
  Row moved = 0;
  for (; row; row &= row - 1) moved |= Row(1) << permutation[first_one(row)];
  return shape_.normal(moved);
}

const Ints& RowGroup::orbits(const Matrix& rows) {
  if (rows != last_rows_) {
    last_orbits_ = shape_.width() > 64 ? find_orbits(rows)
                                       : find_orbits(std::vector<u64>(rows.begin(), rows.end()));
    last_rows_ = rows;
    last_stabilizer_.reset();
  }
  return last_orbits_;
}

template <class Word>
Ints RowGroup::find_orbits(const std::vector<Word>& rows) {
  Orbits found(size_of(rows));
  if (is_trivial()) return found.labels();
  const int digits = std::bit_width(2 * rows.size()) + 1;
  auto slot_of = [&](Row row) {
    return (u64(row) + u64(row >> 64) * 0xbf58476d1ce4e5b9) * 0x9e3779b97f4a7c15 >> (64 - digits);
  };
  Ints first(bit(digits), -1), next(rows.size());
  for (int i = 0; i < size_of(rows); ++i) next[i] = std::exchange(first[slot_of(rows[i])], i);
  // The images of each few positions are looked up together, where the rows repay the table.
  const int span = rows.size() > 1000 ? 8 : 4, pieces = (shape_.width() + span - 1) / span;
  std::vector<Word> table(pieces << span, 0), images(rows.size());
  const u64 lookup = rows.size() > 50000 ? 250 : 20;  // beyond the caches
  meter_.add(10 * rows.size() +
             generators_.size() * (rows.size() * (lookup + pieces) + table.size()));
  const u64 low_digits = bits_below(span);
  const bool has_fields = shape_.fields() > 1;
  std::erase_if(generators_, [&](const Permutation& generator) {
    for (int at = 0; at < size_of(table); ++at) {
      const u64 ones = at & low_digits;
      const int position = (at >> span) * span + (ones ? lowest_bit(ones) : 0);
      if (ones && position < shape_.width())
        table[at] = table[at & (at - 1)] | Word(1) << generator[position];
    }
    // In two passes, so that the lookups of the second do not wait for the first.
    for (int i = 0; i < size_of(rows); ++i) {
      Word moved = 0, rest = rows[i];
      for (int piece = 0; piece < pieces; ++piece, rest >>= span)
        moved |= table[(piece << span) + (u64(rest) & low_digits)];
      images[i] = has_fields ? static_cast<Word>(shape_.normal(moved)) : moved;
    }
    bool moves = false;
    for (int i = 0; i < size_of(rows); ++i) {
      const Word moved = images[i];
      if (moved == rows[i]) continue;
      int place = first[slot_of(moved)];
      while (place >= 0 && rows[place] != moved) place = next[place];
      if (place < 0) throw std::logic_error("the sums on rows do not commute with the group");
      found.join(i, place);
      moves = true;
    }
    return !moves;
  });
  return found.labels();
}

RowGroup& RowGroup::fixing(Row row) {
  if (is_trivial()) return *this;
  if (last_stabilizer_ && last_fixed_ == row) return *last_stabilizer_;
  auto act = [&](Row from, const Permutation& permutation) { return image(from, permutation); };
  auto smaller = std::make_unique<RowGroup>(shape_, symmetry_, Permutations(), meter_);
  smaller->generators_ = sample_stabilizer(generators_, row, act, meter_);
  std::erase_if(smaller->generators_, is_identity);
  last_fixed_ = row;
  return *(last_stabilizer_ = std::move(smaller));
}

}  // namespace classify

#include "enumerate/row_group.hpp"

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
  Row moved = 0;
  for (; row; row &= row - 1) moved |= Row(1) << permutation[first_one(row)];
  return shape_.normal(moved);
}

Ints RowGroup::orbits(const Matrix& rows) {
  Orbits found(size_of(rows));
  std::vector<std::pair<Row, int>> sorted;
  if (!is_trivial()) {
    for (const Row row : rows) sorted.emplace_back(row, size_of(sorted));
    std::sort(sorted.begin(), sorted.end());
  }
  meter_.add(generators_.size() * rows.size() * (60 + shape_.width()));
  std::erase_if(generators_, [&](const Permutation& generator) {
    bool moves = false;
    for (int i = 0; i < size_of(rows); ++i) {
      const Row moved = image(rows[i], generator);
      if (moved == rows[i]) continue;
      const auto place = std::lower_bound(sorted.begin(), sorted.end(), std::pair(moved, 0));
      if (place == sorted.end() || place->first != moved)
        throw std::logic_error("the sums on rows do not commute with the group");
      found.join(i, place->second);
      moves = true;
    }
    return !moves;
  });
  return found.labels();
}

RowGroup RowGroup::fixing(Row row) const {
  RowGroup smaller(shape_, symmetry_, {}, meter_);
  if (is_trivial()) return smaller;
  auto act = [&](Row from, const Permutation& permutation) { return image(from, permutation); };
  smaller.generators_ = sample_stabilizer(generators_, row, act, meter_);
  std::erase_if(smaller.generators_, is_identity);
  return smaller;
}

}  // namespace classify

// An object as the rows of a 0/1 matrix, with sums bounded in each row, each two rows, each column.
//
// A piece is a class of twin points, and any two pieces can be exchanged with all else held still.
// Its row has a bit for each atom that touches it: one field of `columns` bits for each point.
#pragma once

#include <algorithm>

#include "base/bits.hpp"

namespace classify {

using Row = __uint128_t;
using Matrix = std::vector<Row>;

inline int ones_in(u64 word) { return count_bits(word); }
inline int ones_in(Row row) { return count_bits(u64(row)) + count_bits(u64(row >> 64)); }
inline int first_one(u64 word) { return lowest_bit(word); }
inline int first_one(Row row) {
  return u64(row) ? lowest_bit(u64(row)) : 64 + lowest_bit(u64(row >> 64));
}

struct RowSum {
  struct Part {
    i64 coefficient;
    Row mask;
  };

  void add(int position, i64 coefficient) {
    auto part = std::find_if(parts.begin(), parts.end(),
                             [&](const Part& p) { return p.coefficient == coefficient; });
    (part == parts.end() ? parts.emplace_back(Part{coefficient, 0}) : *part).mask |= Row(1)
                                                                                     << position;
  }
  i64 value(Row row) const {
    i64 sum = 0;
    for (const Part& part : parts) sum += part.coefficient * ones_in(row & part.mask);
    return sum;
  }
  bool holds(Row row) const {
    const i64 sum = value(row);
    return low <= sum && sum <= high;
  }
  Row support() const {
    Row all = 0;
    for (const Part& part : parts) all |= part.mask;
    return all;
  }

  std::vector<Part> parts;
  i64 low = 0, high = 0;
};

// A sum over two rows that is linear in each.
struct PairSum {
  // Multiplies each bit under the mask with the other row's bit `shift` places higher.
  struct Diagonal {
    i64 coefficient;
    int shift;
    Row mask;
  };

  // A position of -1 stands for the constant 1.
  void add(int position, int other_position, i64 coefficient) {
    if (other_position < 0) return own.add(position, coefficient);
    if (position < 0) return other.add(other_position, coefficient);
    const int shift = other_position - position;
    auto found = std::find_if(products.begin(), products.end(), [&](const Diagonal& d) {
      return d.coefficient == coefficient && d.shift == shift;
    });
    (found == products.end() ? products.emplace_back(Diagonal{coefficient, shift, 0}) : *found)
        .mask |= Row(1) << position;
  }

  // What it asks of one row, once the other is known.
  void given(Row row, RowSum& sum) const {
    const i64 known = other.value(row);
    sum.low = own.low - known, sum.high = own.high - known;
    sum.parts.assign(own.parts.begin(), own.parts.end());
    for (const auto& [coefficient, shift, mask] : products)
      sum.parts.push_back({coefficient, mask & (shift < 0 ? row << -shift : row >> shift)});
  }

  RowSum own, other;  // the first has the bounds
  std::vector<Diagonal> products;
};

struct RowShape {
  static constexpr int kMaxFields = 8;

  int height() const { return size_of(pieces); }
  int fields() const { return size_of(pieces[0]); }
  int width() const { return size_of(atoms[0]); }
  int columns() const { return field_width; }
  Row field(Row row, int number) const {
    return row >> number * columns() & ~Row(0) >> (128 - columns());
  }

  // The largest row that exchanging the piece's own points gives. It stands for them all.
  Row normal(Row row) const {
    if (fields() == 1) return row;
    if (fields() == 2 && columns() <= 32) {
      const u64 low = u64(row) & bits_below(columns()), high = u64(row) >> columns();
      return std::min(low, high) | std::max(low, high) << columns();
    }
    Row sorted[kMaxFields];
    for (int i = 0; i < fields(); ++i) {
      int place = i;
      for (const Row next = sorted[i] = field(row, i); place && sorted[place - 1] > next; --place)
        std::swap(sorted[place - 1], sorted[place]);
    }
    row = 0;
    for (int i = 0; i < fields(); ++i) row |= sorted[i] << i * columns();
    return row;
  }

  // How many orders of its fields leave a normal row as it is.
  u64 own_symmetries(Row row) const {
    u64 count = 1;
    for (int i = 1, run = 1; i < fields(); ++i)
      count *= run = field(row, i) == field(row, i - 1) ? run + 1 : 1;
    return count;
  }

  // The true atoms, where the pieces from `first` on have these rows.
  Ints atoms_of(const Matrix& rows, int first = 0) const {
    Ints found;
    for (Row row : rows) {
      for (const Ints& own = atoms[first++]; row; row &= row - 1)
        found.push_back(own[first_one(row)]);
    }
    return found;
  }

  // The rows of the first `count` pieces, which must hold all the atoms.
  Matrix rows_of(IntSpan true_atoms, int count) const {
    Matrix rows(count, 0);
    for (const int atom : true_atoms)
      rows.at(places.at(atom).first) |= Row(1) << places[atom].second;
    return rows;
  }

  void index_atoms() {
    field_width = width() / fields();
    for (int piece = 0; piece < height(); ++piece) {
      for (int position = 0; position < width(); ++position) {
        const int atom = atoms[piece][position];
        places.resize(std::max(size_of(places), atom + 1), {-1, 0});
        places[atom] = {piece, position};
      }
    }
  }

  Ints points_from(int first) const {
    Ints points;
    for (; first < height(); ++first)
      points.insert(points.end(), pieces[first].begin(), pieces[first].end());
    return points;
  }

  std::vector<Ints> pieces;  // their points
  std::vector<Ints> atoms;   // by piece and position
  std::vector<RowSum> sums;
  std::vector<PairSum> pair_sums;
  std::vector<std::pair<int, int>> column_bounds;  // by position: how many rows have it
  Ints order;                                      // of the positions, keeping small sums together
  std::vector<std::pair<int, int>> places = {};    // by atom: its piece, or -1, and its position
  int field_width = 0;
};

}  // namespace classify

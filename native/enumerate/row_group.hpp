// A group of permutations of the columns, as it moves normal rows.
#pragma once

#include <memory>

#include "group/schreier_tree.hpp"
#include "label/symmetry.hpp"
#include "step/row_shape.hpp"

namespace classify {

class RowGroup {
 public:
  // The generators are on the vertices, and move no point of a piece that has no row yet.
  RowGroup(const RowShape& shape, const Symmetry& symmetry, const Permutations& generators,
           Meter& meter);

  // Of such an element, on the positions.
  Permutation action(IntSpan on_vertices) const;
  Row image(Row row, const Permutation& permutation) const;
  SchreierTree<Row> tree_of(Row row) const;
  bool is_trivial() const { return generators_.empty(); }
  // The least index in each row's orbit; the rows must be a union of orbits. Drops the generators
  // that move none of them.
  const Ints& orbits(const Matrix& rows);
  // The row's stabilizer, or a subgroup of it. It lasts until another is asked for.
  RowGroup& fixing(Row row);

 private:
  template <class Word>
  Ints find_orbits(const std::vector<Word>& rows);

  const RowShape& shape_;
  const Symmetry& symmetry_;
  Meter& meter_;
  Permutations generators_;  // on the positions
  // The last answers, since the next slice of a step begins on the same path.
  Matrix last_rows_;
  Ints last_orbits_;
  Row last_fixed_ = 0;
  std::unique_ptr<RowGroup> last_stabilizer_;
};

}  // namespace classify

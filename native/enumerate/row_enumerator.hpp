// An enumerator whose solutions are a seed's rows followed by further ones.
#pragma once

#include "enumerate/enumerator.hpp"
#include "enumerate/row_group.hpp"

namespace classify {

// Sets the atoms of the pieces from `first` on to the rows, and propagates. False on a conflict.
inline bool assume_rows(const RowShape& shape, std::span<const Row> rows, int first,
                        Propagator& state) {
  for (const Row row : rows) {
    const Ints& atoms = shape.atoms[first++];
    for (int position = 0; position < shape.width(); ++position) {
      if (!state.enqueue(atom_literal(atoms[position]) ^ !(row >> position & 1))) return false;
    }
  }
  return state.propagate();
}

class RowEnumerator : public Enumerator {
 public:
  const Matrix& rows() const { return rows_; }
  const RowEnumerator* as_rows() const override { return this; }
  IntSpan atoms() override { return atoms_ = shape_.atoms_of(rows_); }

 protected:
  RowEnumerator(const RowShape& shape, Propagator& state, Canonizer& canonizer, Meter& meter)
      : shape_(shape), state_(state), canonizer_(canonizer), meter_(meter) {}

  // Finds the seed's group, with the later pieces held still, and gives its action on rows.
  RowGroup begin_with(const Matrix& seed) {
    rows_ = seed;
    seed_height_ = size_of(seed);
    canonizer_.load(shape_.atoms_of(seed));
    canonizer_.mark_in_order(shape_.points_from(seed_height_));
    canonizer_.run();
    parent_group_.assign(canonizer_.generators(), canonizer_.order());
    return RowGroup(shape_, canonizer_.symmetry(), canonizer_.generators(), meter_);
  }

  const RowShape& shape_;
  Propagator& state_;
  Canonizer& canonizer_;
  Meter& meter_;
  Matrix rows_;
  int seed_height_ = 0;

 private:
  Ints atoms_;
};

}  // namespace classify

// Canonical augmentation row by row, and then a clique search for the other rows.
#pragma once

#include "step/row_shape.hpp"
#include "step/strategy.hpp"

namespace classify {

// Whether the rows are few enough to be listed.
bool can_list_rows(const RowShape& shape);

// Atoms that are in no row are decided last, for each class of the rows.
std::shared_ptr<Strategy> grow_rows(std::shared_ptr<const Space> space, RowShape shape, int depth);

}  // namespace classify

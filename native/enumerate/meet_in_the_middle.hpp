// Lists the rows that can join some given ones, by meeting in the middle.
#pragma once

#include <optional>

#include "base/meter.hpp"
#include "step/row_shape.hpp"

namespace classify {

class MeetInTheMiddle {
 public:
  // Nothing if a half has too many values to hold.
  static std::optional<MeetInTheMiddle> of(const RowShape& shape);

  // The normal rows that meet the shape's sums, alone and with each given row; or nothing, if
  // there are more than the limit.
  std::optional<Matrix> partners(const RowShape& shape, const Matrix& given, size_t limit,
                                 Meter& meter) const;

 private:
  Matrix values_[2] = {{0}, {0}};
  Row positions_[2] = {};
};

}  // namespace classify

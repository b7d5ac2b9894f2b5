// The problem as seen from some chosen points of a freely permuted set.
//
// Members that differ only in the points not chosen have the same trace, and only how many of each
// trace there are is decided. Averaging an item over all permutations of those points gives a bound
// on these counts that every solution meets. For a design, this is its incidence matrix row by row.
#pragma once

#include <mutex>

#include "step/strategy.hpp"

namespace classify {

struct Quotient {
  struct Trace {
    int member;                              // the first atom of one member that has it
    i64 capacity;                            // how many copies of members have it
    std::vector<std::pair<int, i64>> terms;  // (bound, coefficient)
  };

  std::vector<Trace> traces;
  Ints trace_of;  // by atom
  std::vector<std::pair<i64, i64>> bounds;
  std::vector<Ints> refinements;       // for each trace with one point fewer chosen, those here
  std::unique_ptr<Symmetry> symmetry;  // its atoms are the traces
};

// The quotients for 0, 1, 2, ... chosen points, each made when first asked for.
class Quotients {
 public:
  Quotients(std::shared_ptr<const Space> space, Ints points)
      : space_(std::move(space)),
        points_(std::move(points)),
        made_(points_.size() + 1),
        levels_(points_.size() + 1) {}

  const Ints& points() const { return points_; }
  const Quotient& with(int chosen) const;

 private:
  std::shared_ptr<const Space> space_;
  Ints points_;
  mutable std::vector<std::once_flag> made_;
  mutable std::vector<Quotient> levels_;
};

// Canonical augmentation point by point. The atoms have no helper vertices.
std::shared_ptr<Strategy> grow_traces(std::shared_ptr<const Space> space, Ints points);

}  // namespace classify

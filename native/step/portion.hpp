// A step can be cut into slices for jobs, or sampled for an estimate.
#pragma once

#include <algorithm>
#include <cassert>
#include <numeric>
#include <optional>

#include "step/shared_listing.hpp"

namespace classify {

// Which of a step's solutions to list: all, one of several disjoint slices, or a random subtree.
struct Portion {
  int slice = 0, slices = 1;
  double cut = 0;  // a sample follows one random path until its weight reaches this
  double weight = 1;
  u64 seed = 0;
  SharedListing* shared = nullptr;  // a step whose listing has a fixed order may use it

  bool is_sample() const { return cut > 0; }
  bool is_whole() const { return slices == 1 && weight >= cut; }

  // The portion of one subtree, if any of it is wanted. `sizes` are guesses at how large the
  // subtrees are; bad ones cost balance or variance, never a solution.
  std::optional<Portion> of_branch(int branch, const std::vector<double>& sizes) const {
    assert(0 <= branch && branch < size_of(sizes) && sizes[branch] > 0);
    const double before = std::accumulate(sizes.begin(), sizes.begin() + branch, 0.0);
    const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    const double after = branch + 1 == size_of(sizes) ? total : before + sizes[branch];
    Portion part = *this;
    if (is_sample()) {
      part.seed = mix(seed);
      part.weight *= total / sizes[branch];
      const double draw = static_cast<double>(part.seed >> 11) * 0x1p-53 * total;
      if (draw < before || draw >= after) return std::nullopt;
      return part;
    }
    // Each subtree goes to a run of slices, at least one.
    const int first = std::min(static_cast<int>(before / total * slices), slices - 1);
    part.slices = std::max(static_cast<int>(after / total * slices) - first, 1);
    part.slice = slice - first;
    if (part.slice < 0 || part.slice >= part.slices) return std::nullopt;
    return part;
  }
};

}  // namespace classify

// The general ways to search. Each grows seeds up to a depth, and then lists their completions.
#pragma once

#include "enumerate/branching.hpp"
#include "reject/rejector.hpp"
#include "strategy/extension_sequence.hpp"

namespace classify {

struct Kernels {
  std::vector<Kernel> grow;  // by level; the last one serves the rest
  Kernel finish;

  Kernel to_grow(int level) const { return grow.at(std::min(level, size_of(grow) - 1)); }
};

// Canonical augmentation element by element. The sequences' objects must partition all objects.
std::shared_ptr<Strategy> grow_elements(
    std::shared_ptr<const Space> space,
    std::vector<std::shared_ptr<const ExtensionSequence>> sequences, Ints depths, Kernels kernels,
    Rejection rejection);

// Canonical augmentation member by member.
std::shared_ptr<Strategy> grow_members(std::shared_ptr<const Space> space, int depth, Kernel kernel,
                                       Rejection rejection);

// Read's orderly generation. `cosets` has one element of each coset of the `also` rules.
std::shared_ptr<Strategy> grow_orderly(std::shared_ptr<const Space> space, int depth, Kernel kernel,
                                       Permutations cosets);

}  // namespace classify

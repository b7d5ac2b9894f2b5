// Permutations as lists of images, and their orbits.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>

#include "base/bits.hpp"

namespace classify {

using Permutation = Ints;
using Permutations = std::vector<Permutation>;

inline Permutation identity(int degree) {
  Permutation result(degree);
  std::iota(result.begin(), result.end(), 0);
  return result;
}

inline bool is_identity(IntSpan permutation) {
  return std::is_sorted(permutation.begin(), permutation.end());
}

// Applies `first`, then `second`.
inline Permutation then(IntSpan first, IntSpan second) {
  Permutation result(first.size());
  for (int i = 0; i < size_of(first); ++i) result[i] = second[first[i]];
  return result;
}

inline Permutation inverse(IntSpan permutation) {
  Permutation result(permutation.size());
  for (int i = 0; i < size_of(permutation); ++i) result[permutation[i]] = i;
  return result;
}

inline Ints image_of_set(IntSpan set, IntSpan permutation) {
  Ints result = then(set, permutation);
  std::sort(result.begin(), result.end());
  return result;
}

// A union-find whose roots are the least points of their orbits.
class Orbits {
 public:
  explicit Orbits(int degree = 0) { reset(degree); }
  Orbits(int degree, const Permutations& generators) : Orbits(degree) {
    for (const Permutation& generator : generators) join(generator);
  }

  void reset(int degree) {
    parent_.resize(degree);
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int least(int point) {
    while (parent_[point] != point) point = parent_[point] = parent_[parent_[point]];
    return point;
  }

  void join(int a, int b) {
    a = least(a), b = least(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

  void join(IntSpan permutation) {
    for (int i = 0; i < size_of(parent_); ++i) {
      if (permutation[i] != i) join(i, permutation[i]);
    }
  }

  Ints labels() {
    for (int i = 0; i < size_of(parent_); ++i) parent_[i] = least(i);
    return parent_;
  }

 private:
  Ints parent_;
};

// The orbit of `start`, itself first, under `act(value, generator)`; nothing if over the limit.
template <class Act>
std::optional<std::vector<Ints>> orbit_of(const Ints& start, const Permutations& generators,
                                          Act act, size_t limit = SIZE_MAX) {
  std::vector<Ints> orbit{start};
  std::set<Ints> seen{start};
  for (size_t i = 0; i < orbit.size(); ++i) {
    for (const Permutation& generator : generators) {
      Ints image = act(orbit[i], generator);
      if (seen.insert(image).second) orbit.push_back(std::move(image));
    }
    if (orbit.size() > limit) return std::nullopt;
  }
  return orbit;
}

inline std::optional<Permutations> elements_of(const Permutations& generators, int degree,
                                               size_t limit) {
  return orbit_of(identity(degree), generators, then, limit);
}

}  // namespace classify

// Random elements of a point's stabilizer. They nearly always generate it, and where they give only
// a subgroup, branching on its orbits merely lists more.
#pragma once

#include "base/meter.hpp"
#include "group/schreier_tree.hpp"

namespace classify {

// `act(point, permutation)` gives the point's image.
template <class Point, class Act>
Permutations sample_stabilizer(const Permutations& generators, Point point, Act act, Meter& meter) {
  constexpr int kFewestGenerators = 6, kMostGenerators = 10;
  assert(!generators.empty());
  const auto orbit = schreier_tree(generators, point, act);
  Random random(static_cast<u64>(point));
  Permutations found;
  Permutation element = identity(size_of(generators[0]));
  const int wanted = std::clamp(size_of(generators) + 1, kFewestGenerators, kMostGenerators);
  for (int i = 0; i < wanted; ++i) {
    for (int pass = 0; pass < 2; ++pass) {
      for (const Permutation& generator : generators) {
        if (random.next() & 1) continue;
        for (int& image : element) image = generator[image];
      }
    }
    Permutation fixing = element;
    orbit.to_root(act(point, element), fixing);
    if (std::find(found.begin(), found.end(), fixing) == found.end())
      found.push_back(std::move(fixing));
  }
  meter.add(generators.size() * (50 * orbit.size() + wanted * element.size()));
  return found;
}

}  // namespace classify

// A group that is known only by generators, in the form that the labeller reads.
#pragma once

#include "group/chain.hpp"

namespace classify {

// Confines the labeller to a group given by generators on some of the vertices: those are
// individualized along the chain's base, and coloured by the orbits of its stabilizers.
struct Confinement {
  Ints points;
  Chain chain;
  std::vector<Ints> orbits;  // for each level, and for the trivial group after the last

  Confinement(Ints confined, const Permutations& generators, int degree)
      : points(std::move(confined)), chain(generators, identity(degree)) {
    for (const Chain::Level& level : chain.levels()) {
      orbits.push_back(Orbits(degree, level.generators).labels());
    }
    orbits.push_back(identity(degree));
  }
};

}  // namespace classify

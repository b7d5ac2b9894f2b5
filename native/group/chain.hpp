// A stabilizer chain (Schreier-Sims): order, membership and cosets of a group given by generators.
#pragma once

#include "base/order.hpp"
#include "group/permutation.hpp"

namespace classify {

class Chain {
 public:
  // Level i belongs to the subgroup that fixes the base points of all earlier levels.
  struct Level {
    int point;
    Ints orbit;
    Permutations to_base;  // by point; empty outside the orbit
    Permutations generators;
  };

  Chain() = default;
  // `base` lists every point. A known order saves proving that the chain is complete.
  Chain(const Permutations& generators, const Ints& base, const Order* known_order = nullptr);

  const std::vector<Level>& levels() const { return levels_; }
  Order order() const;
  bool contains(Permutation permutation) const;

  // The element that gives the base points, in turn, to the points of least rank.
  Permutation sorting_element(IntSpan rank) const;

 private:
  Level& level_at(int depth);
  int sift(Permutation& permutation, int depth) const;
  void add_generator(const Permutation& generator, int depth, bool close);
  void add_random_elements(const Permutations& generators, const Order& order);

  int degree_ = 0;
  std::vector<Level> levels_;
};

// A generating set of the same group, usually of two or three elements.
Permutations few_generators(const Permutations& generators, int degree, const Order& order);

}  // namespace classify

// An orbit, with a word in the generators from its root to each of its points.
#pragma once

#include <cassert>
#include <unordered_map>

#include "group/permutation.hpp"

namespace classify {

template <class Point>
class SchreierTree {
 public:
  // `steps(point, visit)` calls visit(image, generator) for each generator that may move the point.
  // The generators must outlive the tree.
  template <class Steps>
  SchreierTree(Point root, Steps steps) : root_(root), edges_{{root, {root, nullptr}}} {
    std::vector<Point> queue{root};
    for (size_t i = 0; i < queue.size(); ++i) {
      steps(queue[i], [&](Point image, const Permutation& generator) {
        if (edges_.try_emplace(image, queue[i], &generator).second) queue.push_back(image);
      });
    }
  }

  size_t size() const { return edges_.size(); }
  bool contains(Point point) const { return edges_.count(point); }

  // Follows the element by the coset representative that takes the point to the root.
  void to_root(Point point, Permutation& element) const {
    assert(contains(point));
    while (point != root_) {
      const auto [from, generator] = edges_.find(point)->second;
      const Permutation back = inverse(*generator);
      for (int& image : element) image = back[image];
      point = from;
    }
  }

 private:
  Point root_;
  std::unordered_map<Point, std::pair<Point, const Permutation*>> edges_;  // whence, and how
};

// `act(point, permutation)` gives the point's image.
template <class Point, class Act>
SchreierTree<Point> schreier_tree(const Permutations& generators, Point root, Act act) {
  return SchreierTree<Point>(root, [&](Point point, auto visit) {
    for (const Permutation& generator : generators) visit(act(point, generator), generator);
  });
}

}  // namespace classify

// Picks one listed solution from each orbit, with no table and no list of the group.
//
// Orbital branching makes one point of an orbit true, and goes on under a group that fixes it.
// Start from the orbit's canonical solution, and at each such choice move it so that it holds the
// point. That ends at a listed solution, and depends on nothing but the orbit and the tree. Along
// any other path of the tree it ends at no solution of that path: where the two paths part, one has
// a point of the orbit and the other none, and the later groups keep that orbit.
#pragma once

#include "group/schreier_tree.hpp"

namespace classify {

// One choice. Of the solution's points in the orbit, the first by `precedes`, on their indices,
// goes to the root. False if it has none there.
template <class Point, class Act, class Precedes>
bool descend(std::vector<Point>& solution, const SchreierTree<Point>& orbit, int degree, Act act,
             Precedes precedes) {
  int first = -1;
  for (int i = 0; i < size_of(solution); ++i) {
    if (orbit.contains(solution[i]) && (first < 0 || precedes(i, first))) first = i;
  }
  if (first < 0) return false;
  Permutation element = identity(degree);
  orbit.to_root(solution[first], element);
  if (is_identity(element)) return true;
  for (Point& point : solution) point = act(point, element);
  return true;
}

}  // namespace classify

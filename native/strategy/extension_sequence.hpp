// The levels of a search that adds elements: which points are chosen, and which atoms decided.
//
// Every node of a level has the same chosen points. Its group is their stabilizer in G, so a step
// needs only two orbits: the pieces that could be added, and the ways to step back.
//
// A sequence may also start with some points held, and release them one by one. Such a level
// decides the atoms that contain all its points: a derived structure. The argument for a step is
// the same, since it needs only that the level's group keeps the set of decided atoms.
#pragma once

#include <deque>

#include "enumerate/region.hpp"
#include "reject/parent_test.hpp"

namespace classify {

class ExtensionSequence {
 public:
  struct Level {
    Ints chosen;
    std::vector<char> decided;
    Ints decided_atoms;
    Permutations generators;
    Order order;

    // The step that leads here.
    Region region;
    Ints piece, kept;          // the points that are added or released, and the other chosen ones
    std::vector<Ints> pieces;  // its orbit under the group of the level before, itself first
    Permutations to_piece;     // elements of that group that take each of them to it
    PointWays ways;

    // The step from here that decides all the rest, once prepare_finish has made it.
    std::optional<Region> rest;
    PointWays seeds;
  };

  // With `scope` empty, an atom is decided once it touches a chosen point; otherwise, once all of
  // its points in the scope are chosen. An anchor is an atom that is true and marked from the
  // start; excluded atoms are false from the start. Held points are chosen from the start.
  ExtensionSequence(std::shared_ptr<const Space> space, Ints scope, int anchor, Ints excluded,
                    Ints held);

  // False, and no change, if an orbit would pass the limit.
  bool add_level(const Ints& piece, size_t limit);
  // Likewise, but it takes the piece away from the chosen points. The piece may be empty.
  bool add_derived_level(const Ints& piece, size_t limit);
  bool prepare_finish(int level, size_t limit);
  // The group of the last level with these points chosen too.
  Permutations stabilizer_with(const Ints& piece) const;

  int height() const { return size_of(levels_) - 1; }
  const Level& level(int number) const { return levels_.at(number); }
  int anchor() const { return anchor_; }
  // Whether a seed decides all the atoms that touch the anchor's points.
  bool seeds_surround_anchor() const { return anchor_ >= 0 && in_scope_.empty(); }
  const std::vector<char>& anchor_orbit() const { return anchor_orbit_; }

 private:
  void find_group(Level& level) const;
  bool push(Level level, size_t limit, const std::function<bool(int atom)>& is_decided);

  std::shared_ptr<const Space> space_;
  std::vector<char> in_scope_;
  int anchor_;
  std::vector<char> anchor_orbit_;
  std::vector<Ints> points_of_;
  Permutations generators_;  // of G, or of the anchor's stabilizer
  Order order_;
  std::deque<Level> levels_;
};

}  // namespace classify

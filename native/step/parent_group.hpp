// The parent's group as it acts on a step's open atoms, which it knows by their positions.
#pragma once

#include "group/group.hpp"
#include "group/schreier_tree.hpp"
#include "step/space.hpp"
#include "step/twins.hpp"

namespace classify {

// A subgroup that fixes the atoms made true so far.
struct Subgroup {
  Ints elements;            // by number, if the parent's group is listed
  Permutations generators;  // otherwise, on the vertices
  int twin_mark = -1;  // if not negative, the exchanges of twins left at this mark are in it too

  bool is_trivial() const { return elements.size() <= 1 && generators.empty() && twin_mark < 0; }
};

// A choice on the way from the parent to a solution: the atom is true, or its whole orbit false.
struct Decision {
  int position;
  bool is_true;
  Ints orbit = {};  // the atom first; empty under the trivial group
  const Subgroup* group = nullptr;

  // Made when first needed.
  std::optional<SchreierTree<int>> tree = {};
  std::vector<const int*> listed_to = {};  // by place in the orbit: an element that leads there
  std::vector<std::pair<Permutation, Ints>> to = {};  // likewise, with the images known so far
};
using Path = std::vector<Decision>;

class ParentGroup {
 public:
  // Of a group too large to list: whether any subgroup will do for a stabilizer.
  enum class Stabilizers { kSampled, kExact };

  ParentGroup(const Space& space, Meter& meter);

  // Holds the parent and its marks, as the caller loaded them.
  Canonizer& canonizer() { return parent_; }

  // Takes the region's atoms that have no value for the open ones, and returns the whole group.
  Subgroup begin(const Group& group, IntSpan region, const Propagator& state, bool finishes,
                 Stabilizers stabilizers);
  const Symmetry& symmetry() const { return symmetry_; }
  const Ints& open() const { return open_; }
  int position(int atom) const { return position_[atom]; }
  int image(int position, IntSpan on_vertices) const {
    return position_[symmetry_.image(open_[position], on_vertices)];
  }

  bool is_listed() const { return element_count_ > 0; }
  int element_count() const { return element_count_; }
  const int* element(int number) const { return elements_.data() + number * open_.size(); }

  Ints orbit(const Subgroup& group, int position);
  // Of the decision's atom, which the state has just made true. It holds until undo.
  Subgroup stabilizer(const Decision& decision, const Propagator& state);
  struct Mark {
    int twins, edges;
  };
  Mark mark() const { return {twins_.mark(), parent_.edges()}; }
  void undo(Mark mark) { twins_.undo(mark.twins), parent_.truncate(mark.edges); }

  const SchreierTree<int>& tree_of(Decision& decision);
  // The image under the coset representative that takes the decision's atom to orbit[place].
  int image(Decision& decision, int place, int position) {
    if (!decision.listed_to.empty()) return decision.listed_to[place][position];
    if (place < size_of(decision.to)) {
      const auto& [element, images] = decision.to[place];
      if (!images.empty() && images[position] >= 0) return images[position];
    }
    return unlisted_image(decision, place, position);
  }

  // Generators of the elements that keep a solution's new atoms and fix some of them.
  const Permutations& automorphisms(IntSpan solution, IntSpan fixed);

 private:
  Permutations restricted(const Permutations& generators);
  bool fits_a_list(const Order& order, size_t limit);
  bool list_elements(const Permutations& generators, size_t limit);
  int unlisted_image(Decision& decision, int place, int position);
  Permutations moving(const Permutations& generators, const Propagator& state);

  const Symmetry& symmetry_;
  const Switches switches_;
  Meter& meter_;
  Canonizer parent_;
  int parent_edges_ = 0;
  std::optional<Canonizer> solution_;  // made when first needed
  Stabilizers stabilizers_ = Stabilizers::kSampled;
  Ints open_, position_;
  Ints elements_;
  Permutations listed_;  // what generates those, if they are all there
  int element_count_ = 0;
  Twins twins_;
  std::vector<char> seen_;
};

}  // namespace classify

// Lists the solutions of one step, at least one from each orbit of the parent's group.
#pragma once

#include "search/reflections.hpp"
#include "search/space.hpp"
#include "solve/cover.hpp"

namespace classify {

// The atoms that a step decides.
struct Region {
  Region() = default;
  // `decided` marks the atoms that have values after the step, these included.
  Region(const Model& model, Ints new_atoms, const std::vector<char>& decided);

  Ints atoms;
  Ints items;              // the demands that the step settles
  bool coverable = false;  // each atom is in one that takes exactly one atom
  bool finishes = false;   // no atom is left open
};

enum class Kernel { kPropagation, kBitSets, kLinks, kPacking };

// The largest group whose elements a step lists. A last step is long, and worth a longer list.
inline size_t most_listed_elements(size_t open_atoms, bool finishes) {
  return std::clamp<size_t>(4000000 / std::max<size_t>(open_atoms, 1), 8, finishes ? 10100 : 2000);
}

class Lister {
 public:
  Lister(const Space& space, Meter& meter, Solver* solver);

  // The caller puts the parent into both, and runs the canonizer if its group is to be used.
  Propagator& state() { return state_; }
  Canonizer& parent() { return parent_; }

  struct Request {
    const Region& region;
    IntSpan parent_atoms;
    Portion portion;
    Kernel kernel = Kernel::kBitSets;
    bool use_group = true;
    bool skip_images = true;   // otherwise, list whole orbits wherever the group is small
    bool keep_shares = false;  // every orbit is to be listed in full by share(), and not just met
    bool is_second = false;    // of the same step: the group is known, and no solver is asked
  };
  void list(const Request& request, Harvest& harvest, const Found& found);

  // How many solutions of the last listing came from each Kernel, and last from an outside solver.
  using Yields = std::array<u64, 5>;
  const Yields& yields() const { return yields_; }

  // The rest describes the solution, while `found` runs.
  IntSpan atoms() const { return atoms_; }
  // Kernels check only the items; this checks all that propagation can.
  bool is_valid();
  // The group is too large for is_least: the caller must compare the children's canonical forms.
  bool needs_table() const { return needs_table_; }
  // Whether this is the one solution of its orbit to keep; if so, gives its stabilizer's order.
  bool is_least(Order& stabilizer);
  const Order& group_order() const { return group_order_; }
  double sample_weight() const { return weight_; }
  // Summed over the listed solutions of an orbit, above / below gives the orbit's size.
  void share(Factors& above, Factors& below);
  double share();
  // For each atom on the path that stands for an orbit: it, then the solution's others there.
  void list_choices(std::vector<Ints>& choices);
  bool has_share() const { return !path_.empty(); }

 private:
  // The part of the parent's group that fixes the atoms chosen so far. A small one is a list of
  // numbers of elements, which permute the positions in open_; a large one has generators.
  struct Subgroup {
    Ints elements;
    Permutations generators;
    bool is_reflections = false;  // those still alive in reflections_
    bool is_trivial() const {
      return elements.size() <= 1 && generators.empty() && !is_reflections;
    }
  };
  struct Decision {
    int position;
    Ints orbit;  // given where the atom was made true
  };

  Subgroup prepare_group();
  Permutations restricted(const Permutations& generators);
  bool list_elements(const Permutations& generators, size_t limit);
  Subgroup stabilizer(const Subgroup& group, int atom);
  Ints orbit(const Subgroup& group, int atom);
  const int* element(int number) const { return elements_.data() + number * open_.size(); }

  void branch(const Subgroup& group, Portion portion);
  void branch_on_options(const Subgroup& group, const Portion& portion, IntSpan options);
  std::vector<double> guess_sizes(const Subgroup& group, IntSpan options);
  bool exclude(IntSpan positions);
  void choose_options(Ints& options);
  void run_kernel(const Portion& portion);
  bool uses_cover() const {
    const Kernel kernel = request_->kernel;
    return kernel == Kernel::kPacking ||
           (request_->region.coverable && kernel != Kernel::kPropagation);
  }
  bool run_cover();
  void run_solver();
  void enumerate(int first_open, size_t first_rival);
  void enter_rivals();
  bool outlasts_rivals(size_t& first_rival);
  void collect_true();
  void mark_solution();

  const Space& space_;
  Meter& meter_;
  Solver* solver_;
  Propagator state_;
  Canonizer parent_;
  CoverBuilder cover_;

  const Request* request_ = nullptr;
  Harvest* harvest_ = nullptr;
  const Found* found_ = nullptr;
  Ints open_, position_;  // the region's atoms that had no value at the start, and their places
  Ints atoms_, still_open_;
  size_t settled_ = 0,
         propagated_ = 0;  // how many of atoms_ were there at the start; are in state_
  enum class Check { kValid, kInvalid, kWitness, kEverything } check_ = Check::kValid;
  double weight_ = 1;
  Yields yields_{};
  size_t source_ = 0;  // the place in yields_ of what is running

  Subgroup whole_group_;
  Order group_order_;
  Ints elements_;
  int element_count_ = 0;
  Reflections reflections_;
  bool needs_table_ = false;
  std::vector<Decision> path_;
  std::vector<char> chosen_;
  // Elements whose image of the solution may yet come first, and how far along the path they tie.
  std::vector<std::pair<int, int>> rivals_;
  bool prunes_early_ = false;
};

}  // namespace classify

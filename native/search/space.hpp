// What is searched, and the vocabulary that every way of searching shares.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <tuple>

#include "label/canonizer.hpp"
#include "solve/propagator.hpp"

namespace classify {

struct Space {
  std::shared_ptr<const Symmetry> symmetry;
  std::shared_ptr<const Model> model;
  Ints layers;          // by atom: which copy of its member it is; copies are adjacent
  bool linear_triples;  // every edge is a triple, and the items let no two share a pair
  bool is_double_counted;
};

// A partial object: its true atoms, at some level of one of the plan's ladders.
struct Node {
  int ladder = 0;
  int level = 0;
  Ints atoms;
};

// Which of a step's solutions to list: all, one of several disjoint slices, or a random subtree.
struct Portion {
  int slice = 0, slices = 1;
  double cut = 0;  // a sample follows one random path until its weight reaches this
  double weight = 1;
  u64 seed = 0;

  bool is_sample() const { return cut > 0; }
  bool is_whole() const { return slices == 1 && weight >= cut; }

  // The portion of one subtree, if any of it is wanted. `sizes` are guesses at how large the
  // subtrees are; bad ones cost balance or variance, never a solution.
  std::optional<Portion> of_branch(int branch, const std::vector<double>& sizes) const {
    const double before = std::accumulate(sizes.begin(), sizes.begin() + branch, 0.0);
    const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    const double after = branch + 1 == size_of(sizes) ? total : before + sizes[branch];
    Portion part = *this;
    if (is_sample()) {
      part.seed = mix(seed);
      part.weight *= total / sizes[branch];
      const double draw = static_cast<double>(part.seed >> 11) * 0x1p-53 * total;
      if (draw < before || draw >= after) return std::nullopt;
      return part;
    }
    // Each subtree goes to a run of slices, at least one.
    const int first = std::min(static_cast<int>(before / total * slices), slices - 1);
    part.slices = std::max(static_cast<int>(after / total * slices) - first, 1);
    part.slice = slice - first;
    if (part.slice < 0 || part.slice >= part.slices) return std::nullopt;
    return part;
  }
};

// One side of a double count is a sum of fractions, each given by its factors.
enum class Side { kListed, kAccepted, kPassed, kKept, kFirstListing, kSecondListing, kOtherKernel };
using Factors = std::vector<u64>;
using Ledger = std::map<std::tuple<int, Side, Factors, Factors>, u64>;
constexpr int kTwistStep = -1;  // other steps are numbered by the level that they leave

// A fault made on purpose, once, so that tests can see the checks catch it.
enum class Fault { kNone, kDropCompletion, kAcceptWrongly, kWrongOrder };

// Receives what a step yields. A weight other than 1 comes from sampling.
class Harvest {
 public:
  virtual ~Harvest() = default;
  virtual void child(Node&& node, double weight) = 0;
  // `aut` is right only if needs_orders, and `atoms` given only if needs_atoms.
  virtual void object(IntSpan atoms, const Order& aut, double weight) = 0;

  // A survey draws from all that a step lists, accepted or not, and weighs each child by the
  // share of its class that it stands for. Its samples then die out only where the search does.
  virtual bool draws_listed() { return false; }
  virtual void drawn(Node&&, double) {}

  bool commits(Fault wanted) { return fault == wanted && (fault = Fault::kNone, true); }
  void enter(int step, Side side, Factors above, Factors below, u64 times = 1) {
    if (times) ledger[{step, side, std::move(above), std::move(below)}] += times;
  }

  bool needs_atoms = true, needs_orders = true, verify = false, is_survey = false;
  Fault fault = Fault::kNone;
  Ledger ledger;
  u64 completions = 0;
  double sampled_completions = 0, sampled_listings = 0;
  double skipped_work = 0;  // what the unsampled subtrees would have cost
};

// While one lives, work counts as often as the sampled subtree's weight says, even if it is cut
// off.
class Extrapolation {
 public:
  Extrapolation(Harvest& harvest, const Meter& meter, double weight)
      : harvest_(harvest), meter_(meter), weight_(weight), start_(meter.work()) {}
  ~Extrapolation() {
    harvest_.skipped_work += (weight_ - 1) * static_cast<double>(meter_.work() - start_);
  }

 private:
  Harvest& harvest_;
  const Meter& meter_;
  double weight_;
  u64 start_;
};

// An outside solver. It lists the true atoms of each solution that agrees with the literals.
class Solver {
 public:
  virtual ~Solver() = default;
  virtual void begin(IntSpan literals) = 0;
  virtual bool next(Ints& atoms) = 0;
};

// Takes one step from a node. One for each thread.
class Expander {
 public:
  virtual ~Expander() = default;
  virtual void expand(const Node& node, const Portion& portion, Harvest& harvest) = 0;
};

// A plan in executable form. Shared between threads.
struct Strategy {
  std::shared_ptr<const Space> space;
  std::vector<Node> roots;
  std::function<std::unique_ptr<Expander>(Meter&, Solver*)> expander;
  bool handles_twists = false;  // its objects are already one to a class under the `also` rules too
};

// Each thread's expander is a `Kind`, and refers to the one plan.
template <class Kind, class Plan>
std::shared_ptr<Strategy> make_strategy(std::shared_ptr<const Space> space, Plan plan,
                                        std::vector<Node> roots = {Node()}) {
  auto expander = [space, shared = std::make_shared<const Plan>(std::move(plan))](Meter& meter,
                                                                                  Solver* solver) {
    return std::make_unique<Kind>(*space, *shared, meter, solver);
  };
  return std::make_shared<Strategy>(Strategy{space, std::move(roots), std::move(expander)});
}

}  // namespace classify

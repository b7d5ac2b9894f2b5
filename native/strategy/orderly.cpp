// Read's method. A set with the largest code in its orbit keeps that property when its last atom
// is removed, so adding atoms in order and dropping every set that lacks it loses no class.
#include "reject/maximality.hpp"
#include "strategy/strategies.hpp"

namespace classify {
namespace {

struct OrderlyPlan {
  int depth;
  Kernel kernel;
  Permutations cosets;
  Region all;
};

class OrderlyExpander : public Expander {
 public:
  OrderlyExpander(const Space& space, const OrderlyPlan& plan, Meter& meter, Solver* solver)
      : space_(space),
        plan_(plan),
        meter_(meter),
        branching_(space, meter, solver),
        canonizer_(*space.symmetry, meter),
        test_(*space.symmetry, meter) {}

  void expand(const Node& node, const Portion& portion, Observer& observer) override {
    if (observer.verify && node.level == 0 && portion.slice == 0) count_labelled(observer);
    Propagator& state = branching_.state();
    const int first_open = node.atoms.empty() ? 0 : node.atoms.back() + 1;
    if (!state.reset()) return;
    for (int atom = 0, next = 0; atom < first_open; ++atom) {
      const bool is_true = node.atoms[next] == atom;
      next += is_true;
      if (!state.enqueue(atom_literal(atom) ^ !is_true)) return;
    }
    if (!state.propagate()) return;
    if (node.level >= plan_.depth) return finish(node, first_open, portion, observer);
    if (portion.slice > 0) return;

    Ints atoms = node.atoms;
    atoms.push_back(-1);
    for (int atom = first_open; atom < space_.model->atoms; ++atom) {
      if (state.value_of(atom) < 0) continue;
      atoms.back() = atom;
      const int before = state.mark();
      if (state.assume(atom_literal(atom)) && state.passes_checks(Progress::kPartial) &&
          test_.is_maximal(atoms)) {
        observer.child({0, node.level + 1, atoms}, 1);
      }
      state.undo(before);
      if (!state.assume(atom_literal(atom) ^ 1)) return;
    }
    if (state.passes_checks(Progress::kFinished)) accept(node.atoms, Code::kLargest, 1, observer);
  }

 private:
  enum class Code { kLargest, kUntested };

  void finish(const Node& node, int first_open, const Portion& portion, Observer& observer) {
    Region rest = plan_.all;
    rest.atoms.erase(rest.atoms.begin(), rest.atoms.begin() + first_open);
    Ints atoms;
    branching_.begin({&rest, node.atoms, plan_.kernel, Branching::Wanted::kAll});
    branching_.list(portion, observer, [&] {
      if (!branching_.is_valid()) return;
      atoms.assign(branching_.atoms().begin(), branching_.atoms().end());
      std::sort(atoms.begin(), atoms.end());
      meter_.add(15 * atoms.size());
      accept(atoms, Code::kUntested, branching_.sample_weight(), observer);
    });
  }

  void accept(const Ints& atoms, Code code, double weight, Observer& observer) {
    ++observer.completions;
    observer.sampled_completions += weight;
    if (code == Code::kUntested && !test_.is_maximal(atoms) &&
        !observer.commits(Fault::kAcceptWrongly))
      return;
    if (observer.commits(Fault::kDropCompletion)) return;
    Order aut;
    if (observer.needs_orders || observer.verify) {
      canonizer_.load(atoms);
      canonizer_.run();
      aut = canonizer_.order();
      if (observer.commits(Fault::kWrongOrder)) aut.multiply(2);
      if (observer.verify) observer.enter(0, Side::kAccepted, {}, aut.factors());
    }
    if (observer.verify && !plan_.cosets.empty())
      observer.enter(kCosetStep, Side::kListed, {}, aut.factors());
    for (const Permutation& coset : plan_.cosets) {
      if (test_.has_larger_image(atoms, image_of_set(atoms, coset))) return;
    }
    observer.cosets_handled = !plan_.cosets.empty();
    observer.object(atoms, aut, weight);
  }

  // The nodes of a level are no union of orbits, so there is one double count, of the whole: the
  // labelled objects by orbital branching, which uses no codes, against the orbits' sizes.
  void count_labelled(Observer& observer) {
    if (!branching_.state().reset()) return;
    branching_.parent().load({});
    branching_.parent().run();
    branching_.begin({&plan_.all, {}, plan_.kernel, Branching::Wanted::kFewShares});
    DoubleCount count(observer, 0);
    branching_.list(Portion(), observer, [&] {
      if (branching_.is_valid()) count.listed(branching_);
    });
    count.close(branching_.parent_group().order());
  }

  const Space& space_;
  const OrderlyPlan& plan_;
  Meter& meter_;
  Branching branching_;
  Canonizer canonizer_;
  MaximalityTest test_;
};

}  // namespace

std::shared_ptr<Strategy> grow_orderly(std::shared_ptr<const Space> space, int depth, Kernel kernel,
                                       Permutations cosets) {
  return make_strategy<OrderlyExpander>(
      space, OrderlyPlan{depth, kernel, cosets, everything(*space->model)});
}

}  // namespace classify

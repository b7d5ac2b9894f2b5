#include "reject/pasch_bound.hpp"
#include "strategy/strategies.hpp"

namespace classify {
namespace {

struct ElementPlan {
  std::vector<std::shared_ptr<const ExtensionSequence>> sequences;
  Ints depths;
  Kernels kernels;
  Rejection rejection;
};

class ElementExpander : public Expander {
 public:
  ElementExpander(const Space& space, const ElementPlan& plan, Meter& meter, Solver* solver)
      : space_(space),
        plan_(plan),
        meter_(meter),
        branching_(space, meter, solver),
        child_(*space.symmetry, meter),
        invariants_(space, meter),
        point_test_(invariants_, meter),
        atom_test_(space, invariants_, meter) {}

  void expand(const Node& node, const Portion& portion, Observer& observer) override {
    const ExtensionSequence& sequence = *plan_.sequences.at(node.sequence);
    if (node.level >= plan_.depths[node.sequence]) return finish(sequence, node, portion, observer);
    const ExtensionSequence::Level &level = sequence.level(node.level),
                                   &next = sequence.level(node.level + 1);
    point_test_.use(next.ways);
    const Step step{branching_,
                    point_test_,
                    child_,
                    node.sequence,
                    node.level,
                    Step::Yield::kNodes,
                    {.points = next.chosen, .atom = sequence.anchor()}};
    label(sequence, node.atoms, level.chosen, {});
    const bool is_rigid = branching_.parent().order().is(1);
    // Pieces in one orbit of the parent's group give the same children.
    for (const int way : piece_orbits(next)) {
      const Ints atoms = way ? space_.symmetry->images(node.atoms, next.to_piece[way]) : node.atoms;
      if (!assume(level, atoms)) return;
      if (!is_rigid && next.pieces.size() > 1) label(sequence, atoms, next.kept, next.piece);
      const auto wanted = is_rigid ? Branching::Wanted::kAll : wanted_by(observer);
      branching_.begin({&next.region, atoms, plan_.kernels.to_grow(node.level), wanted});
      take_step(step, plan_.rejection, portion, observer, meter_);
    }
  }

 private:
  void finish(const ExtensionSequence& sequence, const Node& node, const Portion& portion,
              Observer& observer) {
    const ExtensionSequence::Level& level = sequence.level(node.level);
    if (!assume(level, node.atoms)) return;
    label(sequence, node.atoms, level.chosen, {});
    const int anchor = sequence.anchor();
    point_test_.use(level.seeds);
    atom_test_.use(AtomTest::Choice::kAnchor, {&anchor, 1}, &sequence.anchor_orbit());
    ParentTest& test = anchor >= 0 ? static_cast<ParentTest&>(atom_test_) : point_test_;
    branching_.begin({.region = &level.rest.value(),
                      .parent_atoms = node.atoms,
                      .kernel = plan_.kernels.finish,
                      .wanted = wanted_by(observer),
                      .is_from_nothing = level.chosen.empty() && level.decided_atoms.empty(),
                      .screen = bound_for(sequence, node, observer)});
    const Step step{branching_, test, child_, node.sequence, node.level, Step::Yield::kObjects};
    take_step(step, plan_.rejection, portion, observer, meter_);
  }

  // A double count needs the completions that belong to other seeds, too.
  OptionScreen* bound_for(const ExtensionSequence& sequence, const Node& node,
                          const Observer& observer) {
    if (!space_.switches.is_on(Device::kPaschBound)) return nullptr;
    if (!invariants_.has_triples() || !sequence.seeds_surround_anchor()) return nullptr;
    if (observer.verify || plan_.rejection.label_all) return nullptr;
    if (!bound_) bound_.emplace(space_, invariants_, meter_);
    bound_->begin(node.atoms, sequence.anchor(), sequence.anchor_orbit());
    return &*bound_;
  }

  bool assume(const ExtensionSequence::Level& level, IntSpan atoms) {
    Propagator& state = branching_.state();
    if (!state.reset()) return false;
    is_true_.assign(level.decided.size(), 0);
    for (const int atom : atoms) is_true_.at(atom) = 1;
    for (const int atom : level.decided_atoms) {
      if (!state.enqueue(atom_literal(atom) ^ !is_true_[atom])) return false;
    }
    return state.propagate();
  }

  void label(const ExtensionSequence& sequence, IntSpan atoms, IntSpan chosen, IntSpan piece) {
    Canonizer& parent = branching_.parent();
    parent.load(atoms);
    parent.mark_points(chosen, 1);
    parent.mark_points(piece, 2);
    if (sequence.anchor() >= 0) parent.mark_atom(sequence.anchor(), 1);
    parent.run();
  }

  Ints piece_orbits(const ExtensionSequence::Level& next) {
    const auto& pieces = next.pieces;
    std::map<Ints, int> numbers;
    for (int i = 0; i < size_of(pieces); ++i) numbers[pieces[i]] = i;
    Orbits orbits(size_of(pieces));
    for (const Permutation& generator : branching_.parent().generators()) {
      for (int i = 0; i < size_of(pieces); ++i) {
        if (std::all_of(pieces[i].begin(), pieces[i].end(),
                        [&](int p) { return generator[p] == p; }))
          continue;
        orbits.join(i, numbers.at(image_of_set(pieces[i], generator)));
      }
    }
    Ints firsts;
    for (int i = 0; i < size_of(pieces); ++i) {
      if (orbits.least(i) == i) firsts.push_back(i);
    }
    return firsts;
  }

  const Space& space_;
  const ElementPlan& plan_;
  Meter& meter_;
  Branching branching_;
  Canonizer child_;
  Invariants invariants_;
  PointTest point_test_;
  AtomTest atom_test_;
  std::optional<PaschBound> bound_;
  std::vector<char> is_true_;
};

}  // namespace

std::shared_ptr<Strategy> grow_elements(
    std::shared_ptr<const Space> space,
    std::vector<std::shared_ptr<const ExtensionSequence>> sequences, Ints depths, Kernels kernels,
    Rejection rejection) {
  std::vector<Node> roots;
  for (const auto& sequence : sequences)
    roots.push_back({size_of(roots), 0, Ints(sequence->anchor() >= 0, sequence->anchor())});
  ElementPlan plan{std::move(sequences), std::move(depths), kernels, std::move(rejection)};
  return make_strategy<ElementExpander>(space, std::move(plan), std::move(roots));
}

}  // namespace classify

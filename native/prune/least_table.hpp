// The least-image test on tables: its facts are a cell's values, and its chain is the stabilizers
// of the points that the true decisions are about.
#pragma once

#include "label/point_stabilizers.hpp"
#include "prune/least_on_path.hpp"
#include "solve/term_propagator.hpp"
#include "step/fact_orbits.hpp"

namespace classify {

// `State` is a TermPropagator.
template <class State>
class LeastTable : public LeastOnPath<LeastTable<State>> {
  using Walk = LeastOnPath<LeastTable>;
  using Walk::at_;
  friend Walk;

 public:
  // `atoms` gives each atom of the symmetry the number of a fact that says the same. Only the
  // elements that fix the `held` points are used. A table with more partial automorphisms than the
  // budget has room for is better walked from nothing at each node, with the labeller's help.
  LeastTable(const Symmetry& symmetry, const FactOrbits& orbits, IntSpan atoms, const Ints& held,
             State& state, Meter& meter)
      : Walk({.room = 1 << 17, .work = Meter::kUnlimited}, meter),
        orbits_(orbits),
        atoms_(atoms),
        held_(held),
        degree_(symmetry.points()),
        state_(state),
        stabilizers_(symmetry),
        canonizer_(symmetry, meter),
        group_(&stabilizers_.fixing(held)),
        elements_(degree_ + 1) {
    std::iota(elements_.begin(), elements_.end(), ShortPoint{0});
    this->restart(size_of(orbits.entries));
    at_.facts = size_of(state.settled());
  }

  void undo(const typename Walk::Mark& mark) {
    const int kept = mark.position.decisions;
    if (kept < decisions()) group_ = path_[kept].group;
    path_.resize(kept);
    Walk::undo(mark);
  }

  // Takes a decision, and propagates with the state until neither derives more. A false decision
  // rules out the fact's whole orbit. False if no first solution is left.
  bool decide(const PlacedFact& fact, bool is_true) {
    const PointStabilizers::Transversal* cosets = nullptr;
    if (group_->count_moved(fact.points))
      cosets = &stabilizers_.transversal(*group_, group_->moved_among(fact.points));
    path_.push_back({fact, is_true, group_, cosets});
    if (is_true && cosets) group_ = cosets->subgroup;
    // The rivals come second, since most true decisions end in a conflict without them.
    const bool is_consistent = is_true ? state_.affirm(fact.fact) && state_.propagate()
                                       : this->rules_out({0, 0}, path_.back());
    const bool is_alive =
        is_consistent && this->follow_path() && propagate() && (at_.is_complete || is_first());
    this->work_ += 30;
    this->pay();
    return is_alive;
  }

  // The stabilizer of the true decisions' points.
  const PointStabilizers::Subgroup& group() const { return *group_; }

  // Of a finished object that `decide` let through: the order of its group, with the cosets.
  Order automorphisms() {
    listed_coset_ = -1;
    if (!at_.is_complete) label(0, held_);
    Order order = at_.is_complete ? group_->order : canonizer_.order();
    order.multiply(at_.is_complete ? this->tied().size() : tying_cosets_);
    return order;
  }

 private:
  struct Decision {
    PlacedFact fact;
    bool is_true;
    const PointStabilizers::Subgroup* group;      // before it
    const PointStabilizers::Transversal* cosets;  // null if that group fixes its points
  };

  bool propagate() {
    while (state_.propagate()) {
      const IntSpan settled = state_.settled();
      const int changes = state_.mark().changes;
      while (at_.facts < size_of(settled)) {
        if (!this->wake(settled[at_.facts++])) return false;
      }
      if (state_.mark().changes == changes) return true;
    }
    return false;
  }

  bool is_first() {
    listed_coset_ = -1;
    tying_cosets_ = this->walk_afresh(true).value_or(0);
    return tying_cosets_ > 0;
  }

  int decisions() const { return size_of(path_); }
  const Decision& decision(int number) const { return path_[number]; }
  static int choices(const Decision& own) { return own.cosets ? own.cosets->size : 1; }
  const ShortPoint* element(int number) const { return &elements_[size_t(number) * degree_]; }

  [[gnu::always_inline]] Fact image(Rival rival, const Decision& own, int choice) const {
    const ShortPoint* last = element(rival.element);
    if (!own.cosets) return orbits_.image(rival.coset, own.fact, [&](int p) { return last[p]; });
    const ShortPoint* first = own.cosets->element(choice);
    return orbits_.image(rival.coset, own.fact, [&](int p) { return last[first[p]]; });
  }

  void store(int number, Rival rival, const Decision& own, int choice) {
    const size_t start = size_t(number) * degree_;
    if (elements_.size() < start + degree_) elements_.resize(2 * start + degree_);
    const ShortPoint *first = own.cosets->element(choice), *last = element(rival.element);
    for (int point = 0; point < degree_; ++point) elements_[start + point] = last[first[point]];
    this->work_ += 10 + 2 * degree_;
  }

  bool holds(Fact fact) const { return state_.holds(fact); }
  bool is_possible(Fact fact) const { return state_.is_possible(fact); }
  bool deny(Fact fact) { return state_.deny(fact); }
  int index_of(Fact fact) const { return state_.index_of(fact); }

  const Permutations& automorphisms_fixing(Rival rival, int number) {
    Ints matched = path_[number].group->fixed();
    for (int& point : matched) point = element(rival.element)[point];
    label(rival.coset, matched);
    return canonizer_.generators();
  }

  Ints target(Rival rival, const Decision& own, int choice) const {
    Ints images;
    for (const int point : own.group->moved_among(own.fact.points))
      images.push_back(element(rival.element)[own.cosets->element(choice)[point]]);
    return images;
  }

  static Ints moved(const Ints& points, const Permutation& g) { return then(points, g); }

  // The atoms that the coset's element takes to facts that hold.
  void label(int coset, IntSpan fixed) {
    if (std::exchange(listed_coset_, coset) != coset) {
      holding_.clear();
      for (int atom = 0; atom < size_of(atoms_); ++atom) {
        if (holds(orbits_.images[coset][atoms_[atom]])) holding_.push_back(atom);
      }
      this->work_ += 4 * atoms_.size();
    }
    this->work_ += 1000;  // for the lists of points and of generators
    canonizer_.load(holding_);
    canonizer_.mark_in_order(fixed);
    canonizer_.run();
  }

  const FactOrbits& orbits_;
  const IntSpan atoms_;
  const Ints held_;
  const int degree_;
  State& state_;
  PointStabilizers stabilizers_;
  Canonizer canonizer_;

  const PointStabilizers::Subgroup* group_;
  std::vector<Decision> path_;
  std::vector<ShortPoint> elements_;
  u64 tying_cosets_ = 0;  // in the last walk from nothing
  // No fact changes during such a walk, so its labellings share one list of atoms for each coset.
  Ints holding_;
  int listed_coset_ = -1;
};

}  // namespace classify

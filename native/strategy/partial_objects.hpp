// Two ways to hold an object that grows atom by atom. Both give an atom the value 1 if it is true,
// -1 if it cannot be added, and otherwise 0; and those values commute with the group.
#pragma once

#include "prune/foresight.hpp"
#include "solve/closed_world.hpp"

namespace classify {

// Propagates all the constraints, so that few partial objects are in vain.
class PropagatedObject {
 public:
  PropagatedObject(const Space& space, Meter& meter)
      : model_(*space.model), meter_(meter), state_(model_, meter), foresight_(space, meter) {}

  bool reset() { return state_.reset(); }
  int mark() const { return state_.mark(); }
  void undo(int mark) { state_.undo(mark); }
  int value_of(int atom) const { return state_.value_of(atom); }

  // After false, undo to an earlier mark.
  bool add(int atom) { return state_.assume(atom_literal(atom)); }
  // Makes these atoms false, but for those that were added.
  bool close(IntSpan atoms, const std::vector<char>& is_added) {
    meter_.add_quietly(atoms.size());
    for (const int atom : atoms) {
      if (!is_added[atom] && !state_.enqueue(atom_literal(atom) ^ 1)) return false;
    }
    return state_.propagate();
  }

  // The number of atoms, if none is open from there on.
  int first_open(int from) {
    int atom = from;
    while (atom < model_.atoms && state_.value_of(atom)) ++atom;
    meter_.add_quietly(atom - from);
    return atom;
  }
  // An open atom of the tightest item, or -1.
  int demanded_atom() const {
    const int item = state_.tightest(model_.demands);
    if (item < 0) return -1;
    const Ints& options = model_.constraints[item].literals;
    return atom_of(*std::find_if(options.begin(), options.end(),
                                 [&](int literal) { return !state_.values()[literal]; }));
  }

  bool is_promising() {
    return state_.passes_checks(Progress::kPartial) && foresight_.allows(state_);
  }
  // These two are for when no atom is open.
  bool is_solution() { return state_.passes_checks(Progress::kFinished); }
  void list_true(Ints& atoms) {
    atoms.clear();
    for (int atom = 0; atom < model_.atoms; ++atom) {
      if (state_.value_of(atom) > 0) atoms.push_back(atom);
    }
    meter_.add_quietly(model_.atoms);
  }

 private:
  const Model& model_;
  Meter& meter_;
  Propagator state_;
  Foresight foresight_;
};

// Heeds only the upper bounds of the items, which no further atom can mend, and leaves the rest to
// the finished object. Its cost follows the true atoms, however many false ones there are.
class BoundedObject {
 public:
  BoundedObject(const Space& space, Meter& meter)
      : model_(*space.model),
        layers_(space.layers),
        meter_(meter),
        world_(model_, meter),
        values_(model_.atoms, 0),
        items_(model_.atoms),
        next_members_(model_.atoms, model_.atoms) {
    for (const Constraint& constraint : model_.constraints) room_.push_back(constraint.high);
    for (int atom = model_.atoms - 1; atom >= 0; --atom) {
      for (const Model::Use& use : model_.uses[atom_literal(atom)]) {
        if (model_.is_item(use.constraint)) items_[atom].push_back(use);
      }
      if (atom > 0) next_members_[atom - 1] = layers_[atom] ? next_members_[atom] : atom;
    }
  }

  bool reset() { return undo(0), true; }
  int mark() const { return size_of(trail_); }
  void undo(int mark) {
    for (; size_of(trail_) > mark; trail_.pop_back()) {
      if (std::exchange(values_[trail_.back()], 0) < 0) continue;
      for (const auto [item, weight] : items_[trail_.back()]) room_[item] += weight;
      added_.pop_back();
    }
  }
  // A copy waits for the one before it.
  int value_of(int atom) const {
    if (values_[atom]) return values_[atom];
    if (layers_[atom] && values_[atom - 1] <= 0) return -1;
    for (const auto [item, weight] : items_[atom]) {
      if (weight > room_[item]) return -1;
    }
    meter_.add_quietly(items_[atom].size());
    return 0;
  }

  bool add(int atom) {
    values_[atom] = 1, trail_.push_back(atom), added_.push_back(atom);
    for (const auto [item, weight] : items_[atom]) room_[item] -= weight;
    meter_.add(10 + 4 * items_[atom].size());
    return true;
  }
  bool close(IntSpan atoms, const std::vector<char>&) {
    for (const int atom : atoms) {
      if (!values_[atom]) values_[atom] = -1, trail_.push_back(atom);
    }
    meter_.add(3 * atoms.size());
    return true;
  }

  // A copy that it passes stays impossible, since it has passed the one before it too.
  int first_open(int atom) {
    for (int value; atom < model_.atoms && (value = value_of(atom)); meter_.add_quietly(3))
      atom = value > 0 ? atom + 1 : next_members_[atom];
    return atom;
  }
  int demanded_atom() const { return -1; }

  bool is_promising() const { return true; }
  bool is_solution() {
    auto is_met = [&](int item) {
      const Constraint& demand = model_.constraints[item];
      return demand.high - room_[item] >= demand.low;
    };
    return std::all_of(model_.demands.begin(), model_.demands.end(), is_met) &&
           world_.is_solution(added_);
  }
  void list_true(Ints& atoms) const { atoms = added_; }

 private:
  const Model& model_;
  const Ints& layers_;
  Meter& meter_;
  ClosedWorld world_;
  std::vector<signed char> values_;
  std::vector<std::vector<Model::Use>> items_;  // by atom
  std::vector<i64> room_;                       // by item
  Ints next_members_;                           // by atom: the first one of the next member
  Ints trail_, added_;
};

}  // namespace classify

// Unit propagation on a Model, with a trail to undo it.
//
// A value is set only where every solution that agrees with the assumptions has it, so a conflict
// proves that none does. The result does not depend on the order of the assumptions.
#pragma once

#include <cassert>

#include "solve/model.hpp"

namespace classify {

class Propagator {
 public:
  Propagator(const Model& model, Meter& meter, Patience patience = Patience::kSome);
  Propagator(const Propagator&) = delete;

  const Model& model() const { return model_; }
  int mark() const { return assigned_; }
  void undo(int mark);
  // Back to no assumptions. False if the model has no solution at all.
  bool reset() {
    undo(root_);
    return feasible_;
  }

  // After false, undo to an earlier mark before anything else.
  bool enqueue(int literal) {
    if (!values_[literal]) assign(literal);
    return values_[literal] > 0;
  }
  bool propagate();
  bool assume(int literal) { return enqueue(literal) && propagate(); }

  int value_of(int atom) const { return values_[atom_literal(atom)]; }
  const signed char* values() const { return values_.data(); }  // by literal
  IntSpan trail() const { return IntSpan(trail_).first(assigned_); }
  // For a pruner that is propagating: the literals that have been set since it last did so, on the
  // way to this state. At first they begin with kTrue.
  IntSpan news() const { return trail().subspan(news_); }
  i64 taken(int constraint) const { return sums_[constraint].taken; }
  // It may be too high for a clash of two literals, which has no lower bound.
  i64 reachable(int constraint) const { return sums_[constraint].reachable; }

  // The unmet item with the least to spare, or -1.
  int tightest(IntSpan items) const;

  // Likewise among the gates on atoms whose outputs are set, and cannot hold without one more.
  int tightest_gate() const;

  // The open atom that some pruner would have decided next, or -1.
  int suggested_atom() const {
    for (Pruner* pruner : propagating_) {
      if (const int atom = pruner->next_atom(*this); atom >= 0) return atom;
    }
    return -1;
  }

  // Asks every pruner. On a finished object, this decides whether it is a solution.
  bool passes_checks(Progress progress) {
    return std::all_of(pruners_.begin(), pruners_.end(),
                       [&](const auto& pruner) { return pruner->check(*this, progress); });
  }
  // From no assumptions: makes these atoms true, in increasing order, and all others false.
  bool assume_exactly(IntSpan atoms);
  bool is_solution(IntSpan atoms) {
    return assume_exactly(atoms) && passes_checks(Progress::kFinished);
  }

 private:
  struct Sum {
    i64 taken, reachable;  // the weight of the true literals, and of those that are not false
    i64 low, high, heaviest;
    int output;
  };

  void assign(int literal) {
    assert(!values_[literal] && assigned_ < size_of(trail_));
    values_[literal] = 1;
    values_[literal ^ 1] = -1;
    trail_[assigned_++] = literal;
  }
  struct Watch {
    int clause, blocker;
  };

  bool propagate_clauses(int literal, u64& work);
  bool propagate_sums();
  bool examine(int constraint, bool rose, bool fell);
  bool at_most(int constraint, i64 bound);
  bool at_least(int constraint, i64 bound);

  const Model& model_;
  Meter& meter_;
  Pruners pruners_;
  std::vector<Pruner*> propagating_;
  std::vector<signed char> values_;  // by literal
  std::vector<Sum> sums_;
  Ints clauses_;                             // the first two literals of each are watched
  std::vector<std::vector<Watch>> watches_;  // by the literal whose truth wakes them
  std::vector<u8> roles_;                    // by variable: whether it is in sums, and in clauses
  Ints trail_;
  int assigned_ = 0, head_ = 0, news_ = 0;
  int root_ = 0;
  bool feasible_ = true;
};

}  // namespace classify

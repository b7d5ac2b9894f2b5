#include "solve/propagator.hpp"

#include <numeric>

namespace classify {

Propagator::Propagator(const Model& model, Meter& meter)
    : model_(model), meter_(meter), judge_(model, meter), values_(2 * model.variables + 2, 0) {
  for (const Constraint& constraint : model.constraints) {
    const auto& weights = constraint.weights;
    const i64 heaviest = weights.empty() ? 0 : *std::max_element(weights.begin(), weights.end());
    const i64 total = std::accumulate(weights.begin(), weights.end(), i64{0});
    sums_.push_back({0, total, constraint.low, constraint.high, heaviest, constraint.output});
  }
  assign(kTrue);
  for (int c = 0; feasible_ && c < size_of(sums_); ++c) feasible_ = examine(c, true, true);
  feasible_ = feasible_ && propagate();
  root_ = mark();
}

void Propagator::undo(int mark) {
  while (size_of(trail_) > mark) {
    const int literal = trail_.back();
    trail_.pop_back();
    values_[literal] = values_[literal ^ 1] = 0;
    if (size_of(trail_) >= head_) continue;
    for (const auto& use : model_.uses[literal]) sums_[use.constraint].taken -= use.weight;
    for (const auto& use : model_.uses[literal ^ 1]) sums_[use.constraint].reachable += use.weight;
  }
  head_ = std::min(head_, mark);
}

inline bool Propagator::at_most(int c, i64 bound) {
  const Sum& sum = sums_[c];
  if (sum.taken + sum.heaviest <= bound || sum.reachable <= bound) return true;
  if (sum.taken > bound) return false;
  const Constraint& constraint = model_.constraints[c];
  for (size_t i = 0; i < constraint.literals.size(); ++i) {
    const int literal = constraint.literals[i];
    if (!values_[literal] && sum.taken + constraint.weights[i] > bound) assign(literal ^ 1);
  }
  meter_.add_quietly(constraint.literals.size() + 10);
  return true;
}

inline bool Propagator::at_least(int c, i64 bound) {
  const Sum& sum = sums_[c];
  if (sum.reachable - sum.heaviest >= bound || sum.taken >= bound) return true;
  if (sum.reachable < bound) return false;
  const Constraint& constraint = model_.constraints[c];
  for (size_t i = 0; i < constraint.literals.size(); ++i) {
    const int literal = constraint.literals[i];
    if (!values_[literal] && sum.reachable - constraint.weights[i] < bound) assign(literal);
  }
  meter_.add_quietly(constraint.literals.size() + 10);
  return true;
}

[[gnu::always_inline]] inline bool Propagator::examine(int c, bool rose, bool fell) {
  const Sum& sum = sums_[c];
  const int output = values_[sum.output];
  if (output > 0) return (!rose || at_most(c, sum.high)) && (!fell || at_least(c, sum.low));
  const bool outside = sum.taken > sum.high || sum.reachable < sum.low;
  if (output == 0) {
    if (outside) assign(sum.output ^ 1);
    if (sum.taken >= sum.low && sum.reachable <= sum.high) assign(sum.output);
    return true;
  }
  if (outside) return true;
  if (sum.reachable <= sum.high) return at_most(c, sum.low - 1);
  return sum.taken < sum.low || at_least(c, sum.high + 1);
}

bool Propagator::propagate_sums() {
  bool consistent = true;
  u64 work = 5;
  // A literal's counts are always updated in full, so that undo can mirror them.
  while (consistent && head_ < size_of(trail_)) {
    const int literal = trail_[head_++];
    for (const auto& use : model_.uses[literal]) {
      sums_[use.constraint].taken += use.weight;
      consistent &= examine(use.constraint, true, false);
    }
    for (const auto& use : model_.uses[literal ^ 1]) {
      sums_[use.constraint].reachable -= use.weight;
      consistent &= examine(use.constraint, false, true);
    }
    for (const int c : model_.defined[literal / 2]) consistent &= examine(c, true, true);
    work += 20 + 5 * (model_.uses[literal].size() + model_.uses[literal ^ 1].size());
  }
  meter_.add(work);
  return consistent;
}

bool Propagator::propagate() {
  do {
    if (!propagate_sums()) return false;
    judge_.forget();
    for (const Predicate& predicate : model_.predicates) {
      const int verdict = judge_.judge(predicate, values_.data(), values_[predicate.output]);
      if (verdict && !enqueue(predicate.output ^ (verdict < 0))) return false;
    }
  } while (head_ < size_of(trail_));
  return true;
}

int Propagator::tightest(IntSpan items) const {
  int best = -1;
  i64 least = std::numeric_limits<i64>::max();
  for (const int item : items) {
    const Sum& sum = sums_[item];
    if (sum.taken < sum.low && sum.reachable - sum.low < least) {
      best = item;
      least = sum.reachable - sum.low;
    }
  }
  meter_.add_quietly(2 * items.size());
  return best;
}

bool Propagator::admits_witness(bool finished, Ints* witness) {
  if (!model_.witnesses && (!finished || model_.late.empty())) return true;
  const int start = mark();
  bool found = true;
  if (finished) {
    for (const int literal : model_.late) found = found && enqueue(literal);
  }
  found = found && propagate() && search_witness(witness);
  undo(start);
  return found;
}

bool Propagator::search_witness(Ints* witness) {
  const int end = model_.atoms + model_.witnesses;
  for (;;) {
    int atom = model_.atoms;
    if (const int item = tightest(model_.witness_demands); item >= 0) {
      const Ints& options = model_.constraints[item].literals;
      atom = atom_of(
          *std::find_if(options.begin(), options.end(), [&](int l) { return !values_[l]; }));
    }
    while (atom < end && value_of(atom)) ++atom;
    if (atom == end) break;
    const int before = mark();
    if (assume(atom_literal(atom)) && search_witness(witness)) return true;
    undo(before);
    if (!assume(atom_literal(atom) ^ 1)) return false;
  }
  for (int atom = model_.atoms; witness && atom < end; ++atom) {
    if (value_of(atom) > 0) witness->push_back(atom);
  }
  return true;
}

}  // namespace classify

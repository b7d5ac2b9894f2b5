#include "solve/propagator.hpp"

#include <numeric>

namespace classify {

constexpr u8 kInSums = 1, kInClauses = 2;

bool ReasoningPruner::check(Propagator& state, Progress progress) {
  Lemma unused;
  return !objects(state.values(), progress, unused);
}

Propagator::Propagator(const Model& model, Meter& meter, Patience patience)
    : model_(model),
      meter_(meter),
      pruners_(model.make_pruners(model, meter, patience)),
      values_(2 * model.variables + 2, 0) {
  for (const Constraint& constraint : model.constraints) {
    const auto& weights = constraint.weights;
    const i64 heaviest = weights.empty() ? 0 : *std::max_element(weights.begin(), weights.end());
    const i64 total = std::accumulate(weights.begin(), weights.end(), i64{0});
    sums_.push_back({0, total, constraint.low, constraint.high, heaviest, constraint.output});
  }
  trail_.resize(model.variables + 2);
  clauses_ = model.long_clauses;
  watches_.resize(values_.size());
  roles_.assign(model.variables + 1, 0);
  for (int at = 0; at < size_of(clauses_); at += clauses_[at] + 1) {
    for (const int i : {1, 2}) watches_[clauses_[at + i] ^ 1].push_back({at, clauses_[at + 3 - i]});
    for (int i = 1; i <= clauses_[at]; ++i) roles_[clauses_[at + i] / 2] |= kInClauses;
  }
  for (int literal = 0; literal < size_of(values_); ++literal) {
    if (model.starts[2 * literal] < model.starts[2 * literal + 2])
      roles_[literal / 2] |= kInClauses;
    if (model.uses[literal].size() + model.defined[literal / 2].size())
      roles_[literal / 2] |= kInSums;
  }
  for (const auto& pruner : pruners_) {
    if (pruner->propagates()) propagating_.push_back(pruner.get());
  }
  assign(kTrue);
  for (const int c : model.counted) feasible_ = feasible_ && examine(c, true, true);
  feasible_ = feasible_ && propagate();
  root_ = mark();
}

void Propagator::undo(int mark) {
  assert(mark >= root_);
  signed char* values = values_.data();
  const int* trail = trail_.data();
  const u8* roles = roles_.data();
  for (int at = assigned_, head = head_; at-- > mark;) {
    const int literal = trail[at];
    values[literal & ~1] = values[literal | 1] = 0;
    if (at >= head || !(roles[literal / 2] & kInSums)) continue;
    for (const auto& use : model_.uses[literal]) sums_[use.constraint].taken -= use.weight;
    for (const auto& use : model_.supports[literal ^ 1])
      sums_[use.constraint].reachable += use.weight;
  }
  assigned_ = std::min(assigned_, mark);
  head_ = std::min(head_, mark);
}

inline bool Propagator::at_most(int c, i64 bound) {
  const Sum& sum = sums_[c];
  if (sum.taken + sum.heaviest <= bound || sum.reachable <= bound) return true;
  if (sum.taken > bound) return false;
  const Constraint& constraint = model_.constraints[c];
  // A clash's `reachable` does not tell that one of its two is false already.
  const Ints& own = constraint.literals;
  if (constraint.is_clash() && values_[own[0]] * values_[own[1]] < 0) return true;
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

inline bool Propagator::propagate_clauses(int literal, u64& work) {
  const int* starts = &model_.starts[2 * literal];
  const int *next = model_.short_clauses.data() + starts[0],
            *pairs = next + (starts[1] - starts[0]);
  const int* last = next + (starts[2] - starts[0]);
  signed char* values = values_.data();
  int *trail = trail_.data(), assigned = assigned_;
  int worst = 0;
  for (; next != pairs; ++next) {  // without branches: whether each is new is a toss-up
    const int other = *next, value = values[other];
    trail[assigned] = other;
    assigned += value == 0;
    worst |= value;
    values[other] = static_cast<signed char>(value | 1);
    values[other ^ 1] = static_cast<signed char>(-(value | 1));
  }
  assigned_ = assigned;
  if (worst < 0) return false;
  for (; next != last; next += 2) {
    if (values[next[0]] + values[next[1]] < 0 && !enqueue(next[values[next[0]] != 0])) return false;
  }
  std::vector<Watch>& watches = watches_[literal];
  work += 3 * (starts[2] - starts[0]) + 20 * watches.size();
  size_t kept = 0;
  bool consistent = true;
  for (Watch watch : watches) {
    if (consistent && values_[watch.blocker] <= 0) {
      int *first = &clauses_[watch.clause + 1], *end = first + first[-1];
      if (first[0] == (literal ^ 1)) std::swap(first[0], first[1]);
      watch.blocker = first[0];
      if (values_[first[0]] <= 0) {
        int* open = std::find_if(first + 2, end, [&](int other) { return values_[other] >= 0; });
        if (open != end) {
          std::swap(first[1], *open);
          watches_[first[1] ^ 1].push_back(watch);
          continue;
        }
        consistent = enqueue(first[0]);
      }
    }
    watches[kept++] = watch;
  }
  watches.resize(kept);
  return consistent;
}

bool Propagator::propagate_sums() {
  bool consistent = true;
  u64 work = 5;
  // A literal's counts are always updated in full, so that undo can mirror them.
  while (consistent && head_ < assigned_) {
    const int literal = trail_[head_++];
    work += 20;
    if (roles_[literal / 2] & kInClauses) consistent = propagate_clauses(literal, work);
    if (!(roles_[literal / 2] & kInSums)) continue;
    for (const auto& use : model_.uses[literal]) {
      sums_[use.constraint].taken += use.weight;
      consistent &= examine(use.constraint, true, false);
    }
    for (const auto& use : model_.supports[literal ^ 1]) {
      sums_[use.constraint].reachable -= use.weight;
      consistent &= examine(use.constraint, false, true);
    }
    for (const int c : model_.defined[literal / 2]) consistent &= examine(c, true, true);
    work += 10 + 6 * (model_.uses[literal].size() + model_.uses[literal ^ 1].size());
  }
  meter_.add(work);
  return consistent;
}

bool Propagator::propagate() {
  news_ = head_;
  do {
    if (!propagate_sums()) return false;
    for (Pruner* pruner : propagating_) {
      if (!pruner->propagate(*this)) return false;
    }
    news_ = head_;
  } while (head_ < assigned_);
  return true;
}

bool Propagator::assume_exactly(IntSpan atoms) {
  assert(std::is_sorted(atoms.begin(), atoms.end()));
  if (!reset()) return false;
  auto next = atoms.begin();
  for (int atom = 0; atom < model_.atoms; ++atom) {
    const bool is_true = next != atoms.end() && *next == atom;
    next += is_true;
    if (!enqueue(atom_literal(atom) ^ !is_true)) return false;
  }
  assert(next == atoms.end());
  return propagate();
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

int Propagator::tightest_gate() const {
  int best = -1;
  i64 least = std::numeric_limits<i64>::max();
  for (const int gate : model_.atom_gates) {
    const Sum& sum = sums_[gate];
    const bool holds = sum.low <= sum.taken && sum.taken <= sum.high;
    if (values_[sum.output] == (holds ? -1 : 1) && sum.reachable - sum.taken < least) {
      best = gate;
      least = sum.reachable - sum.taken;
    }
  }
  assert(least > 0);
  meter_.add_quietly(2 * model_.atom_gates.size());
  return best;
}

}  // namespace classify

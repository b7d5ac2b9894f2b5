#include "enumerate/splitter.hpp"

#include <utility>

namespace classify {

void Splitter::begin(const Quotient& quotient) {
  quotient_ = &quotient;
  variables_.clear(), counts_.clear(), group_counts_.clear();
  sums_.assign(quotient.bounds.size(), 0);
  scratch_.assign(quotient.bounds.size(), 0);
}

void Splitter::add_group(i64 count, IntSpan traces) {
  const int last = traces.back();
  const std::vector<std::pair<int, i64>> none;
  const auto& last_terms = last == kNoTrace ? none : quotient_->traces[last].terms;
  for (const auto& [bound, coefficient] : last_terms) sums_[bound] += count * coefficient;
  if (traces.size() == 1) counts_.emplace_back(last, count);
  for (size_t i = 0; i + 1 < traces.size(); ++i) {
    Variable variable{traces[i], last, i == 0 ? count : -1, i + 2 == traces.size(), {}};
    const auto& own_terms = quotient_->traces[traces[i]].terms;
    for (const auto& [bound, coefficient] : own_terms) scratch_[bound] += coefficient;
    for (const auto& [bound, coefficient] : last_terms) scratch_[bound] -= coefficient;
    for (const auto* terms : {&own_terms, &last_terms}) {
      for (const auto& [bound, ignored] : *terms) {
        if (scratch_[bound])
          variable.terms.push_back({bound, std::exchange(scratch_[bound], 0), 0, 0});
      }
    }
    meter_.add(60 + 8 * (own_terms.size() + last_terms.size()));
    variables_.push_back(std::move(variable));
    group_counts_.push_back(count);
  }
}

bool Splitter::prepare() {
  std::vector<i64> least(sums_.size(), 0), most(sums_.size(), 0);
  for (size_t i = variables_.size(); i-- > 0;) {
    const i64 count = std::min(group_counts_[i], capacity(variables_[i].trace));
    for (Term& term : variables_[i].terms) {
      term.least_after = least[term.bound], term.most_after = most[term.bound];
      (term.coefficient < 0 ? least : most)[term.bound] += count * term.coefficient;
    }
  }
  for (size_t b = 0; b < sums_.size(); ++b) {
    const auto [low, high] = quotient_->bounds[b];
    if (sums_[b] + least[b] > high || sums_[b] + most[b] < low) return false;
  }
  return true;
}

void Splitter::list(const Portion& portion, Observer& observer, const Found& found) {
  observer_ = &observer, found_ = &found;
  if (prepare()) search(0, 0, portion);
}

// A value is passed over only if no values of the later variables could bring a sum within bounds.
void Splitter::search(size_t index, i64 left, const Portion& portion) {
  if (index == variables_.size()) {
    weight_ = portion.weight;
    if (portion.slice == 0) (*found_)();
    return;
  }
  const Variable& variable = variables_[index];
  if (variable.count >= 0) left = variable.count;
  i64 first = variable.ends_group ? std::max(i64{0}, left - capacity(variable.last_trace)) : 0;
  i64 last = std::min(left, capacity(variable.trace));
  meter_.add(15 + 6 * variable.terms.size());
  for (const Term& term : variable.terms) {
    const auto [low, high] = quotient_->bounds[term.bound];
    i64 need = low - sums_[term.bound] - term.most_after,
        room = high - sums_[term.bound] - term.least_after;
    i64 step = term.coefficient;
    if (step < 0) need = -std::exchange(room, -need), step = -step;
    if (room < 0) return;
    if (last * step > room) last = room / step;
    if (first * step < need) first = (need + step - 1) / step;
  }
  if (first > last) return;
  const size_t known = counts_.size();
  const bool is_whole = portion.is_whole();
  const std::vector<double> sizes(is_whole ? 0 : last - first + 1, 1);
  for (i64 value = last; value >= first; --value) {
    const auto part = is_whole ? portion : portion.of_branch(static_cast<int>(last - value), sizes);
    if (!part) continue;
    if (value) counts_.emplace_back(variable.trace, value);
    if (variable.ends_group && left > value && variable.last_trace != kNoTrace) {
      counts_.emplace_back(variable.last_trace, left - value);
    }
    for (const Term& term : variable.terms) sums_[term.bound] += value * term.coefficient;
    const Extrapolation subtree(*observer_, meter_, 1 + part->weight - portion.weight);
    search(index + 1, left - value, *part);

    for (const Term& term : variable.terms) sums_[term.bound] -= value * term.coefficient;
    counts_.resize(known);
  }
}

}  // namespace classify

#include "step/quotient.hpp"

#include <utility>

namespace classify {
namespace {

constexpr i64 kMaxScale = i64{1} << 40;

void find_traces(const Space& space, const std::vector<char>& is_hidden, Quotient& quotient) {
  const Symmetry& symmetry = *space.symmetry;
  std::map<std::pair<u32, Ints>, u32> colours;  // by the colour and the roles of the hidden points
  std::map<Edge, int> numbers;
  std::vector<AtomEdges> edges;
  for (int atom = 0; atom < symmetry.atoms(); ++atom) {
    if (space.layers[atom] == 0) {
      const Edge& edge = symmetry.edges_of(atom)[0];
      Edge trace;
      Ints roles;
      std::map<int, Ints> roles_of;  // a hidden point in two roles is not two hidden points
      for (const Entry& entry : edge.entries) {
        if (!is_hidden[entry.vertex]) trace.entries.push_back(entry);
        if (is_hidden[entry.vertex]) roles_of[entry.vertex].push_back(entry.role);
      }
      std::multiset<Ints> patterns;
      for (const auto& [vertex, own] : roles_of) patterns.insert(own);
      for (const Ints& pattern : patterns) {
        roles.insert(roles.end(), pattern.begin(), pattern.end());
        roles.push_back(-1);
      }
      trace.colour =
          colours.try_emplace({edge.colour, roles}, SubgroupEncoding::kColour + colours.size())
              .first->second;
      const auto [entry, is_new] = numbers.try_emplace(trace, size_of(numbers));
      if (is_new) quotient.traces.push_back({atom, 0, {}}), edges.push_back({trace});
      quotient.trace_of.push_back(entry->second);
    } else {
      quotient.trace_of.push_back(quotient.trace_of.back());
    }
    ++quotient.traces[quotient.trace_of.back()].capacity;
  }
  quotient.symmetry = std::make_unique<Symmetry>(symmetry.with_atoms(std::move(edges)));
}

// An item that weighs a member's copies differently is no sum of multiplicities.
bool weighs_copies_alike(const Space& space, const Constraint& item) {
  const auto& literals = item.literals;
  for (size_t i = 0; i < literals.size(); ++i) {
    const int atom = atom_of(literals[i]);
    const bool has_next = atom + 1 < size_of(space.layers) && space.layers[atom + 1] > 0;
    auto is_alike = [&](size_t j, int offset) {
      return j < literals.size() && literals[j] == literals[i] + offset &&
             item.weights[j] == item.weights[i];
    };
    // The literals are sorted, one way or the other.
    if (has_next && !is_alike(i + 1, 2) && !is_alike(i - 1, 2)) return false;
    if (space.layers[atom] > 0 && !is_alike(i + 1, -2) && !is_alike(i - 1, -2)) return false;
  }
  return true;
}

void average_items(const Space& space, Quotient& quotient) {
  const Model& model = *space.model;
  std::set<std::tuple<i64, i64, std::vector<std::pair<int, i64>>>> averages;
  std::vector<i64> sums(quotient.traces.size(), 0);
  for (int c = 0; c < size_of(model.constraints); ++c) {
    const Constraint& item = model.constraints[c];
    if (!model.is_item(c) || !weighs_copies_alike(space, item)) continue;
    std::vector<std::pair<int, i64>> terms;
    for (size_t i = 0; i < item.literals.size(); ++i) {
      const int trace = quotient.trace_of[atom_of(item.literals[i])];
      if (!sums[trace]) terms.emplace_back(trace, 0);
      sums[trace] += item.weights[i];
    }
    i64 scale = 1, total = 0;  // a coefficient is sum / capacity; the scale makes them integers
    for (auto& [trace, weight] : terms) {
      total += weight = std::exchange(sums[trace], 0);
      const i64 capacity = quotient.traces[trace].capacity;
      if (scale < kMaxScale) scale = std::lcm(scale, capacity / std::gcd(capacity, weight));
    }
    if (scale >= kMaxScale / std::max(total, i64{1})) continue;  // leaving one out only prunes less
    for (auto& [trace, weight] : terms) weight = weight * scale / quotient.traces[trace].capacity;
    std::sort(terms.begin(), terms.end());
    averages.emplace(item.low * scale, item.high * scale, std::move(terms));
  }
  for (const auto& [low, high, terms] : averages) {
    for (const auto& [trace, weight] : terms)
      quotient.traces[trace].terms.emplace_back(size_of(quotient.bounds), weight);
    quotient.bounds.emplace_back(low, high);
  }
}

}  // namespace

const Quotient& Quotients::with(int chosen) const {
  Quotient& quotient = levels_.at(chosen);
  std::call_once(made_[chosen], [&] {
    std::vector<char> is_hidden(space_->symmetry->vertices(), 0);
    for (int i = chosen; i < size_of(points_); ++i) is_hidden[points_[i]] = 1;
    find_traces(*space_, is_hidden, quotient);
    average_items(*space_, quotient);
    if (chosen == 0) return;
    const Quotient& coarser = with(chosen - 1);
    quotient.refinements.resize(coarser.traces.size());
    for (int t = 0; t < size_of(quotient.traces); ++t) {
      quotient.refinements[coarser.trace_of[quotient.traces[t].member]].push_back(t);
    }
  });
  return quotient;
}

}  // namespace classify

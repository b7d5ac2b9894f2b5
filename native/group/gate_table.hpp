// The gates of a circuit, for finding which of them a permutation of its inputs takes to which.
// Literals are signed variable numbers, and 0 stands for an image that is not known.
#pragma once

#include <algorithm>
#include <optional>
#include <tuple>
#include <unordered_map>

#include "base/bits.hpp"

namespace classify {

class GateTable {
 public:
  // Sorted literals, their weights unless all are 1, and the bounds on the sum.
  using Gate = std::tuple<Ints, std::optional<std::vector<i64>>, i64, i64>;

  // In order of definition.
  GateTable(const Ints& variables, std::vector<Gate> gates) {
    known_.reserve(gates.size());
    for (size_t i = 0; i < gates.size(); ++i) {
      const auto entry = known_.emplace(std::move(gates[i]), variables.at(i)).first;
      order_.emplace_back(variables[i], &entry->first);
    }
  }
  GateTable(const GateTable&) = delete;

  // By variable: given the images of those that are no gates, adds the gates' that are in the
  // table.
  Ints with_gates(Ints images) const {
    Gate moved;
    std::vector<std::pair<int, i64>> terms;
    for (const auto& [variable, gate] : order_) {
      auto& [literals, weights, low, high] = moved = *gate;
      for (int& own : literals) own = own > 0 ? images.at(own) : -images.at(-own);
      terms.clear();
      for (size_t i = 0; weights && i < literals.size(); ++i)
        terms.emplace_back(literals[i], weights->at(i));
      std::sort(terms.begin(), terms.end());
      for (size_t i = 0; i < terms.size(); ++i) (*weights)[i] = terms[i].second;
      std::sort(literals.begin(), literals.end());
      const auto found = known_.find(moved);
      images.at(variable) = found == known_.end() ? 0 : found->second;
    }
    return images;
  }

 private:
  struct GateHash {
    size_t operator()(const Gate& gate) const {
      u64 sum = mix(std::get<2>(gate)) + std::get<3>(gate);
      for (const int literal : std::get<0>(gate)) sum += mix(literal);
      return sum;
    }
  };

  std::unordered_map<Gate, int, GateHash> known_;
  std::vector<std::pair<int, const Gate*>> order_;
};

}  // namespace classify

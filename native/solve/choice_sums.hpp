// Bounds on a weighted sum of map values.
//
// Exactly one atom of a choice is true, so the choice adds at least the least weight among its
// atoms that are not false, and at most the greatest. Counting literal by literal misses that.
#pragma once

#include <algorithm>

#include "base/bits.hpp"

namespace classify {

struct ChoiceSum {
  using Choice = std::vector<std::pair<int, i64>>;  // (literal, weight), lightest first

  std::vector<Choice> choices;
  i64 low, high;

  // Calls rule_out(literal) for each open literal that is in no solution. False on a conflict.
  template <class RuleOut>
  bool narrow(const signed char* values, RuleOut rule_out) const {
    auto lightest = [&](const Choice& choice) {
      return std::find_if(choice.begin(), choice.end(),
                          [&](auto option) { return values[option.first] >= 0; });
    };
    auto heaviest = [&](const Choice& choice) {
      return std::find_if(choice.rbegin(), choice.rend(),
                          [&](auto option) { return values[option.first] >= 0; });
    };
    i64 least = 0, most = 0;
    for (const Choice& choice : choices) {
      const auto first = lightest(choice);
      if (first == choice.end()) return false;
      least += first->second, most += heaviest(choice)->second;
    }
    if (least > high || most < low) return false;
    for (const Choice& choice : choices) {
      const i64 own_least = lightest(choice)->second, own_most = heaviest(choice)->second;
      const i64 ceiling = high - (least - own_least), floor = low - (most - own_most);
      if (own_most <= ceiling && own_least >= floor) continue;
      for (const auto& [literal, weight] : choice) {
        if (!values[literal] && (weight > ceiling || weight < floor)) rule_out(literal);
      }
    }
    return true;
  }
};

}  // namespace classify

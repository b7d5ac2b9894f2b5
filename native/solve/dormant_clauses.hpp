// Clauses that are not watched, in a tree of their common beginnings. Where a formula has very many
// long ones, most never matter, and a search for a false one costs less than watching them all.
#pragma once

#include <algorithm>

#include "base/bits.hpp"

namespace classify {

class DormantClauses {
 public:
  DormantClauses() = default;
  explicit DormantClauses(std::vector<Ints> clauses);

  bool empty() const { return literals_.empty(); }
  // One whose literals are all false, or null. `values` is by literal.
  const Ints* find_false(const signed char* values, u64& work);

 private:
  // Some literals of one word, that all the clauses below have.
  struct Branch {
    u64 mask;
    int word;
    int first_child;  // its children end where those of the next branch begin
  };

  const Ints& clause_at(int leaf);

  Ints literals_;  // by their bits
  std::vector<Branch> branches_;
  Ints parents_;
  std::vector<u64> open_;  // the literals that are not false
  Ints waiting_, found_;
};

}  // namespace classify

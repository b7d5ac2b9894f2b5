// What a parent demands of the next vertex's neighbours, as clauses on the bits of one word.
//
// Bit v is the edge to v, or the arc to v. In a digraph bit 32 + v is the arc from v; in a
// tournament that arc is the lack of bit v.
#pragma once

#include "relation/rows.hpp"
#include "relation/shape.hpp"

namespace classify {

constexpr int kInShift = 32;

// Broken when all of `present` is chosen and none of `absent`.
struct Clause {
  u64 present, absent;

  bool is_broken_by(u64 chosen) const { return !((present & ~chosen) | (absent & chosen)); }
};

struct Choices {
  bool impossible = false;
  u64 forced = 0, barred = 0;
};

struct Demands : Choices {
  std::array<u64, 64> clashes;  // for each bit, the bits that cannot be chosen with it
  std::vector<Clause> clauses;  // the rest, by highest bit
};

// The forbidden configurations as a tree of their common beginnings.
class PatternTree {
 public:
  struct Branch {
    ForbiddenVertex vertex;
    std::vector<Branch> next;
    std::vector<ForbiddenVertex> endings;  // for the new vertex
  };

  explicit PatternTree(const std::vector<Forbidden>& patterns);
  const Branch& root() const { return root_; }

 private:
  Branch root_{};
};

class DemandFinder {
 public:
  DemandFinder(const RelationShape& shape, const PatternTree& patterns, Meter& meter)
      : shape_(shape), patterns_(patterns), meter_(meter) {}

  const Demands& find(const Rows& parent);
  // What the patterns demand of v's later neighbours, in a graph whose rows before v are finished.
  // The clauses come in no order.
  const Demands& find_for_row(const Rows& graph, int v);

 private:
  void forbid(u64 out, u64 not_out, u64 in, u64 not_in);
  template <bool kForRow>
  void match(const PatternTree::Branch& branch, int depth, u64 later);
  u64 placed(u64 places) const { return Rows::permuted(places, vertices_.data()); }
  void bound_degrees();
  void bound_cycles();
  bool may_lack_edges() const;
  void follow_components();

  const RelationShape& shape_;
  const PatternTree& patterns_;
  Meter& meter_;
  const Rows* rows_ = nullptr;
  Demands demands_{};
  std::vector<Clause> unsorted_;
  std::array<int, 64> vertices_{};
  int row_ = 0;
};

}  // namespace classify

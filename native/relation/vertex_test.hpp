// Isomorph rejection for a vertex added to a relation: orbit rejection and the parent test.
#pragma once

#include "label/labeller.hpp"
#include "relation/clauses.hpp"

namespace classify {

class VertexTest {
 public:
  explicit VertexTest(Meter& meter)
      : meter_(meter), parent_labeller_(parent_, meter), child_labeller_(child_, meter) {}

  Rows& parent() { return parent_; }
  // Call once the parent's rows are set.
  void prepare(RelationKind kind);

  int least_degree() const { return least_degree_; }
  u64 with_degree(int degree) const { return degree < 0 ? 0 : with_degree_[degree]; }
  u64 twins_of(int vertex) const { return twins_[vertex]; }

  // The new vertex has arcs to `out` and from `in`, which take twins in order, and its
  // out-degree is the least (in a partial order, the largest; with two sides, of the second). If
  // the child is accepted and `aut` is given, sets it.
  bool accepts(u64 out, u64 in, int degree, Order* aut);

 private:
  struct Choice {
    u64 out, in;
    auto operator<=>(const Choice&) const = default;
  };

  bool narrow_by_degrees(u64& rivals, u64 out, u64 in, int degree) const;
  bool narrow_by_overlaps(u64& rivals);
  bool wins_by_label(u64 rivals, u64 own_twins, bool needs_order);
  bool leaves_only_twins(const u64* colours) const;
  void build_child(u64 out, u64 in);
  void find_group();
  Choice in_twin_order(Choice choice) const;
  u64 orbit_size(Choice choice);
  Order stabilizer_order(Choice choice, u64 orbit) const;

  Meter& meter_;
  RelationKind kind_ = RelationKind::kGraph;
  Rows parent_, child_;
  Labeller<Rows> parent_labeller_, child_labeller_;
  int least_degree_ = 0;
  std::array<u64, 66> with_degree_{};
  std::array<u64, 3> degree_digits_{};  // digit i of each out-degree, as a set of vertices
  std::array<u64, 64> twins_{};
  std::vector<u64> twin_classes_;  // those of two or more vertices
  bool has_group_ = false;
  Permutations generators_;  // those that do more than permute twins
  Order quotient_order_;     // of the group modulo the permutations of twins
  std::vector<Choice> orbit_;
  Ints colouring_;
};

}  // namespace classify

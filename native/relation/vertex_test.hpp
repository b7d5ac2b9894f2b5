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
  bool accepts(u64 out, u64 in, int degree, Order* aut) {
    meter_.add_quietly(25);
    u64 rivals = ((with_degree(degree) & ~in) | (with_degree(degree - 1) & in)) & removable_;
    if (rivals && !narrow_by_degrees(rivals, out, in, degree)) return false;
    const bool is_plain = !rivals && !aut && has_group_ && generators_.empty();
    return is_plain || accepts_beside(rivals, out, in, aut);
  }

 private:
  struct Choice {
    u64 out, in;
    auto operator<=>(const Choice&) const = default;
  };

  bool narrow_by_degrees(u64& rivals, u64 out, u64 in, int degree) const;
  bool accepts_beside(u64 rivals, u64 out, u64 in, Order* aut);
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
  u64 removable_ = 0;  // the vertices that a step could have added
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

inline bool VertexTest::narrow_by_degrees(u64& rivals, u64 out, u64 in, int degree) const {
  const int k = parent_.n;
  u64 digits[3], carry = in;
  for (int i = 0; i < 3; ++i) {
    digits[i] = (degree_digits_[i] ^ carry) | u64(degree >> i & 1) << k;
    carry &= degree_digits_[i];
  }
  auto profile = [&](u64 row) __attribute__((always_inline)) {
    return count_bits(row & digits[0]) + (count_bits(row & digits[1]) << 6) +
           (count_bits(row & digits[2]) << 12);
  };
  const bool both = kind_ == RelationKind::kDigraph;
  const u64 own =
      profile(out) + (both ? (u64(profile(in)) << 20) + (u64(count_bits(in)) << 40) : 0);
  u64 tied = 0;
  for (u64 left = rivals; left;) {
    const int v = pop_lowest(left);
    u64 theirs = profile(parent_.out[v] | (in >> v & 1) << k);
    if (both) {
      const u64 row = parent_.in[v] | (out >> v & 1) << k;
      theirs += (u64(profile(row)) << 20) + (u64(count_bits(row)) << 40);
    }
    if (theirs > own) return false;
    tied |= u64(theirs == own) << v;
  }
  rivals = tied;
  return true;
}

}  // namespace classify

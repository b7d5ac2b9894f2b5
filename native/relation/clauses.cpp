// Each rule here bars only what no finished object has on its first vertices.
#include "relation/clauses.hpp"

namespace classify {

PatternTree::PatternTree(const std::vector<Forbidden>& patterns) {
  for (const Forbidden& pattern : patterns) {
    Branch* branch = &root_;
    for (size_t i = 0; i + 1 < pattern.size(); ++i) {
      auto& next = branch->next;
      const auto same =
          std::find_if(next.begin(), next.end(), [&](auto& b) { return b.vertex == pattern[i]; });
      branch = same != next.end() ? &*same : &next.emplace_back(Branch{pattern[i], {}, {}});
    }
    branch->endings.push_back(pattern.back());
  }
}

const Demands& DemandFinder::find(const Rows& parent) {
  rows_ = &parent;
  demands_.impossible = false;
  demands_.forced = demands_.barred = 0;
  std::fill_n(demands_.clashes.begin(), shape_.kind == RelationKind::kDigraph ? 64 : parent.n, 0);
  unsorted_.clear();
  bound_degrees();
  if (shape_.girth > (parent.directed ? 2 : 3)) bound_cycles();
  const bool joins_all = shape_.connected && parent.n + 1 == shape_.n;
  if (shape_.bipartite || joins_all || may_lack_edges()) follow_components();
  demands_.impossible |= (demands_.forced & demands_.barred) != 0;
  if (!demands_.impossible) match<false>(patterns_.root(), 0, bits_below(parent.n));
  demands_.impossible |= (demands_.forced & demands_.barred) != 0;

  demands_.clauses.resize(unsorted_.size());
  if (unsorted_.empty()) return demands_;
  std::array<int, 65> starts{};
  for (const Clause& clause : unsorted_) ++starts[highest_bit(clause.present | clause.absent) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const Clause& clause : unsorted_) {
    demands_.clauses[starts[highest_bit(clause.present | clause.absent)]++] = clause;
  }
  meter_.add(8 * unsorted_.size());
  return demands_;
}

const Demands& DemandFinder::find_for_row(const Rows& graph, int v) {
  rows_ = &graph, row_ = v;
  static_cast<Choices&>(demands_) = Choices();
  std::fill_n(demands_.clashes.begin(), graph.n, 0);
  unsorted_.clear();
  match<true>(patterns_.root(), 0, bits_below(graph.n) ^ bit(v));
  demands_.clauses.swap(unsorted_);
  return demands_;
}

inline void DemandFinder::forbid(u64 out, u64 not_out, u64 in, u64 not_in) {
  u64 present = out | in, absent = not_out | not_in;
  if (shape_.kind == RelationKind::kTournament) {
    present = out | not_in, absent = not_out | in;
  } else if (shape_.kind == RelationKind::kDigraph) {
    present = out | in << kInShift, absent = not_out | not_in << kInShift;
  }
  if (present & absent) return;
  const u64 all = present | absent, rest = all & (all - 1);
  if (!rest) {
    demands_.impossible |= !all;
    demands_.barred |= present;
    demands_.forced |= absent;
  } else if (!absent && !(rest & (rest - 1))) {
    demands_.clashes[lowest_bit(all)] |= rest;
    demands_.clashes[lowest_bit(rest)] |= all ^ rest;
  } else {
    unsorted_.push_back({present, absent});
  }
}

// A pattern is met by the row that decides its last pair, so each row need only look for those
// whose other pairs are decided. A pair of two later vertices is not, and is no edge yet.
template <bool kForRow>
void DemandFinder::match(const PatternTree::Branch& branch, int depth, u64 later) {
  const auto &out = rows_->out, &in = rows_->incoming();
  const u64 finished = kForRow ? bits_below(row_) : 0;
  for (const ForbiddenVertex& last : branch.endings) {
    if constexpr (kForRow) {
      const u64 present = placed(last.out), absent = placed(last.not_out);
      if (!(((present & ~out[row_]) | (absent & out[row_])) & finished))
        forbid(present & ~finished, absent & ~finished, 0, 0);
    } else {
      forbid(placed(last.out), placed(last.not_out), placed(last.in), placed(last.not_in));
    }
  }
  for (const PatternTree::Branch& next : branch.next) {
    u64 fitting = later;
    for (u64 m = next.vertex.out; m;) fitting &= in[vertices_[pop_lowest(m)]];
    for (u64 m = next.vertex.not_out; m;) fitting &= ~in[vertices_[pop_lowest(m)]];
    for (u64 m = next.vertex.in; m;) fitting &= out[vertices_[pop_lowest(m)]];
    for (u64 m = next.vertex.not_in; m;) fitting &= ~out[vertices_[pop_lowest(m)]];
    if (kForRow && next.vertex.not_out && vertices_[highest_bit(next.vertex.not_out)] > row_)
      fitting = 0;
    meter_.add_quietly(15);
    while (fitting) {
      const int v = vertices_[depth] = pop_lowest(fitting);
      match<kForRow>(next, depth + 1, later & ~bits_below(v + 1));
    }
  }
}

// After this vertex, each must still be able to reach one of the degrees that are allowed.
void DemandFinder::bound_degrees() {
  const int after = shape_.n - rows_->n - 1;
  if (!(~(shape_.out_degrees & shape_.in_degrees) & bits_below(rows_->n + 1))) return;
  for (int v = 0; v < rows_->n; ++v) {
    const int out = count_bits(rows_->out[v]), in = count_bits(rows_->incoming()[v]);
    if (!reaches(shape_.out_degrees, out + 1, after)) forbid(0, 0, bit(v), 0);
    if (!reaches(shape_.out_degrees, out, after)) forbid(0, 0, 0, bit(v));
    if (!reaches(shape_.in_degrees, in + 1, after)) forbid(bit(v), 0, 0, 0);
    if (!reaches(shape_.in_degrees, in, after)) forbid(0, bit(v), 0, 0);
  }
}

// Joining both ends of a path of length d closes a cycle of length d + 2.
void DemandFinder::bound_cycles() {
  const int longest = std::min(shape_.girth - 3, rows_->n);
  for (int v = 0; v < rows_->n; ++v) {
    u64 reached = bit(v), border = reached;
    for (int length = 0; length < longest && border; ++length) {
      u64 beyond = 0;
      while (border) beyond |= rows_->out[pop_lowest(border)];
      border = beyond & ~reached;
      reached |= beyond;
    }
    meter_.add_quietly(25);
    if (!rows_->directed) demands_.clashes[v] |= reached & ~bit(v);
    while (rows_->directed && reached) forbid(bit(v), 0, bit(pop_lowest(reached)), 0);
  }
}

// Whether a connected object might have too few edges for the parent's cycles.
bool DemandFinder::may_lack_edges() const {
  return shape_.connected && shape_.most_size < size_of(shape_.ends);
}

// The last vertex must meet every component, and no vertex may meet both sides of one. A connected
// object has a spanning tree that extends the parent's spanning forest, so it has n - 1 edges
// besides those of the parent that are not in the forest.
void DemandFinder::follow_components() {
  const bool counts_edges = may_lack_edges();
  int spare = shape_.most_size - (shape_.n - 1), arcs = 0;
  for (int v = 0; counts_edges && v < rows_->n; ++v) arcs += count_bits(rows_->out[v]);
  spare -= (rows_->directed ? arcs : arcs / 2) - rows_->n;
  std::array<u64, 64> component_of;
  for (u64 left = bits_below(rows_->n); left;) {
    u64 sides[2] = {bit(lowest_bit(left)), 0};
    for (u64 border = sides[0], side = 1; border; side ^= 1) {
      u64 beyond = 0;
      for (; border; border &= border - 1) {
        beyond |= rows_->out[lowest_bit(border)] | rows_->incoming()[lowest_bit(border)];
      }
      border = beyond & ~(sides[0] | sides[1]);
      sides[side] |= border;
    }
    const u64 component = sides[0] | sides[1];
    left &= ~component, --spare;
    for (u64 m = counts_edges ? component : 0; m;) component_of[pop_lowest(m)] = component;
    if (shape_.connected && rows_->n + 1 == shape_.n) forbid(0, component, 0, component);
    for (u64 m = shape_.bipartite ? component : 0; m;) {
      const int v = pop_lowest(m);
      demands_.clashes[v] |= sides[sides[0] >> v & 1];
    }
  }
  meter_.add(10 * rows_->n);
  if (!counts_edges) return;
  demands_.impossible |= spare < 0;
  // With no edge to spare, the new vertex closes no cycle.
  for (int v = 0; spare == 0 && !rows_->directed && v < rows_->n; ++v)
    demands_.clashes[v] |= component_of[v] ^ bit(v);
}

}  // namespace classify

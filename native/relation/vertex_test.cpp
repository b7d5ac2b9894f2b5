// The canonical vertex is the best by out-degree, its neighbours' degrees, its overlaps
// with the other vertices, refinement, and the canonical labelling, in that order.
#include "relation/vertex_test.hpp"

#include "label/search.hpp"

namespace classify {

static int degrees_of(const Rows& rows, int v) {
  return 1 + count_bits(rows.out[v]) +
         64 * (rows.directed ? count_bits(rows.in[v]) : v < rows.side);
}

void VertexTest::prepare(RelationKind kind) {
  const int k = parent_.n;
  kind_ = kind;
  has_group_ = false;
  least_degree_ = k;
  removable_ = ~bits_below(parent_.side);
  std::fill_n(with_degree_.begin(), k + 2, 0);
  degree_digits_ = {};
  twin_classes_.clear();
  for (int v = 0; v < k; ++v) {
    const int degree = count_bits(parent_.out[v]);
    const u64 other_side = v < parent_.side ? 0 : bits_below(parent_.side);
    if (v >= parent_.side) least_degree_ = std::min(least_degree_, degree);
    for (int i = 0; i < 3; ++i) degree_digits_[i] |= u64(degree >> i & 1) << v;
    twins_[v] = bit(v);
    for (u64 alike = with_degree_[degree] & ~other_side; alike;) {
      const int u = pop_lowest(alike);
      if (parent_.are_twins(u, v)) twins_[u] |= bit(v), twins_[v] |= bit(u);
    }
    with_degree_[degree] |= bit(v);
  }
  for (int v = 0; v < k; ++v) {
    if (twins_[v] != bit(v) && lowest_bit(twins_[v]) == v) twin_classes_.push_back(twins_[v]);
  }
  meter_.add(20 * k + 50);
}

inline void VertexTest::build_child(u64 out, u64 in) {
  const int k = parent_.n;
  child_.n = k + 1;
  child_.directed = parent_.directed, child_.side = parent_.side;
  for (int v = 0; v < k; ++v) child_.out[v] = parent_.out[v] | (in >> v & 1) << k;
  for (int v = 0; parent_.directed && v < k; ++v)
    child_.in[v] = parent_.in[v] | (out >> v & 1) << k;
  child_.out[k] = out, child_.in[k] = in;
}

inline bool VertexTest::narrow_by_overlaps(u64& rivals) {
  const int n = child_.n;
  u64 weights[64];
  for (int u = 0; u < n; ++u) weights[u] = degrees_of(child_, u) * u64{0x9e3779b97f4a7c15};
  auto profile = [&](int v) {
    const u64 row = child_.out[v];
    u64 sum = 0;
    for (int u = 0; u < n; ++u) {
      const u64 x =
          weights[u] + (2 * count_bits(row & child_.out[u]) + (row >> u & 1)) * 0xbf58476d1ce4e5b9;
      sum += (x ^ x >> 29) * x;
    }
    meter_.add_quietly(2 * n);
    return sum;
  };
  const u64 own = profile(n - 1);
  for (u64 left = rivals; left;) {
    const int v = pop_lowest(left);
    const u64 theirs = profile(v);
    if (theirs > own) return false;
    rivals ^= u64(theirs != own) << v;
  }
  return true;
}

bool VertexTest::wins_by_label(u64 rivals, u64 own_twins, bool needs_order) {
  const int k = parent_.n;
  const u64 tied = rivals | own_twins | bit(k);
  colouring_.resize(k + 1);
  for (int v = 0; v <= k; ++v) colouring_[v] = tied >> v & 1 ? -1 : degrees_of(child_, v);
  child_labeller_.start(colouring_, k + 1);
  const u64* colours = child_labeller_.colours();
  u64 still_tied = 0;
  for (u64 left = rivals; left;) {
    const int v = pop_lowest(left);
    if (colours[v] > colours[k]) return false;
    still_tied |= u64(colours[v] == colours[k]) << v;
  }
  if (still_tied || needs_order) child_labeller_.finish();
  if (!still_tied) return true;
  const Permutation& label = child_labeller_.label();
  int best = k;
  for (u64 left = still_tied | own_twins; left;) {
    const int v = pop_lowest(left);
    if (label[v] > label[best]) best = v;
  }
  u64 orbit = bit(k);
  for (u64 before = 0; orbit != before && !(orbit >> best & 1);) {
    before = orbit;
    for (const Permutation& g : child_labeller_.generators())
      orbit |= Rows::permuted(orbit, g.data());
  }
  return orbit >> best & 1;
}

// Whether the colours tell all vertices of one out-degree apart, except for twins.
inline bool VertexTest::leaves_only_twins(const u64* colours) const {
  bool only_twins = true;
  for (int v = 0; v < parent_.n; ++v) {
    const u64 others = with_degree_[count_bits(parent_.out[v])] & ~twins_[v] & bits_below(v);
    for (u64 left = others; left;) only_twins &= colours[pop_lowest(left)] != colours[v];
  }
  return only_twins;
}

void VertexTest::find_group() {
  const int k = parent_.n;
  generators_.clear();
  quotient_order_ = Order();
  has_group_ = true;
  // If some invariant tells all but twins apart, the group only permutes twins. One round of
  // refinement mostly does, and the labeller would take more to see that it is done.
  u64 degrees[64], sums[64];
  colouring_.resize(k);
  for (int v = 0; v < k; ++v) sums[v] = colouring_[v] = degrees_of(parent_, v);
  for (int v = 0; v < k; ++v) degrees[v] = mix(sums[v]);
  parent_.round(degrees, sums);
  meter_.add(parent_.round_cost() + 4 * k);
  if (leaves_only_twins(sums)) return;
  for (int v = 0; v < k; ++v)
    colouring_[v] = 2 * static_cast<int>(sums[v] >> 34 ^ (sums[v] & 0xffff)) + (v < parent_.side);
  parent_labeller_.start(colouring_, k);
  if (leaves_only_twins(parent_labeller_.colours())) return;
  parent_labeller_.finish();
  for (const Permutation& g : parent_labeller_.generators()) {
    bool within_twins = true;
    for (int v = 0; v < k; ++v) within_twins &= twins_[v] >> g[v] & 1;
    if (!within_twins) generators_.push_back(g);
  }
  quotient_order_ = parent_labeller_.order();
  for (const u64 twins : twin_classes_) {
    for (int i = 2; i <= count_bits(twins); ++i) quotient_order_.divide(i);
  }
}

inline VertexTest::Choice VertexTest::in_twin_order(Choice choice) const {
  auto first_of = [](u64 set, int count) {
    u64 rest = set;
    while (count--) rest &= rest - 1;
    return set ^ rest;
  };
  for (const u64 twins : twin_classes_) {
    const u64 out = first_of(twins, count_bits(choice.out & twins));
    const u64 in = first_of(out, count_bits(choice.in & choice.out & twins)) |
                   first_of(twins & ~out, count_bits(choice.in & ~choice.out & twins));
    choice = {(choice.out & ~twins) | out, (choice.in & ~twins) | in};
  }
  return choice;
}

// The size of the choice's orbit modulo twins, or 0 unless it is the least there. Choices in one
// orbit give isomorphic children and meet the same demands, so keeping the least loses nothing.
u64 VertexTest::orbit_size(Choice choice) {
  constexpr size_t kScanned = 48;
  std::set<Choice> seen;
  orbit_.assign(1, choice);
  for (size_t i = 0; i < orbit_.size(); ++i) {
    for (const Permutation& g : generators_) {
      const Choice image = in_twin_order(
          {Rows::permuted(orbit_[i].out, g.data()), Rows::permuted(orbit_[i].in, g.data())});
      if (image < choice) return 0;
      const auto scanned = orbit_.begin() + std::min(orbit_.size(), kScanned);
      if (std::find(orbit_.begin(), scanned, image) != scanned) continue;
      if (orbit_.size() < kScanned || seen.insert(image).second) orbit_.push_back(image);
    }
    meter_.add(30 * generators_.size());
  }
  return orbit_.size();
}

inline Order VertexTest::stabilizer_order(Choice choice, u64 orbit) const {
  Order order = quotient_order_;
  if (orbit > 1) order.divide(orbit);
  for (const u64 twins : twin_classes_) {
    for (const u64 part : {twins & choice.out, twins & ~choice.out}) {
      order.multiply_by_factorial(count_bits(part & choice.in));
      order.multiply_by_factorial(count_bits(part & ~choice.in));
    }
  }
  return order;
}

bool VertexTest::accepts_beside(u64 rivals, u64 out, u64 in, Order* aut) {
  u64 own_twins = 0;
  if (rivals) {
    build_child(out, in);
    for (u64 left = rivals; left;) {
      const int v = pop_lowest(left);
      own_twins |= u64(child_.are_twins(v, parent_.n)) << v;
    }
    rivals &= ~own_twins;
    if (rivals && !narrow_by_overlaps(rivals)) return false;
  }
  if (!has_group_) find_group();
  const Choice choice{out, kind_ == RelationKind::kDigraph ? in : 0};
  const u64 orbit = generators_.empty() ? 1 : orbit_size(choice);
  if (!orbit) return false;
  if (rivals) {
    if (!wins_by_label(rivals, own_twins, aut)) return false;
    if (aut) *aut = child_labeller_.order();
  } else if (aut) {
    *aut = stabilizer_order(choice, orbit);
    aut->multiply(1 + count_bits(own_twins));
  }
  return true;
}

}  // namespace classify

// Canonical augmentation vertex by vertex, with the neighbours of the new vertex as one word.
#include "relation/degree_sequences.hpp"
#include "relation/vertex_test.hpp"

namespace classify {
namespace {

struct RelationPlan {
  explicit RelationPlan(RelationShape given)
      : shape(std::move(given)),
        patterns(shape.forbidden),
        degree_sequences(shape),
        ends(shape.atom_of.size()) {
    for (int tail = 0; tail < shape.n; ++tail) {
      for (int head = 0; head < shape.n; ++head) {
        if (tail != head) ends.at(atom(tail, head)) = {tail, head};
      }
    }
  }

  int atom(int tail, int head) const { return shape.atom_of[tail * shape.n + head]; }

  RelationShape shape;
  PatternTree patterns;
  DegreeSequences degree_sequences;
  std::vector<std::pair<int, int>> ends;
};

class RelationExpander : public Expander {
 public:
  RelationExpander(const Space& space, const RelationPlan& plan, Meter& meter, Solver*)
      : plan_(plan),
        shape_(plan.shape),
        meter_(meter),
        finder_(shape_, plan.patterns, meter),
        test_(meter) {
    if (shape_.has_more) state_.emplace(*space.model, meter);
  }

  void expand(const Node& node, const Portion& portion, Observer& observer) override {
    if (portion.slice > 0) return;
    observer_ = &observer;
    k_ = node.level;
    atoms_ = node.atoms;
    size_ = size_of(atoms_);
    Rows& rows = test_.parent();
    load(rows);
    test_.prepare(shape_.kind);
    demands_ = &finder_.find(rows);
    if (demands_->impossible || (state_ && !assume_parent(rows))) return;
    const u64 listed = observer.completions;
    const u64 all = bits_below(k_);
    // The new vertex must have the least out-degree, so it can exceed the parent's least by one
    // at most, and then every vertex of that degree needs an arc to it.
    for (degree_ = 0; degree_ <= std::min({k_, test_.least_degree() + 1, shape_.most_out});
         ++degree_) {
      const u64 needy = test_.with_degree(degree_ - 1);
      u64 forced = demands_->forced, barred = demands_->barred;
      if (shape_.kind == RelationKind::kGraph) {
        forced |= needy;
        if (!plan_.degree_sequences.is_open(k_ + 1, size_ + degree_, degree_)) continue;
      } else if (shape_.kind == RelationKind::kTournament) {
        barred |= needy;
        if (!plan_.degree_sequences.is_open(k_ + 1, size_ + k_, degree_) ||
            !in_degree_fits(k_ - degree_))
          continue;
      } else {
        forced |= needy << kInShift;
      }
      for (u64 left = forced; left;) barred |= demands_->clashes[pop_lowest(left)];
      const int missing = degree_ - count_bits(forced & all);
      if (missing < 0 || (forced & barred)) continue;
      in_candidates_ = shape_.kind == RelationKind::kDigraph ? all << kInShift : 0;
      choose_out(forced, (all | in_candidates_) & ~(forced | barred), missing,
                 demands_->clauses.data());
    }
    observer.sampled_completions += static_cast<double>(observer.completions - listed);
    meter_.add(100);
  }

 private:
  void load(Rows& rows) const {
    rows.n = k_;
    rows.directed = shape_.kind != RelationKind::kGraph;
    std::fill_n(rows.out.begin(), k_, 0);
    std::fill_n(rows.in.begin(), k_, 0);
    for (const int atom : atoms_) {
      const auto [tail, head] = plan_.ends[atom];
      rows.out[tail] |= bit(head);
      (rows.directed ? rows.in : rows.out)[head] |= bit(tail);
    }
  }

  bool in_degree_fits(int in) const {
    return in <= shape_.most_in && in + shape_.n - k_ - 1 >= shape_.least_in;
  }

  // Whether the clauses that end below the bit hold; moves `clause` past them.
  bool holds_below(int position, u64 chosen, const Clause*& clause) {
    const Clause *first = clause, *end = demands_->clauses.data() + demands_->clauses.size();
    const u64 limit = bits_below(position);
    bool holds = true;
    for (; holds && clause != end && (clause->present | clause->absent) <= limit; ++clause) {
      holds = (clause->present & ~chosen) | (clause->absent & chosen);
    }
    meter_.add_quietly(clause - first);
    return holds;
  }

  // Bits are chosen in increasing order. Passing over a vertex passes over its later twins too,
  // since exchanging the two would give an isomorphic child.
  void choose_out(u64 chosen, u64 open, int missing, const Clause* clause) {
    if (missing == 0) {
      if (in_candidates_) return choose_in(chosen, open & in_candidates_, clause);
      if (holds_below(64, chosen, clause)) {
        consider(chosen, shape_.kind == RelationKind::kGraph ? chosen : bits_below(k_) & ~chosen);
      }
      return;
    }
    while (count_bits(open & ~in_candidates_) >= missing) {
      const int v = pop_lowest(open);
      if (!holds_below(v, chosen, clause)) return;
      meter_.add(8);
      choose_out(chosen | bit(v), open & ~demands_->clashes[v], missing - 1, clause);
      open &= ~test_.twins_of(v);
    }
  }

  void choose_in(u64 chosen, u64 open, const Clause* clause) {
    const u64 out = chosen & bits_below(kInShift), in = chosen >> kInShift;
    const int arcs = count_bits(in);
    if (arcs > shape_.most_in) return;
    if (in_degree_fits(arcs) &&
        plan_.degree_sequences.is_open(k_ + 1, size_ + degree_ + arcs, degree_)) {
      if (const Clause* rest = clause; holds_below(64, chosen, rest)) consider(out, in);
    }
    while (open) {
      const int position = pop_lowest(open), v = position - kInShift;
      if (!holds_below(position, chosen, clause)) return;
      meter_.add(8);
      choose_in(chosen | bit(position), open & ~demands_->clashes[position], clause);
      open &= ~((test_.twins_of(v) & (out >> v & 1 ? out : ~out)) << kInShift);
    }
  }

  void consider(u64 out, u64 in) {
    const bool finished = k_ + 1 == shape_.n;
    observer_->completions += finished;
    if (!test_.accepts(out, in, degree_, finished && observer_->needs_orders ? &aut_ : nullptr))
      return;
    if (state_ && !is_valid(out, in, finished)) return;
    if (finished && !observer_->needs_atoms) return observer_->object({}, aut_, 1);
    atoms_.resize(size_);
    while (out) atoms_.push_back(plan_.atom(k_, pop_lowest(out)));
    while (shape_.kind != RelationKind::kGraph && in)
      atoms_.push_back(plan_.atom(pop_lowest(in), k_));
    finished ? observer_->object(atoms_, aut_, 1) : observer_->child({0, k_ + 1, atoms_}, 1);
  }

  bool enqueue_vertex(int vertex, u64 out, u64 in) {
    bool consistent = true;
    for (int v = 0; v < vertex; ++v) {
      consistent &= state_->enqueue(atom_literal(plan_.atom(vertex, v)) ^ (~out >> v & 1));
      consistent &= state_->enqueue(atom_literal(plan_.atom(v, vertex)) ^ (~in >> v & 1));
    }
    return consistent;
  }

  bool assume_parent(const Rows& rows) {
    bool consistent = state_->reset();
    for (int v = 0; v < k_; ++v)
      consistent = consistent && enqueue_vertex(v, rows.out[v], rows.incoming()[v]);
    return consistent && state_->propagate();
  }

  bool is_valid(u64 out, u64 in, bool finished) {
    const int before = state_->mark();
    const bool valid = enqueue_vertex(k_, out, in) && state_->propagate() &&
                       state_->passes_checks(finished ? Progress::kFinished : Progress::kPartial);
    state_->undo(before);
    return valid;
  }

  const RelationPlan& plan_;
  const RelationShape& shape_;
  Meter& meter_;
  DemandFinder finder_;
  VertexTest test_;
  std::optional<Propagator> state_;

  Observer* observer_ = nullptr;
  const Demands* demands_ = nullptr;
  int k_ = 0, size_ = 0, degree_ = 0;
  u64 in_candidates_ = 0;
  Ints atoms_;
  Order aut_;
};

}  // namespace

std::shared_ptr<Strategy> grow_relation(std::shared_ptr<const Space> space, RelationShape shape) {
  return make_strategy<RelationExpander>(space, RelationPlan(std::move(shape)), {Node{0, 1, {}}});
}

}  // namespace classify

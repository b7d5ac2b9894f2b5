// Canonical augmentation by one vertex: all of it but the listing of the new vertex's neighbours.
#pragma once

#include "relation/atoms.hpp"
#include "relation/vertex_test.hpp"

namespace classify {

class VertexStep : public Expander {
 protected:
  VertexStep(const RelationShape& shape, const PatternTree& patterns, Meter& meter)
      : shape_(shape),
        meter_(meter),
        test_(meter),
        finder_(shape, patterns, meter),
        reporter_(shape, meter) {
    if (shape_.model) state_.emplace(*shape_.model, meter);
  }

  // False if the node has no child.
  bool begin(const Node& node, Observer& observer) {
    observer_ = &observer;
    k_ = shape_.side + node.level;
    atoms_ = node.atoms;
    size_ = size_of(atoms_);
    Rows& rows = test_.parent();
    load_rows(shape_, atoms_, k_, rows);
    test_.prepare(shape_.kind);
    demands_ = &finder_.find(rows);
    meter_.add(100);
    return !demands_->impossible && (!state_ || assume_parent(rows));
  }

  // The new vertex has `degree` arcs to `out`, and arcs from `in`.
  [[gnu::always_inline]] void consider(u64 out, u64 in, int degree) {
    const bool finished = k_ + 1 == shape_.n;
    observer_->completions += finished;
    if (!test_.accepts(out, in, degree, finished && observer_->needs_orders ? &aut_ : nullptr))
      return;
    if (state_ && !is_valid(out, in, finished)) return;
    finished && !observer_->needs_atoms ? observer_->object({}, aut_, 1) : hand_on(out, in);
  }

  void hand_on(u64 out, u64 in) {
    atoms_.resize(size_);
    while (out) atoms_.push_back(shape_.atom(k_, pop_lowest(out)));
    while (shape_.kind != RelationKind::kGraph && in)
      atoms_.push_back(shape_.atom(pop_lowest(in), k_));
    k_ + 1 == shape_.n ? reporter_.report(*observer_, atoms_, aut_)
                       : observer_->child({0, k_ + 1 - shape_.side, atoms_}, 1);
  }

  const RelationShape& shape_;
  Meter& meter_;
  VertexTest test_;
  std::optional<Propagator> state_;
  const Demands* demands_ = nullptr;
  int k_ = 0, size_ = 0;  // the parent's vertices and atoms

 private:
  bool enqueue_vertex(int vertex, u64 out, u64 in) {
    bool consistent = true;
    for (int v = 0; v < (shape_.side ? shape_.side : vertex); ++v) {
      consistent &= state_->enqueue(atom_literal(shape_.atom(vertex, v)) ^ (~out >> v & 1));
      consistent &= state_->enqueue(atom_literal(shape_.atom(v, vertex)) ^ (~in >> v & 1));
    }
    return consistent;
  }

  bool assume_parent(const Rows& rows) {
    bool consistent = state_->reset();
    for (int v = shape_.side; v < k_; ++v)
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

  DemandFinder finder_;
  Reporter reporter_;
  Observer* observer_ = nullptr;
  Ints atoms_;
  Order aut_;
};

}  // namespace classify

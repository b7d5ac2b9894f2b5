// Canonical augmentation of a relation between two sets: one is there from the start, and the
// vertices of the other are added, each with its neighbours as one word.
#include "relation/vertex_step.hpp"

namespace classify {
namespace {

struct SidePlan {
  RelationShape shape;
  u64 degrees;
  PatternTree patterns{shape.forbidden};
};

class SideExpander : public VertexStep {
 public:
  SideExpander(const SidePlan& plan, Meter& meter)
      : VertexStep(plan.shape, plan.patterns, meter), degrees_(plan.degrees) {}

  void expand(const Node& node, const Portion& portion, Observer& observer) override {
    if (portion.slice > 0 || !begin(node, observer)) return;
    const u64 listed = observer.completions;
    u64 forced = 0, open = bits_below(shape_.side);
    for (int v = 0; state_ && v < shape_.side; ++v) {
      const int value = state_->value_of(shape_.atom(k_, v));
      forced |= u64(value > 0) << v, open ^= u64(value != 0) << v;
    }
    // The parent test wants the least degree of its side, and changes no other degree there.
    for (degree_ = count_bits(forced); degree_ <= test_.least_degree(); ++degree_) {
      if (degrees_ >> degree_ & 1) choose(forced, open, degree_ - count_bits(forced));
    }
    observer.sampled_completions += static_cast<double>(observer.completions - listed);
  }

 private:
  // Passing over a vertex passes over its later twins too, since exchanging the two would give an
  // isomorphic child.
  void choose(u64 chosen, u64 open, int missing) {
    if (missing == 0) return consider(chosen, chosen, degree_);
    while (count_bits(open) >= missing) {
      const int v = pop_lowest(open);
      meter_.add(8);
      choose(chosen | bit(v), open, missing - 1);
      open &= ~test_.twins_of(v);
    }
  }

  const u64 degrees_;
  int degree_ = 0;
};

}  // namespace

std::shared_ptr<Strategy> grow_side(RelationShape shape, u64 degrees) {
  assert(0 < shape.side && shape.side < shape.n && shape.kind == RelationKind::kGraph);
  return strategy_on_rows<SideExpander>(SidePlan{std::move(shape), degrees}, 0);
}

}  // namespace classify

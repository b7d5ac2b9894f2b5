// A group as the labeller finds it: generators and an order, and a stabilizer chain on demand.
#pragma once

#include "base/meter.hpp"
#include "group/chain.hpp"

namespace classify {

class Group {
 public:
  void assign(const Permutations& generators, const Order& order) {
    generators_ = generators, order_ = order;
    chain_.reset();
  }

  const Permutations& generators() const { return generators_; }
  const Order& order() const { return order_; }

  // The element that takes a structure to its canonical image under this group. `label` is its
  // canonical labelling under a larger group, with marks that only this one keeps.
  Permutation canonizing_element(IntSpan label, Meter& meter) {
    assert(!generators_.empty());
    const int degree = size_of(generators_[0]);
    if (!chain_) {
      chain_.emplace(generators_, identity(degree), &order_);
      u64 cosets = 0;
      for (const Chain::Level& level : chain_->levels()) cosets += level.orbit.size();
      meter.add((150 + 6 * cosets) * (degree + 20));
    }
    meter.add(3 * degree * chain_->levels().size());
    return chain_->sorting_element(label);
  }

 private:
  Permutations generators_;
  Order order_;
  std::optional<Chain> chain_;
};

}  // namespace classify

// Looks for values of the `exists` unknowns. On a finished object the late constraints count too.
#pragma once

#include "solve/propagator.hpp"

namespace classify {

class WitnessSearch final : public Pruner {
 public:
  explicit WitnessSearch(Patience patience) : patience_(patience) {}

  bool check(Propagator& state, Progress progress) override {
    return finds(state, progress, nullptr);
  }
  bool propagates() const override { return false; }

  // On a partial object, false only if a short search shows that every witness ends in a conflict.
  bool finds(Propagator& state, Progress progress, Ints* witness);

 private:
  bool search(Propagator& state, Ints* witness);

  Patience patience_;
  i64 decisions_left_ = 0;
};

}  // namespace classify

// Lists all the further rows of a seed at once, by a clique search on the candidates.
#pragma once

#include "enumerate/cliques.hpp"
#include "enumerate/row_enumerator.hpp"

namespace classify {

class RowCompletions final : public RowEnumerator {
 public:
  RowCompletions(const RowShape& shape, Propagator& state, Canonizer& canonizer, Meter& meter)
      : RowEnumerator(shape, state, canonizer, meter) {}

  // Only the candidates that are `useful` are tried. That must not change under the seed's group.
  void begin(const Matrix& seed, const Matrix& candidates, const std::function<bool(Row)>& useful);

  void list(const Portion& portion, Observer& observer, const Found& found) override;
  bool list_again(const Portion& portion, Observer& observer, const Found& found) override;
  Validation validation() const override { return Validation::kLast; }

  Share share() override;
  Standing standing(std::optional<Order>&) override {
    return group_->is_trivial() ? Standing::kRepresentative : Standing::kUndecided;
  }
  bool descends_to_itself(const Permutation& element) override;

 private:
  // Leaves the rows in the state.
  bool check() override;

  Matrix candidates_;
  Matrix assumed_;  // the rows that the state is known to hold
  Ints marks_;      // of the state: before the first of those, and after each
  std::optional<RowGroup> group_;
  CliqueVisitor visitor_;
};

}  // namespace classify

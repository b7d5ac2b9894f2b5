// Lists one more row for a seed: the first candidate of each orbit of the seed's group, since the
// others give isomorphic children. All pieces are alike, so the next one stands for any.
#pragma once

#include "enumerate/row_enumerator.hpp"

namespace classify {

class NextRows final : public RowEnumerator {
 public:
  NextRows(const RowShape& shape, Propagator& state, Canonizer& canonizer, Meter& meter)
      : RowEnumerator(shape, state, canonizer, meter) {}

  // The state holds the seed.
  void begin(const Matrix& seed, const Matrix& candidates) {
    const Ints least = begin_with(seed).orbits(candidates);
    Ints number(least.size());
    orbits_.clear();
    for (int i = 0; i < size_of(least); ++i) {
      if (least[i] == i) number[i] = size_of(orbits_), orbits_.emplace_back(candidates[i], 0);
      ++orbits_[number[least[i]]].second;
    }
    rows_.push_back(0);
  }

  void list(const Portion& portion, Observer& observer, const Found& found) override {
    constexpr double kFewestSampled = 4;
    int stride = portion.slices, start = portion.slice;
    if (portion.is_sample()) {
      const double longest = std::max(1.0, size_of(orbits_) / kFewestSampled);
      stride = static_cast<int>(std::clamp(portion.cut, 1.0, longest));
      start = Random(portion.seed).below(stride);
    }
    weight_ = portion.is_sample() ? stride : 1;
    const Extrapolation sampled(observer, meter_, weight_);
    for (int i = start; i < size_of(orbits_); i += stride) {
      std::tie(rows_.back(), orbit_size_) = orbits_[i];
      present(found);
    }
  }

  // Exchanging equal fields of the row is an automorphism too.
  Share share() override { return {{orbit_size_}, {shape_.own_symmetries(rows_.back())}}; }
  Standing standing(std::optional<Order>&) override { return Standing::kRepresentative; }

 private:
  bool check() override {
    const int before = state_.mark();
    const bool valid = assume_rows(shape_, std::span(rows_).last(1), seed_height_, state_) &&
                       state_.passes_checks(Progress::kPartial);
    state_.undo(before);
    return valid;
  }

  std::vector<std::pair<Row, u64>> orbits_;  // the first row, and how many there are
  u64 orbit_size_ = 0;
};

}  // namespace classify

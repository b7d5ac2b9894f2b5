#include "enumerate/row_completions.hpp"

#include "enumerate/descent.hpp"

namespace classify {

void RowCompletions::begin(const Matrix& seed, const Matrix& candidates,
                           const std::function<bool(Row)>& useful) {
  group_.emplace(begin_with(seed));
  const Ints least = group_->orbits(candidates);
  std::vector<char> is_kept;
  candidates_.clear();
  for (int i = 0; i < size_of(candidates); ++i) {
    is_kept.push_back(least[i] < i ? is_kept[least[i]] : useful(candidates[i]));
    if (is_kept[i]) candidates_.push_back(candidates[i]);
  }
}

void RowCompletions::list(const Portion& portion, Observer& observer, const Found& found) {
  const Matrix seed(rows_.begin(), rows_.begin() + seed_height_);
  assumed_.clear(), marks_.clear();
  visitor_.found = [&] {
    rows_.resize(seed_height_);
    rows_.insert(rows_.end(), visitor_.chosen.begin(), visitor_.chosen.end());
    weight_ = visitor_.weight;
    present(found);
  };
  if (shape_.width() <= 64)
    return Cliques<u64>(shape_, visitor_, observer, meter_)
        .list(seed, candidates_, *group_, portion);
  Cliques<Row>(shape_, visitor_, observer, meter_).list(seed, candidates_, *group_, portion);
}

// Consecutive completions share most of their rows, so only the rest is redone.
bool RowCompletions::check() {
  if (marks_.empty()) {
    if (!state_.reset()) return false;
    marks_.push_back(state_.mark());
  }
  const auto differing = std::mismatch(assumed_.begin(), assumed_.end(), rows_.begin()).first;
  assumed_.erase(differing, assumed_.end());
  marks_.resize(assumed_.size() + 1);
  state_.undo(marks_.back());
  for (int row = size_of(assumed_); row < size_of(rows_); ++row) {
    if (!assume_rows(shape_, std::span(rows_).subspan(row, 1), row, state_)) return false;
    assumed_.push_back(rows_[row]), marks_.push_back(state_.mark());
  }
  return true;
}

bool RowCompletions::list_again(const Portion& portion, Observer& observer, const Found& found) {
  // Slices divide the tree, so they must keep its order.
  if (portion.slices == 1) std::reverse(candidates_.begin(), candidates_.end());
  list(portion, observer, found);
  return true;
}

Share RowCompletions::share() {
  Share share;
  const Matrix& chosen = visitor_.chosen;
  // A row stands for its orbit O, so a completion with m different rows in O is one of |O| / m.
  for (size_t i = 0; i < visitor_.choices.size(); ++i) {
    const Matrix& orbit = visitor_.choices[i].orbit;
    const std::set<Row> later(chosen.begin() + i, chosen.end());
    share.above.push_back(orbit.size());
    share.below.push_back(std::count_if(later.begin(), later.end(), [&](Row row) {
      return std::binary_search(orbit.begin(), orbit.end(), row);
    }));
  }
  // Exchanging equal rows, or equal fields of one row, is an automorphism too.
  for (auto row = chosen.begin(); row != chosen.end(); ++row) {
    if (const u64 before = std::count(chosen.begin(), row, *row)) share.below.push_back(before + 1);
    if (const u64 own = shape_.own_symmetries(*row); own > 1) share.below.push_back(own);
  }
  return share;
}

bool RowCompletions::descends_to_itself(const Permutation& element) {
  auto act = [&](Row row, const Permutation& permutation) {
    return group_->image(row, permutation);
  };
  const Permutation on_positions = group_->action(element);
  Matrix images;
  for (const Row row : visitor_.chosen) images.push_back(act(row, on_positions));
  auto precedes = [&](int i, int j) { return images[i] < images[j]; };
  for (size_t i = 0; i < visitor_.choices.size(); ++i) {
    CliqueVisitor::Choice& choice = visitor_.choices[i];
    if (choice.orbit.size() == 1) continue;
    if (!choice.tree) choice.tree = choice.group->tree_of(visitor_.chosen[i]);
    meter_.add(images.size() * (20 + shape_.width()));
    if (!descend(images, *choice.tree, shape_.width(), act, precedes)) return false;
  }
  return std::is_permutation(images.begin(), images.end(), visitor_.chosen.begin());
}

}  // namespace classify

// Where a solution that branching lists stands in its orbit.
#include "enumerate/branching.hpp"
#include "enumerate/descent.hpp"

namespace classify {
namespace {

bool stands_for_others(const Decision& decision) {
  return decision.is_true && decision.orbit.size() > 1;
}

}  // namespace

void Branching::mark_solution() {
  chosen_.assign(group_.open().size(), 0);
  for (size_t i = settled_; i < atoms_.size(); ++i) chosen_[group_.position(atoms_[i])] = 1;
}

// Where the atom stands for an orbit O, a solution with m atoms in O is one of |O| / m images.
Share Branching::share() {
  Share share;
  if (path_.empty()) return share;
  mark_solution();
  for (const Decision& decision : path_) {
    if (!stands_for_others(decision)) continue;
    share.above.push_back(decision.orbit.size());
    share.below.push_back(std::count_if(decision.orbit.begin(), decision.orbit.end(),
                                        [&](int position) { return chosen_[position]; }));
  }
  return share;
}

Standing Branching::standing(std::optional<Order>& stabilizer) {
  if (!prunes_ && !group_.is_listed()) return Standing::kUndecided;
  if (!prunes_) return is_first_in_list(stabilizer) ? Standing::kRepresentative : Standing::kImage;
  if (!least_image_.check(state_, Progress::kFinished)) return Standing::kImage;
  stabilizer = least_image_.stabilizer(parent_group_.order());
  return Standing::kRepresentative;
}

// Solutions are ordered as the tree orders them: by the decisions on this path, true first, and
// then by position. The first of each orbit is never cut off by orbital branching.
bool Branching::is_first_in_list(std::optional<Order>& stabilizer) {
  const int count = group_.element_count(), degree = size_of(group_.open());
  const int decisions = size_of(path_);
  if (count > 1) mark_solution();
  int fixing = 1;
  u64 work = 0;
  bool is_first = true;
  for (int number = 1; is_first && number < count; ++number) {
    const int* images = group_.element(number);
    int difference = 0, i = 0;
    for (; !difference && i < decisions + degree; ++i) {
      const int position = i < decisions ? path_[i].position : i - decisions;
      difference = chosen_[images[position]] - chosen_[position];
    }
    work += i + 5;
    fixing += !difference;
    is_first = difference <= 0;
  }
  meter_.add(work + 30 * (count > 1));
  if (!is_first) return false;
  stabilizer = parent_group_.order();
  if (count > fixing) stabilizer->divide(count / fixing);
  return true;
}

// The descent moves the best atom by these invariants to each decision's place. So a solution with
// a better one elsewhere in that orbit is not the representative, and needs no labelling.
double Branching::thin_out() {
  if (!thins()) return 1;
  if (!invariants_) invariants_.emplace(space_, meter_);
  invariants_->load(atoms_);
  mark_solution();
  double factor = 1;
  Ints tied;
  auto leads_by = [&](auto score) {
    if (tied.size() == 1) return true;
    const u64 own = score(tied[0]);
    size_t kept = 1;
    for (const int atom : IntSpan(tied).subspan(1)) {
      const u64 theirs = score(atom);
      if (theirs > own) return false;
      if (theirs == own) tied[kept++] = atom;
    }
    factor *= double(tied.size()) / double(kept);
    tied.resize(kept);
    return true;
  };
  for (const Decision& decision : path_) {
    if (!stands_for_others(decision)) continue;
    tied.clear();
    for (const int position : decision.orbit) {
      if (chosen_[position]) tied.push_back(group_.open()[position]);
    }
    meter_.add(decision.orbit.size() + 10);
    if (!leads_by([&](int atom) { return invariants_->coarse(atom); }) ||
        !leads_by([&](int atom) { return invariants_->fine(atom); })) {
      return 0;
    }
  }
  return factor;
}

bool Branching::descends_to_itself(const Permutation& element) {
  const IntSpan own = IntSpan(atoms_).subspan(settled_);
  auto act = [&](int position, IntSpan permutation) { return group_.image(position, permutation); };
  Ints images;
  for (const int atom : own) images.push_back(act(group_.position(atom), element));
  // An image has the invariants of the atom that it came from, and thin_out has loaded those.
  auto precedes = [&](int i, int j) {
    if (!thins()) return images[i] < images[j];
    if (const u64 a = invariants_->coarse(own[i]), b = invariants_->coarse(own[j]); a != b)
      return a > b;
    if (const u64 a = invariants_->fine(own[i]), b = invariants_->fine(own[j]); a != b)
      return a > b;
    return images[i] < images[j];
  };
  for (Decision& decision : path_) {
    if (!stands_for_others(decision)) continue;
    meter_.add(30 * own.size() + 4 * element.size());
    if (!descend(images, group_.tree_of(decision), size_of(element), act, precedes)) return false;
  }
  mark_solution();
  return std::all_of(images.begin(), images.end(), [&](int position) { return chosen_[position]; });
}

}  // namespace classify

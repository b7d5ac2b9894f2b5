#include "prune/least_image.hpp"

namespace classify {

// A group that can be listed stays within this budget.
LeastImage::LeastImage(ParentGroup& group, Path& path, Meter& meter)
    : LeastOnPath({.room = 1 << 20, .work = 1000000}, meter), group_(group), path_(path) {}

void LeastImage::begin(const Permutations& cosets) {
  cosets_ = &cosets;
  restart(1 + size_of(cosets));
}

inline int LeastImage::image(Rival rival, const Decision& decision, int choice) {
  int position = choice ? decision.orbit[choice] : decision.position;
  for (int number = rival.element; number; number = elements_[number].rest) {
    position = group_.image(path_[elements_[number].decision], elements_[number].choice, position);
    meter_.add_quietly(4);
  }
  const int atom = group_.open()[position];
  return atom_literal(rival.coset ? (*cosets_)[rival.coset - 1][atom] : atom);
}

inline void LeastImage::store(int number, Rival rival, const Decision& decision, int choice) {
  if (number >= size_of(elements_)) elements_.resize(2 * number);
  elements_[number] = {static_cast<int>(&decision - path_.data()), choice, rival.element};
}

// The order of the trail depends on what was undone before, and which rivals the budget lets go
// must not.
bool LeastImage::wake_rivals() {
  const IntSpan trail = state_->trail();
  arrived_.clear();
  for (const int literal : trail.subspan(std::exchange(at_.facts, size_of(trail)))) {
    if (is_awaited(literal)) arrived_.push_back(literal);
  }
  std::sort(arrived_.begin(), arrived_.end());
  return std::all_of(arrived_.begin(), arrived_.end(), [&](int literal) { return wake(literal); });
}

bool LeastImage::propagate(Propagator& state) {
  state_ = &state;
  const bool is_first = follow_path() && wake_rivals();
  pay();
  return is_first;
}

bool LeastImage::check(Propagator& state, Progress progress) {
  if (progress == Progress::kPartial) return true;
  if (!propagate(state)) return false;
  if (at_.is_complete) return true;
  solution_.clear();
  for (const int atom : group_.open()) {
    if (state.value_of(atom) > 0) solution_.push_back(atom);
  }
  const bool is_first = walk_afresh(!group_.is_listed()).has_value();
  pay();
  return is_first;
}

std::optional<Order> LeastImage::stabilizer(const Order& parent) const {
  if (!at_.is_complete) return std::nullopt;
  Order order = parent;
  const auto& rivals = tied();
  order.multiply(
      std::count_if(rivals.begin(), rivals.end(), [](const Rival& own) { return own.coset == 0; }));
  for (const Decision& decision : path_) {
    if (decision.is_true && choices(decision) > 1) order.divide(choices(decision));
  }
  return order;
}

const Permutations& LeastImage::automorphisms_fixing(Rival rival, int number) {
  Ints matched;
  for (const Decision& decision : std::span(path_).first(number)) {
    if (decision.is_true) matched.push_back(atom_of(image(rival, decision, 0)));
  }
  return group_.automorphisms(solution_, matched);
}

Ints LeastImage::target(Rival rival, const Decision& decision, int choice) {
  return {atom_of(image(rival, decision, choice))};
}

Ints LeastImage::moved(const Ints& atom, const Permutation& automorphism) const {
  return {group_.symmetry().image(atom[0], automorphism)};
}

}  // namespace classify

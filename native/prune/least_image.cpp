#include "prune/least_image.hpp"

#include <utility>

namespace classify {
namespace {

// Of the walk at one node. Past it, the solutions that are left get a walk of their own.
constexpr size_t kMostRivals = 12000;
constexpr i64 kMostSteps = 8 * kMostRivals;

}  // namespace

void LeastImage::begin(const Permutations& cosets) {
  cosets_ = &cosets;
  elements_.clear(), rivals_.clear();
  first_ = 0;
  is_complete_ = true;
  for (int element = 0; element <= size_of(cosets); ++element) {
    elements_.push_back({-1, -1, 0});
    rivals_.push_back({element, 0, -1, 0});
  }
}

void LeastImage::undo(const Mark& mark) {
  first_ = mark.first, is_complete_ = mark.is_complete;
  rivals_.resize(mark.rivals), elements_.resize(mark.elements);
}

// The atom whose value the image has at this position.
inline int LeastImage::image(int element, int position) const {
  for (; elements_[element].rest >= 0; element = elements_[element].rest)
    position = group_.image(path_[elements_[element].decision], elements_[element].place, position);
  const int atom = group_.open()[position];
  return element ? (*cosets_)[element - 1][atom] : atom;
}

inline int LeastImage::extended(int element, int decision, int place) {
  if (place == 0) return element;
  elements_.push_back({element, decision, place});
  return size_of(elements_) - 1;
}

inline void LeastImage::keep(const Rival& rival) {
  if (rivals_.size() - first_ < kMostRivals) return rivals_.push_back(rival);
  is_complete_ = false;
}

// False if an image is ahead. It is where it has an atom that the solution's path ruled out, since
// the stabilizer then takes that atom to the decision's own.
bool LeastImage::advance(int element, int tied, Propagator& state) {
  for (; tied < size_of(path_); ++tied) {
    const Decision& decision = path_[tied];
    const IntSpan orbit = decision.orbit.empty() ? IntSpan(&decision.position, 1) : decision.orbit;
    if ((steps_left_ -= size_of(orbit)) < 0) return is_complete_ = false, true;
    if (!decision.is_true) {
      for (const int position : orbit) {
        if (!state.enqueue(atom_literal(image(element, position)) ^ 1)) return false;
      }
      continue;
    }
    for (int place = size_of(orbit); place-- > 1;) {
      const int atom = image(element, orbit[place]), value = state.value_of(atom);
      if (value == 0) keep({element, tied, atom, place});
      if (value > 0 && !advance(extended(element, tied, place), tied + 1, state)) return false;
    }
    const int atom = image(element, decision.position), value = state.value_of(atom);
    if (value == 0) keep({element, tied, atom, 0});
    if (value <= 0) return true;
  }
  keep({element, tied, -1, 0});
  return true;
}

bool LeastImage::propagate(Propagator& state) {
  const size_t begin = std::exchange(first_, rivals_.size()), end = first_;
  steps_left_ = kMostSteps;
  bool is_first = true;
  for (size_t i = begin; is_first && i < end; ++i) {
    const Rival rival = rivals_[i];
    if (rival.awaited < 0) {
      is_first = advance(rival.element, rival.tied, state);
    } else if (const int value = state.value_of(rival.awaited); value > 0) {
      is_first = advance(extended(rival.element, rival.tied, rival.place), rival.tied + 1, state);
    } else if (value == 0) {
      keep(rival);
    }
  }
  meter_.add(4 * (end - begin) + 10 * (kMostSteps - std::max<i64>(steps_left_, 0)));
  return is_first;
}

bool LeastImage::check(Propagator& state, Progress progress) {
  if (progress == Progress::kPartial) return true;
  if (!propagate(state)) return false;
  if (is_complete_) return true;
  solution_.clear(), matched_.clear();
  for (const int atom : group_.open()) {
    if (state.value_of(atom) > 0) solution_.push_back(atom);
  }
  for (int element = 0; element <= size_of(*cosets_); ++element) {
    if (has_earlier_image(element, 0, state, !group_.is_listed())) return false;
  }
  return true;
}

// A coset that ties on every decision keeps the solution, since the decisions force the rest.
std::optional<Order> LeastImage::stabilizer(const Order& parent) const {
  if (!is_complete_) return std::nullopt;
  Order order = parent;
  order.multiply(std::count_if(rivals_.begin() + first_, rivals_.end(), [&](const Rival& rival) {
    assert(rival.awaited < 0 && rival.tied == size_of(path_));
    int element = rival.element;
    while (elements_[element].rest >= 0) element = elements_[element].rest;
    return element == 0;
  }));
  for (const Decision& decision : path_) {
    if (decision.is_true && decision.orbit.size() > 1) order.divide(decision.orbit.size());
  }
  return order;
}

// The same walk, depth first and with no budget.
bool LeastImage::has_earlier_image(int element, int tied, const Propagator& state,
                                   bool has_automorphisms) {
  if (tied == size_of(path_)) return false;
  const Decision& decision = path_[tied];
  const IntSpan orbit = decision.orbit.empty() ? IntSpan(&decision.position, 1) : decision.orbit;
  std::vector<std::pair<int, int>> options;  // (atom, place)
  for (int place = 0; place < size_of(orbit); ++place) {
    const int atom = image(element, orbit[place]);
    if (state.value_of(atom) > 0) options.emplace_back(atom, place);
  }
  meter_.add(30 + 10 * orbit.size());
  if (!decision.is_true)
    return !options.empty() || has_earlier_image(element, tied + 1, state, has_automorphisms);
  if (has_automorphisms && options.size() > 1) has_automorphisms = drop_equivalent(options);
  const size_t known = elements_.size();
  for (const auto& [atom, place] : options) {
    matched_.push_back(atom);
    const bool found =
        has_earlier_image(extended(element, tied, place), tied + 1, state, has_automorphisms);
    matched_.pop_back();
    elements_.resize(known);
    if (found) return true;
  }
  return false;
}

// An automorphism of the solution that fixes the atoms matched so far takes the images of one
// option to those of another, so one of each orbit is enough. False if there is no such
// automorphism.
bool LeastImage::drop_equivalent(std::vector<std::pair<int, int>>& options) {
  const Permutations& generators = group_.automorphisms(solution_, matched_);
  std::sort(options.begin(), options.end());
  Orbits orbits(size_of(options));
  for (const Permutation& generator : generators) {
    for (int i = 0; i < size_of(options); ++i) {
      const int image = group_.symmetry().image(options[i].first, generator);
      const auto place = std::lower_bound(options.begin(), options.end(), std::pair(image, 0));
      assert(place != options.end() && place->first == image);
      orbits.join(i, static_cast<int>(place - options.begin()));
    }
  }
  size_t kept = 0;
  for (int i = 0; i < size_of(options); ++i) {
    if (orbits.least(i) == i) options[kept++] = options[i];
  }
  options.resize(kept);
  return !generators.empty();
}

}  // namespace classify

#include "prune/least_in_order.hpp"

#include <utility>

namespace classify {

LeastInOrder::LeastInOrder(AtomOrder order, u64 held, Meter& meter)
    : order_(std::move(order)),
      degree_(order_.symmetry->points()),
      held_(held),
      meter_(meter),
      stabilizers_(*order_.symmetry),
      facts_at_(degree_) {
  for (const int number : order_.numbers) {
    for (u64 points = order_.orbits->placed.at(number).support; points;)
      facts_at_[pop_lowest(points)].push_back(number);
  }
}

inline int LeastInOrder::image(const PlacedFact& fact, const u8* element) const {
  int entry = fact.first;
  for (int i = 0; i < fact.size; ++i) entry += fact.steps[i] * element[fact.points[i]];
  return order_.orbits->entries[coset_][entry];
}

void LeastInOrder::find_cells() {
  if (!group_->free_orbits.empty()) {
    std::copy(group_->free_orbits.begin(), group_->free_orbits.end(), cell_of_.begin());
    group_ = nullptr;
  }
}

// Whether the next atoms are this one with each point of the cell in turn.
bool LeastInOrder::is_run(const PlacedFact& fact, u64 cell) const {
  const int first = lowest_bit(cell);
  if ((fact.support & cell) != bit(first) || planned_ + count_bits(cell) > order_.numbers.size())
    return false;
  const auto place = std::find(fact.points.begin(), fact.points.end(), first) - fact.points.begin();
  int entry = fact.first;
  for (int i = 0; i < fact.size; ++i) entry += fact.steps[i] * fact.points[i];
  for (size_t at = planned_; cell; ++at) {
    const int moved = entry + fact.steps[place] * (pop_lowest(cell) - first);
    if (order_.orbits->entries[0][moved] != order_.orbits->images[0][order_.numbers[at]])
      return false;
  }
  return true;
}

void LeastInOrder::add_step() {
  using enum Step::Kind;
  const PlacedFact& fact = order_.orbits->placed[order_.numbers[planned_]];
  work_ += 20;
  u64 loose = group_ ? fact.support & ~group_->fixed : 0;
  for (u64 points = group_ ? 0 : fact.support; points; points &= points - 1) {
    if (const u64 cell = cell_of_[lowest_bit(points)]; cell & (cell - 1)) loose |= points & -points;
  }
  if (!loose) {
    ++planned_;
    return steps_.push_back({.kind = kAtom, .fact = &fact, .leads = !trails(fact.fact)});
  }
  const u64 point = loose & -loose;
  if (group_) {
    steps_.push_back({.kind = kCoset, .choices = &stabilizers_.transversal(*group_, point)});
    group_ = steps_.back().choices->subgroup;
    return find_cells();
  }
  Step step{.kind = kPoint, .fact = &fact, .cell = cell_of_[lowest_bit(loose)], .part = point};
  if (loose == point && is_run(fact, step.cell)) {
    step.kind = kCell, step.part = 0;
    bool has_trailed = false;
    for (u64 points = step.cell; points; points &= points - 1) {
      const bool own = trails(order_.orbits->images[0][order_.numbers[planned_++]]);
      step.is_last |= has_trailed && !own;
      has_trailed |= own;
      if (!has_trailed) step.part |= points & -points;
    }
  }
  for (u64 points = step.cell; points; points &= points - 1)
    cell_of_[lowest_bit(points)] = step.part & points & -points ? step.part : step.cell ^ step.part;
  steps_.push_back(step);
}

// Most elements fail early, so the later steps are made only when one gets there.
inline bool LeastInOrder::has_step(size_t number) {
  if (number == steps_.size() && planned_ < order_.numbers.size()) add_step();
  return number < steps_.size();
}

// Of these points of the cell's image, those with which the step's atom leads.
inline u64 LeastInOrder::leading_images(const Step& step, u64 points) const {
  const PlacedFact& fact = *step.fact;
  int entry = fact.first, stride = 0;
  for (int i = 0; i < fact.size; ++i) {
    const bool is_loose = step.cell >> fact.points[i] & 1;
    entry += is_loose ? 0 : fact.steps[i] * element_[fact.points[i]];
    stride += is_loose ? fact.steps[i] : 0;
  }
  const int* literals = order_.orbits->entries[coset_].data();
  u64 found = 0;
  while (points) {
    const int point = pop_lowest(points);
    found |= u64{leads(literals[entry + stride * point])} << point;
  }
  return found;
}

// Takes the part to these images, and the rest of the cell to the rest of its image. The cell's
// image as a whole stays, so nothing has to be undone.
inline void LeastInOrder::split(u64 cell, u64 part, u64 images) {
  u64 others = 0;
  for (u64 points = cell; points;) others |= bit(element_[pop_lowest(points)]);
  others &= ~images;
  while (cell) {
    const int point = pop_lowest(cell);
    element_[point] = static_cast<u8>(pop_lowest(part >> point & 1 ? images : others));
  }
}

LeastInOrder::Outcome LeastInOrder::walk(size_t number, bool is_first) {
  for (; has_step(number); ++number) {
    const Step& step = steps_[number];
    if (step.kind == Step::Kind::kAtom) {
      work_ += 4;
      const int moved = image(*step.fact, element_.data());
      if (leads(moved) == step.leads || moved == step.fact->fact) continue;
      return step.leads ? Outcome::kNothing : Outcome::kEarlier;
    }
    if (step.kind == Step::Kind::kCoset) return try_cosets(number, is_first);
    if (step.kind == Step::Kind::kPoint) return try_points(number, is_first);
    u64 points = 0;
    for (u64 own = step.cell; own;) points |= bit(element_[pop_lowest(own)]);
    u64 leading = leading_images(step, points);
    work_ += 10 + 4 * count_bits(points);
    const int surplus = count_bits(leading) - count_bits(step.part);
    if (surplus < 0 || (surplus == 0 && step.is_last)) return Outcome::kNothing;
    u64 part = step.part;
    for (int i = 0; i < surplus; ++i) part |= bit(lowest_bit(step.cell & ~part));
    split(step.cell, part, leading);
    if (surplus > 0) return Outcome::kEarlier;
  }
  return Outcome::kAutomorphism;
}

// Away from the identity's path, an element that ties throughout takes that path's subtree, which
// has been searched, to this one. On a partial object that is a guess, and costs only pruning.
LeastInOrder::Outcome LeastInOrder::try_cosets(size_t number, bool is_first) {
  const PointStabilizers::Transversal& choices = *steps_[number].choices;
  const auto before = element_;
  for (int choice = 0; choice < choices.size && patience_-- > 0; ++choice) {
    for (int point = 0; point < degree_; ++point)
      element_[point] = before[choices.elements[choice * degree_ + point]];
    meter_.add(std::exchange(work_, 0) + degree_);
    const Outcome outcome = walk(number + 1, is_first && choice == 0);
    if (outcome == Outcome::kEarlier || (outcome == Outcome::kAutomorphism && !is_first))
      return outcome;
  }
  return Outcome::kNothing;
}

LeastInOrder::Outcome LeastInOrder::try_points(size_t number, bool is_first) {
  const u64 cell = steps_[number].cell, point = steps_[number].part;
  u64 left = 0, tried = 0;
  for (u64 points = cell; points;) left |= bit(element_[pop_lowest(points)]);
  for (int chosen = is_first ? lowest_bit(point) : -1; left && patience_-- > 0; chosen = -1) {
    if (chosen < 0) chosen = lowest_bit(left);
    left ^= bit(chosen);
    // Exchanging twins keeps every value, so one of them stands for all.
    bool is_new = true;
    for (u64 others = tried; is_new && others;) is_new = !are_twins(chosen, pop_lowest(others));
    if (!is_new) continue;
    split(cell, point, bit(chosen));
    const u64 before = patience_;
    meter_.add(std::exchange(work_, 0) + 10 + 2 * count_bits(cell));
    const Outcome outcome = walk(number + 1, is_first && bit(chosen) == point);
    if (outcome == Outcome::kEarlier || (outcome == Outcome::kAutomorphism && !is_first))
      return outcome;
    if (before != u64(patience_)) tried |= bit(chosen);  // a shallow failure is cheaper to repeat
  }
  return Outcome::kNothing;
}

// For two points that the group can exchange on their own.
bool LeastInOrder::are_twins(int first, int second) {
  if (compared_[first] >> second & 1) return twins_[first] >> second & 1;
  std::array<u8, 64> exchange;
  std::iota(exchange.begin(), exchange.end(), u8{0});
  std::swap(exchange[first], exchange[second]);
  const Ints& numbers = facts_at_[first];
  const bool are = std::all_of(numbers.begin(), numbers.end(), [&](int number) {
    work_ += 5;
    const PlacedFact& fact = order_.orbits->placed[number];
    return values_[image(fact, exchange.data())] == values_[order_.orbits->images[coset_][number]];
  });
  compared_[first] |= bit(second), twins_[first] |= u64{are} << second;
  return are;
}

// It reads the element afresh, so a fault in the walk cannot give a wrong clause.
void LeastInOrder::write_clause() {
  clause_.clear();
  for (const int number : order_.numbers) {
    const PlacedFact& fact = order_.orbits->placed[number];
    const int own = fact.fact, moved = image(fact, element_.data());
    if (moved == own) continue;
    if (trails(own)) clause_.push_back(order_.leading(own));
    if (leads(moved)) clause_.push_back(order_.leading(moved) ^ 1);
    if (trails(own) && leads(moved)) {
      std::sort(clause_.begin(), clause_.end());
      clause_.erase(std::unique(clause_.begin(), clause_.end()), clause_.end());
      return;
    }
    if (!trails(own) && !leads(moved)) break;
  }
  throw std::logic_error("an earlier image was found that is none");
}

bool LeastInOrder::finds_earlier_image(const signed char* values, u64 patience) {
  values_ = values;
  patience_ = static_cast<i64>(patience);
  steps_.clear();
  planned_ = 0;
  group_ = &stabilizers_.fixing(held_);
  find_cells();
  bool is_found = false;
  for (coset_ = 0; coset_ < size_of(order_.orbits->entries); ++coset_) {
    std::iota(element_.begin(), element_.end(), u8{0});
    twins_.fill(0), compared_.fill(0);
    if ((is_found = walk(0, coset_ == 0) == Outcome::kEarlier)) break;
  }
  if (is_found) write_clause();
  meter_.add(std::exchange(work_, 0) + 200);
  return is_found;
}

}  // namespace classify

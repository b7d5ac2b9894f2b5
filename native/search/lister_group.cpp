// The parent's group as it acts on a step's open atoms, and orbit rejection.
#include <utility>

#include "group/stabilizer.hpp"
#include "search/lister.hpp"

namespace classify {

Permutations Lister::restricted(const Permutations& generators) {
  Permutations result;
  for (const Permutation& generator : generators) {
    Permutation images(open_.size());
    for (size_t i = 0; i < open_.size(); ++i) {
      const int image = space_.symmetry->image(open_[i], generator);
      images[i] = position_[image];
      if (images[i] >= size_of(open_) || open_[images[i]] != image) {
        throw std::logic_error("propagation does not commute with the group");
      }
    }
    if (!is_identity(images)) result.push_back(std::move(images));
  }
  meter_.add(25 * generators.size() * open_.size());
  return result;
}

bool Lister::list_elements(const Permutations& generators, size_t limit) {
  const size_t degree = open_.size();
  elements_ = identity(size_of(open_));
  std::unordered_multimap<u64, int> numbers;
  auto hash_of = [&](const int* images) {
    u64 hash = 0;
    for (size_t i = 0; i < degree; ++i)
      hash += static_cast<u32>(images[i] * 0x9e3779b1u >> 7) * u64(2 * i + 1);
    return hash;
  };
  numbers.emplace(hash_of(element(0)), 0);
  Permutation product(degree);
  for (size_t known = 0; known < numbers.size(); ++known) {
    for (const Permutation& generator : generators) {
      for (size_t i = 0; i < degree; ++i) product[i] = generator[elements_[known * degree + i]];
      const u64 hash = hash_of(product.data());
      const auto [begin, end] = numbers.equal_range(hash);
      if (std::any_of(begin, end, [&](const auto& entry) {
            return std::equal(product.begin(), product.end(), element(entry.second));
          })) {
        continue;
      }
      if (numbers.size() >= limit) return false;
      numbers.emplace(hash, size_of(numbers));
      elements_.insert(elements_.end(), product.begin(), product.end());
    }
    meter_.add((2 * degree + 50) * generators.size());
  }
  element_count_ = size_of(numbers);
  return true;
}

Lister::Subgroup Lister::prepare_group() {
  needs_table_ = false;
  element_count_ = 1;
  reflections_.clear();
  group_order_ = request_->use_group ? parent_.order() : Order();
  if (group_order_.is(1)) return {};
  Permutations on_vertices = parent_.generators();  // the canonizer is used again below
  const Permutations generators = restricted(on_vertices);
  if (generators.empty()) return {};
  const size_t limit = most_listed_elements(open_.size(), request_->region.finishes);
  bool may_fit = group_order_.is_word() && group_order_.word() <= limit;
  if (!may_fit) {  // most of the group may move only vertices that no open atom has
    std::vector<char> seen(space_.symmetry->vertices(), 0);
    Ints touched;
    for (const int atom : open_) {
      for (const Entry& entry : space_.symmetry->edges_of(atom)[0].entries) {
        if (!std::exchange(seen[entry.vertex], 1)) touched.push_back(entry.vertex);
      }
    }
    const double size = group_order_.log2() - parent_.pointwise_order(touched).log2();
    may_fit = size < std::log2(static_cast<double>(limit) + 0.5);
  }
  needs_table_ = !may_fit || !list_elements(generators, limit);
  if (needs_table_) {
    reflections_.find(*space_.symmetry, on_vertices, open_, position_, meter_);
    return {{}, std::move(on_vertices)};
  }
  return request_->skip_images ? Subgroup{identity(element_count_), {}} : Subgroup{};
}

Lister::Subgroup Lister::stabilizer(const Subgroup& group, int atom) {
  if (group.is_trivial()) return {};
  Subgroup smaller;
  const int position = position_[atom];
  if (!reflections_.empty()) {
    // Once the reflections alone give the whole orbit, the rest of the group is seldom worth its
    // cost.
    const size_t size = path_.back().orbit.size();
    const Subgroup twins{{}, {}, true};
    const bool suffice = group.is_reflections || (size > 1 && orbit(twins, atom).size() == size);
    reflections_.fix(position);
    if (suffice) return reflections_.any_left() ? twins : Subgroup{};
  }
  if (group.generators.empty()) {
    for (const int number : group.elements) {
      if (element(number)[position] == position) smaller.elements.push_back(number);
    }
    meter_.add(3 * group.elements.size() + 40);
    return smaller;
  }
  if (path_.back().orbit.size() == 1) return group;
  auto act = [&](int from, IntSpan generator) { return space_.symmetry->image(from, generator); };
  for (Permutation& generator : sample_stabilizer(group.generators, atom, act, meter_)) {
    const auto moved = std::find_if(open_.begin(), open_.end(), [&](int other) {
      return !state_.value_of(other) && space_.symmetry->image(other, generator) != other;
    });
    meter_.add(6 * (moved - open_.begin()));
    if (moved != open_.end()) smaller.generators.push_back(std::move(generator));
  }
  return smaller;
}

Ints Lister::orbit(const Subgroup& group, int atom) {
  Ints found{position_[atom]};
  if (group.is_trivial()) return found;
  chosen_.assign(open_.size(), 0);
  chosen_[found[0]] = 1;
  auto add = [&](int position) {
    if (!std::exchange(chosen_[position], 1)) found.push_back(position);
  };
  for (const int number : group.elements) add(element(number)[found[0]]);
  // Sampled generators may lack some exchanges of twins. A later level may go on with those alone,
  // and its group must lie within this one, so they always count.
  const bool has_twins = group.elements.empty() && !reflections_.empty();
  for (size_t i = 0; i < found.size(); ++i) {
    if (has_twins) reflections_.for_each_image(found[i], add);
    for (const Permutation& generator : group.generators)
      add(position_[space_.symmetry->image(open_[found[i]], generator)]);
  }
  meter_.add(3 * group.elements.size() + 30 * found.size() * group.generators.size() + 60);
  return found;
}

void Lister::mark_solution() {
  chosen_.assign(open_.size(), 0);
  for (size_t i = settled_; i < atoms_.size(); ++i) chosen_[position_[atoms_[i]]] = 1;
}

// Solutions are ordered as the tree orders them: by the decisions on this path, true first, and
// then by position. The first of each orbit is never cut off by orbital branching.
bool Lister::is_least(Order& stabilizer) {
  stabilizer = group_order_;
  if (element_count_ == 1) return true;
  mark_solution();
  const int degree = size_of(open_), decisions = size_of(path_);
  int fixing = 1;
  u64 work = 30;
  bool least = true;
  for (int number = 1; least && number < element_count_; ++number) {
    const int* images = element(number);
    int difference = 0, i = 0;
    for (; !difference && i < decisions + degree; ++i) {
      const int position = i < decisions ? path_[i].position : i - decisions;
      difference = chosen_[images[position]] - chosen_[position];
    }
    work += i + 5;
    fixing += !difference;
    least = difference <= 0;
  }
  meter_.add(work);
  if (least) stabilizer.divide(element_count_ / fixing);
  return least;
}

// The same comparison on a partial solution. Once an image is ahead on the path, it is ahead for
// every completion, and is_least would reject them all. Stacks the rivals that still tie.
bool Lister::outlasts_rivals(size_t& first_rival) {
  const size_t end = rivals_.size();
  const int decisions = size_of(path_);
  meter_.add(5 * (end - first_rival));
  for (size_t i = first_rival; i < end; ++i) {
    auto [number, tied] = rivals_[i];
    const int* images = element(number);
    int theirs = 0;
    for (; tied < decisions; ++tied) {
      const int position = path_[tied].position, image = open_[images[position]];
      if (state_.value_of(open_[position]) < 0) {
        if (!state_.enqueue(atom_literal(image) ^ 1)) return false;
      } else if ((theirs = state_.value_of(image)) <= 0) {
        break;
      }
    }
    if (theirs >= 0) rivals_.emplace_back(number, tied);
  }
  first_rival = end;
  return state_.propagate();
}

// Where the atom stands for an orbit O, a solution with m atoms in O is one of |O| / m images.
void Lister::share(Factors& above, Factors& below) {
  mark_solution();
  for (const Decision& decision : path_) {
    if (decision.orbit.size() < 2) continue;
    above.push_back(decision.orbit.size());
    below.push_back(std::count_if(decision.orbit.begin(), decision.orbit.end(),
                                  [&](int position) { return chosen_[position]; }));
  }
}

void Lister::list_choices(std::vector<Ints>& choices) {
  mark_solution();
  size_t count = 0;
  for (const Decision& decision : path_) {
    if (decision.orbit.size() < 2) continue;
    if (choices.size() == count) choices.emplace_back();
    Ints& atoms = choices[count++];
    atoms.clear();
    for (const int position : decision.orbit) {
      if (chosen_[position]) atoms.push_back(open_[position]);
    }
    meter_.add(decision.orbit.size() + 10);
  }
  choices.resize(count);
}

double Lister::share() {
  Factors above, below;
  share(above, below);
  double product = 1;
  for (size_t i = 0; i < above.size(); ++i) product *= double(above[i]) / double(below[i]);
  return product;
}

}  // namespace classify

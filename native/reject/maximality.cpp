#include "reject/maximality.hpp"

namespace classify {
namespace {

enum Outcome { kNothing, kEqual, kLarger };

}  // namespace

const MaximalityTest::Stabilizer& MaximalityTest::stabilizer(int depth) {
  if (depth < size_of(stabilizers_)) return *stabilizers_[depth];
  if (depth > 0) {
    const auto& above = stabilizers_[depth - 1]->generators;
    const int atom = target_[depth - 1];
    if (std::all_of(above.begin(), above.end(),
                    [&](const Permutation& g) { return g[atom] == atom; })) {
      return *stabilizers_.emplace_back(stabilizers_[depth - 1]);
    }
  }
  canonizer_.load({});
  for (int i = 0; i < depth; ++i) canonizer_.mark_atom(target_[i], i + 1);
  canonizer_.run();
  const int atoms = symmetry_.atoms();
  Stabilizer made{{}, Ints(atoms, -1), Ints(atoms, -1)};
  for (const Permutation& generator : canonizer_.generators()) {
    Permutation action = symmetry_.action(generator);
    if (is_identity(action)) continue;
    made.generators.push_back(inverse(action));  // generators 2i and 2i + 1 undo each other
    made.generators.push_back(std::move(action));
  }
  for (int first = 0; first < atoms; ++first) {
    if (made.least[first] >= 0) continue;
    made.least[first] = first;
    Ints queue{first};
    for (size_t i = 0; i < queue.size(); ++i) {
      for (int g = 0; g < size_of(made.generators); ++g) {
        const int image = made.generators[g][queue[i]];
        if (made.least[image] >= 0) continue;
        made.least[image] = first, made.step[image] = g ^ 1;
        queue.push_back(image);
      }
    }
  }
  meter_.add(atoms * (20 + 15 * made.generators.size()));
  return *stabilizers_.emplace_back(std::make_shared<Stabilizer>(std::move(made)));
}

bool MaximalityTest::has_larger_image(const Ints& sorted_atoms, const Ints& other) {
  const size_t shared =
      std::mismatch(target_.begin(), target_.end(), sorted_atoms.begin(), sorted_atoms.end())
          .first -
      target_.begin();
  stabilizers_.resize(std::min(stabilizers_.size(), shared + 1));
  target_ = sorted_atoms;
  rests_.resize(std::max(rests_.size(), target_.size() + 1));
  rests_[0] = other;
  return search(0, other == sorted_atoms) == kLarger;
}

// The images that start with the target's first `depth` atoms go on with rests_[depth], moved by
// the stabilizer of those atoms.
int MaximalityTest::search(int depth, bool on_identity) {
  Ints& rest = rests_[depth];
  if (rest.empty()) return kEqual;
  const Stabilizer& group = stabilizer(depth);
  const int wanted = target_[depth];
  meter_.add(2 * rest.size() + 15);
  bool can_tie = false;
  for (const int atom : rest) {
    if (group.least[atom] < wanted) return kLarger;
    can_tie |= group.least[atom] == wanted;
  }
  if (!can_tie) return kNothing;
  if (group.generators.empty()) {
    std::sort(rest.begin(), rest.end());
    const auto [own, other] =
        std::mismatch(rest.begin(), rest.end(), target_.begin() + depth, target_.end());
    if (other == target_.end()) return own == rest.end() ? kEqual : kNothing;
    return own == rest.end() || *own < *other ? kLarger : kNothing;
  }
  for (int i = 0; i < size_of(rest); ++i) {
    if (group.least[rest[i]] != wanted) continue;
    Ints& next = rests_[depth + 1];
    next.assign(rest.begin(), rest.begin() + i);
    next.insert(next.end(), rest.begin() + i + 1, rest.end());
    for (int atom = rest[i]; atom != wanted;) {
      const Permutation& step = group.generators[group.step[atom]];
      for (int& other : next) other = step[other];
      atom = step[atom];
      meter_.add_quietly(next.size() + 5);
    }
    const int outcome = search(depth + 1, on_identity && i == 0);
    // An equal image shows this whole branch to be a copy of the identity's, which is done.
    if (outcome == kLarger || (outcome == kEqual && !on_identity)) return outcome;
  }
  return on_identity ? kEqual : kNothing;
}

}  // namespace classify

#include "strategy/extension_sequence.hpp"

namespace classify {
namespace {

std::pair<Permutations, Order> group_of(const Symmetry& symmetry, IntSpan chosen, int anchor) {
  Meter meter;
  Canonizer canonizer(symmetry, meter);
  canonizer.load({});
  canonizer.mark_points(chosen, 1);
  if (anchor >= 0) canonizer.mark_atom(anchor, 1);
  canonizer.run();
  return {canonizer.generators(), canonizer.order()};
}

// The orbit of a set of points, written by whichever is smaller: the part of it that the group
// can move, or the points that could take their place.
std::optional<PointWays> ways_back_to(const Ints& kept, const Permutations& generators, int degree,
                                      size_t limit) {
  const Ints orbits = Orbits(degree, generators).labels();
  std::vector<char> is_kept(degree, 0), has_kept(degree, 0), has_other(degree, 0);
  for (const int point : kept) is_kept[point] = 1;
  for (int v = 0; v < degree; ++v) (is_kept[v] ? has_kept : has_other)[orbits[v]] = 1;
  PointWays ways;
  Ints parts[2];
  for (int v = 0; v < degree; ++v) {
    if (!has_kept[orbits[v]] || !has_other[orbits[v]]) continue;
    ways.points.push_back(v);
    parts[!is_kept[v]].push_back(v);
  }
  ways.are_forgotten = parts[1].size() <= parts[0].size();
  auto sets = orbit_of(parts[ways.are_forgotten], generators, image_of_set, limit);
  if (!sets) return std::nullopt;
  ways.sets = std::move(*sets);
  // In random order, a way that beats the own one turns up early.
  Random random;
  for (int i = size_of(ways.sets) - 1; i > 1; --i)
    std::swap(ways.sets[i], ways.sets[1 + random.below(i)]);
  return ways;
}

}  // namespace

ExtensionSequence::ExtensionSequence(std::shared_ptr<const Space> space, Ints scope, int anchor,
                                     Ints excluded, Ints held)
    : space_(std::move(space)), anchor_(anchor) {
  const Symmetry& symmetry = *space_->symmetry;
  if (!scope.empty()) in_scope_.assign(symmetry.points(), 0);
  for (const int point : scope) in_scope_.at(point) = 1;
  for (int atom = 0; atom < symmetry.atoms(); ++atom)
    points_of_.push_back(symmetry.points_of(atom));
  Level& root = levels_.emplace_back();
  root.decided.assign(symmetry.atoms(), 0);
  root.decided_atoms = std::move(excluded);
  if (anchor >= 0) {
    root.decided_atoms.push_back(anchor);
    anchor_orbit_.assign(symmetry.atoms(), 0);
    const auto orbit =
        orbit_of({anchor}, group_of(symmetry, {}, -1).first,
                 [&](const Ints& atoms, IntSpan g) { return symmetry.images(atoms, g); });
    for (const Ints& atoms : *orbit) anchor_orbit_[atoms[0]] = 1;
  }
  for (const int atom : root.decided_atoms) root.decided.at(atom) = 1;
  find_group(root);
  generators_ = root.generators, order_ = root.order;
  if (held.empty()) return;
  root.chosen = std::move(held);
  find_group(root);
}

void ExtensionSequence::find_group(Level& level) const {
  std::tie(level.generators, level.order) = group_of(*space_->symmetry, level.chosen, anchor_);
}

Permutations ExtensionSequence::stabilizer_with(const Ints& piece) const {
  Ints chosen = levels_.back().chosen;
  chosen.insert(chosen.end(), piece.begin(), piece.end());
  return group_of(*space_->symmetry, chosen, anchor_).first;
}

bool ExtensionSequence::add_level(const Ints& piece, size_t limit) {
  Level level;
  level.piece = piece;
  level.kept = level.chosen = levels_.back().chosen;
  level.chosen.insert(level.chosen.end(), piece.begin(), piece.end());
  std::vector<char> is_chosen(space_->symmetry->points(), 0);
  for (const int point : level.chosen) is_chosen.at(point) = 1;
  return push(std::move(level), limit, [&](int atom) {
    bool touches = false, inside = true;
    for (const int point : points_of_[atom]) {
      touches |= is_chosen[point] != 0;
      inside &= in_scope_.empty() || !in_scope_[point] || is_chosen[point];
    }
    return touches && inside;
  });
}

bool ExtensionSequence::add_derived_level(const Ints& piece, size_t limit) {
  auto is_among = [](const Ints& points) {
    return [&points](int p) { return std::find(points.begin(), points.end(), p) != points.end(); };
  };
  Ints kept = levels_.back().chosen;
  std::erase_if(kept, is_among(piece));
  assert(!kept.empty() && kept.size() + piece.size() == levels_.back().chosen.size());
  Level level;
  level.piece = piece;
  level.kept = level.chosen = kept;
  return push(std::move(level), limit, [&](int atom) {
    return std::all_of(kept.begin(), kept.end(), is_among(points_of_[atom]));
  });
}

bool ExtensionSequence::push(Level level, size_t limit,
                             const std::function<bool(int atom)>& is_decided) {
  const Symmetry& symmetry = *space_->symmetry;
  const Level& below = levels_.back();
  std::sort(level.piece.begin(), level.piece.end());
  find_group(level);
  auto ways = ways_back_to(below.chosen, level.generators, symmetry.vertices(), limit);
  if (!ways) return false;
  level.ways = std::move(*ways);

  level.pieces = {level.piece};
  level.to_piece = {identity(symmetry.vertices())};
  std::set<Ints> seen{level.piece};
  for (size_t i = 0; i < level.pieces.size(); ++i) {
    for (const Permutation& generator : below.generators) {
      Ints image = image_of_set(level.pieces[i], generator);
      if (!seen.insert(image).second) continue;
      level.pieces.push_back(std::move(image));
      level.to_piece.push_back(then(inverse(generator), level.to_piece[i]));
    }
    if (level.pieces.size() > limit) return false;
  }

  level.decided = below.decided;
  level.decided_atoms = below.decided_atoms;
  Ints new_atoms;
  for (int atom = 0; atom < symmetry.atoms(); ++atom) {
    if (level.decided[atom] || !is_decided(atom)) continue;
    level.decided[atom] = 1;
    level.decided_atoms.push_back(atom);
    new_atoms.push_back(atom);
  }
  level.region = Region(*space_->model, std::move(new_atoms), level.decided);
  level.region.finishes = false;  // the chosen points are still marked
  levels_.push_back(std::move(level));
  return true;
}

bool ExtensionSequence::prepare_finish(int number, size_t limit) {
  Level& level = levels_.at(number);
  if (level.rest) return true;
  const Symmetry& symmetry = *space_->symmetry;
  if (anchor_ >= 0) {
    // Only then does the anchor alone determine the seed.
    if (level.chosen.size() != points_of_[anchor_].size()) return false;
  } else {
    if (order_.log2() - level.order.log2() > std::log2(limit + 0.5)) return false;
    level.seeds = *ways_back_to(level.chosen, generators_, symmetry.vertices(), SIZE_MAX);
  }
  Ints rest;
  for (int atom = 0; atom < symmetry.atoms(); ++atom) {
    if (!level.decided[atom]) rest.push_back(atom);
  }
  level.rest = Region(*space_->model, std::move(rest), std::vector<char>(symmetry.atoms(), 1));
  return true;
}

}  // namespace classify

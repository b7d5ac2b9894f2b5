#include "reject/parent_test.hpp"

namespace classify {

// Keeps the rivals that tie with the own way on the sum of scores_; false if one beats it.
bool PointTest::narrow(bool from_all) {
  auto score_of = [&](int way) {
    u64 sum = 0;
    for (const int point : ways_->sets[way]) sum += scores_[point];
    return sum;
  };
  const u64 own = score_of(0);
  const int count = from_all ? size_of(ways_->sets) - 1 : size_of(rivals_);
  if (from_all) rivals_.resize(std::max(rivals_.size(), size_t(count)));
  int kept = 0;
  for (int i = 0; i < count; ++i) {
    const int way = from_all ? i + 1 : rivals_[i];
    const u64 score = score_of(way);
    meter_.add_quietly(2 + ways_->sets[0].size());
    if (score > own) return false;
    if (score == own) rivals_[kept++] = way;
  }
  rivals_.resize(kept);
  return true;
}

Verdict PointTest::screen(Enumerator& child) {
  rivals_.clear();
  if (ways_->sets.size() == 1) return Verdict::kUnique;
  const Ints& points = ways_->points;
  invariants_.load(child.atoms());
  scores_.resize(points.back() + 1);
  // Forget the points of least degree, so that parents keep as much as they can.
  for (const int p : points) {
    scores_[p] = ways_->are_forgotten ? (1 << 30) - invariants_.degree(p) : invariants_.degree(p);
  }
  if (!narrow(true)) return Verdict::kReject;
  if (!rivals_.empty() && invariants_.has_triples()) {
    for (const int p : points) scores_[p] = 0;
    for (int i = 0; i < size_of(points); ++i) {
      for (int j = 0; j < i; ++j) {
        const u64 hash = mix(invariants_.triples().cycles(points[i], points[j]));
        scores_[points[i]] += hash, scores_[points[j]] += hash;
      }
    }
    meter_.add(25 * points.size() * points.size());
    if (!narrow(false)) return Verdict::kReject;
  }
  return rivals_.empty() ? Verdict::kUnique : Verdict::kTie;
}

u64 PointTest::confirm(Canonizer& child) {
  child.start();
  if (!rivals_.empty()) {
    for (const int p : ways_->points) scores_[p] = child.colours()[p];
    if (!narrow(false)) return 0;
  }
  child.finish();
  if (rivals_.empty()) return 1;
  int best = 0;
  Ints least = image_of_set(ways_->sets[0], child.label());
  for (const int way : rivals_) {
    Ints labels = image_of_set(ways_->sets[way], child.label());
    if (labels < least) least = std::move(labels), best = way;
  }
  const auto orbit = *orbit_of(ways_->sets[0], child.generators(), image_of_set);
  meter_.add(60 * (rivals_.size() + 2 * orbit.size() * child.generators().size()));
  return std::find(orbit.begin(), orbit.end(), ways_->sets[best]) != orbit.end() ? orbit.size() : 0;
}

void AtomTest::use(Choice choice, IntSpan own, const std::vector<char>* eligible) {
  choice_ = choice;
  own_.assign(own.begin(), own.end());
  std::sort(own_.begin(), own_.end());
  eligible_ = eligible;
}

inline bool AtomTest::is_rival(int atom, IntSpan atoms) const {
  if (choice_ == Choice::kSubset) return !std::binary_search(own_.begin(), own_.end(), atom);
  if (atom == own_[0]) return false;
  return is_way_back(atom, atoms);
}

inline bool AtomTest::is_way_back(int atom, IntSpan atoms) const {
  assert(choice_ != Choice::kSubset);
  if (choice_ == Choice::kAnchor) return (*eligible_)[atom];
  const bool has_next_copy = atom + 1 < size_of(space_.layers) && space_.layers[atom + 1] > 0;
  return !has_next_copy || std::find(atoms.begin(), atoms.end(), atom + 1) == atoms.end();
}

// The own atoms must be the best. Keeps the worst of them and the rivals that tie with those.
template <class Score>
bool AtomTest::narrow(Score score) {
  if (rivals_.empty()) return true;
  scores_.clear();
  for (const int atom : contested_) scores_.push_back(score(atom));
  const u64 worst = *std::min_element(scores_.begin(), scores_.end());
  size_t kept = 0;
  for (const int atom : rivals_) {
    const u64 theirs = score(atom);
    if (theirs > worst) return false;
    if (theirs == worst) rivals_[kept++] = atom;
  }
  rivals_.resize(kept);
  kept = 0;
  for (size_t i = 0; i < scores_.size(); ++i) {
    if (scores_[i] == worst) contested_[kept++] = contested_[i];
  }
  contested_.resize(kept);
  return true;
}

Verdict AtomTest::screen(Enumerator& child) {
  const IntSpan atoms = child.atoms();
  if (choice_ == Choice::kLast) own_.assign(1, atoms.back());
  rivals_.clear();
  if (own_.empty()) return Verdict::kUnique;
  invariants_.load(atoms);
  if (choice_ == Choice::kAnchor) {  // most completions end here, after a few atoms
    const u64 own = invariants_.coarse(own_[0]);
    // The place of the last winner is tried first, since the next completion is much the same.
    if (winner_ < atoms.size() && (*eligible_)[atoms[winner_]] &&
        invariants_.coarse(atoms[winner_]) > own) {
      return Verdict::kReject;
    }
    for (size_t place = 0; place < atoms.size(); ++place) {
      if ((*eligible_)[atoms[place]] && invariants_.coarse(atoms[place]) > own) {
        winner_ = place;
        return Verdict::kReject;
      }
    }
    for (const int atom : atoms) {
      if (is_rival(atom, atoms) && invariants_.coarse(atom) == own) rivals_.push_back(atom);
    }
    contested_ = own_;
  } else {
    for (const int atom : atoms) {
      if (is_rival(atom, atoms)) rivals_.push_back(atom);
    }
    contested_ = own_;
    // First copies before second ones, so that the best atoms always form a sub-multiset.
    if (!narrow([&](int atom) { return ~static_cast<u64>(space_.layers[atom]); }) ||
        !narrow([&](int atom) { return invariants_.coarse(atom); })) {
      return Verdict::kReject;
    }
  }
  if (!narrow([&](int atom) { return invariants_.fine(atom); })) return Verdict::kReject;
  return rivals_.empty() ? Verdict::kUnique : Verdict::kTie;
}

u64 AtomTest::confirm(Canonizer& child) {
  const Symmetry& symmetry = *space_.symmetry;
  child.start();
  if (!narrow([&](int atom) {
        u64 sum = 0;
        for (const Edge& edge : symmetry.edges_of(atom)) {
          u64 seen = edge.colour;
          for (const Entry& e : edge.entries) seen += child.colours()[e.vertex] * role_key(e.role);
          sum += mix(seen);
        }
        return sum;
      })) {
    return 0;
  }
  child.finish();
  if (rivals_.empty()) return 1;
  std::vector<std::pair<Edge, int>> ranked;
  for (const Ints* atoms : {&contested_, &rivals_}) {
    for (const int atom : *atoms) {
      ranked.emplace_back(moved(symmetry.edges_of(atom)[0], child.label()), atom);
      for (const Edge& edge :
           symmetry.edges_of(atom).size() > 1 ? symmetry.edges_of(atom) : AtomEdges()) {
        ranked.back().first = std::min(ranked.back().first, moved(edge, child.label()));
      }
    }
  }
  std::sort(ranked.begin(), ranked.end());
  Ints best;
  for (size_t i = 0; i < contested_.size(); ++i) best.push_back(ranked[i].second);
  std::sort(best.begin(), best.end());
  const auto orbit = *orbit_of(contested_, child.generators(), [&](const Ints& atoms, IntSpan g) {
    meter_.add(150 + 40 * atoms.size());
    return symmetry.images(atoms, g);
  });
  return std::find(orbit.begin(), orbit.end(), best) != orbit.end() ? orbit.size() : 0;
}

u64 AtomTest::ways_back(IntSpan atoms) const {
  if (choice_ != Choice::kSubset) {
    return std::count_if(atoms.begin(), atoms.end(), [&](int a) { return is_way_back(a, atoms); });
  }
  std::map<int, int> copies;  // by the member's first atom
  for (const int atom : atoms) ++copies[atom - space_.layers[atom]];
  std::vector<u64> ways(own_.size() + 1, 0);
  ways[0] = 1;
  for (const auto& [first, count] : copies) {
    for (int size = size_of(own_); size > 0; --size) {
      for (int taken = 1; taken <= std::min(count, size); ++taken) {
        if (__builtin_add_overflow(ways[size], ways[size - taken], &ways[size])) {
          throw std::overflow_error("an object has more than 2^64 seeds");
        }
      }
    }
  }
  return ways.back();
}

}  // namespace classify

#include "reject/overgroups.hpp"

namespace classify {
namespace {

constexpr u64 kFewestSetsToSketch = 500;  // a smaller object is its own sketch
constexpr size_t kMostKnownSketches = 20000;
constexpr u32 kFirstCellColour = 1u << 20;  // those below are multiplicities

// For work whose result all threads share. No plan may depend on which of them did it.
Meter uncounted(const Meter& meter) {
  Meter copy = meter;
  copy.allow(Meter::kUnlimited);
  return copy;
}

}  // namespace

OrbitUnions::OrbitUnions(std::shared_ptr<const Symmetry> symmetry,
                         std::shared_ptr<const Prescription> prescription,
                         std::shared_ptr<const SetOrbits> orbits, Ints kept, int copies, Ints pool)
    : symmetry_(std::move(symmetry)),
      prescription_(std::move(prescription)),
      orbits_(std::move(orbits)),
      kept_(std::move(kept)),
      places_(orbits_->count(), -1),
      copies_(copies) {
  for (int place = 0; place < size_of(kept_); ++place) places_.at(kept_[place]) = place;
  if (!pool.empty()) colours_.emplace(orbits_, std::move(pool));
}

std::vector<Ints> OrbitUnions::members(IntSpan atoms, Meter& meter) const {
  std::vector<Ints> sets;
  for (const int atom : atoms) {
    auto own = orbits_->group().orbit(orbits_->representative(kept_.at(atom / copies_)), meter);
    std::move(own.begin(), own.end(), std::back_inserter(sets));
  }
  std::sort(sets.begin(), sets.end());
  return sets;
}

Overgroups::Overgroups(const OrbitUnions& unions, const Symmetry& searched, Meter& meter)
    : unions_(unions), orbits_(*unions.orbits_), meter_(meter), searched_(searched, meter) {}

// Each choice here rests on sizes and colours alone, so isomorphic objects get isomorphic sketches.
void Overgroups::load(IntSpan atoms) {
  multiplicities_.assign(orbits_.count(), 0);
  size_ = 0;
  for (const int atom : atoms) {
    const int orbit = unions_.kept_[atom / unions_.copies_];
    if (!multiplicities_[orbit]++) size_ += orbits_.size(orbit);
  }
  sketch_.clear();
  is_shared_ = true;
  u64 sketched = 0;
  u32 taken = 0;
  for (const Ints& cell : cells()) {
    u64 own = 0;
    for (const int orbit : cell) own += orbits_.size(orbit);
    if ((sketched += own) >= size_) break;
    for (const int orbit : cell) sketch_.emplace_back(orbit, kFirstCellColour + taken);
    if (!std::has_single_bit(++taken)) continue;
    find_group();
    auto fixes = [&](const Permutation& generator) { return fixes_object(generator); };
    if (order().is(orbits_.group().order()) ||
        std::all_of(generators().begin(), generators().end(), fixes)) {
      return;
    }
  }
  for (int orbit = 0; orbit < orbits_.count(); ++orbit) {
    if (multiplicities_[orbit]) sketch_.emplace_back(orbit, multiplicities_[orbit]);
  }
  is_shared_ = size_ >= kFewestSetsToSketch;
  find_group();
}

// The orbits of each colour, those with the fewest sets first.
std::vector<Ints> Overgroups::cells() const {
  if (!unions_.colours_ || size_ < kFewestSetsToSketch) return {};
  const std::vector<u64> colours = unions_.colours_->of(multiplicities_, meter_);
  Ints sorted = identity(orbits_.count());
  std::sort(sorted.begin(), sorted.end(),
            [&](int a, int b) { return std::pair(colours[a], a) < std::pair(colours[b], b); });
  std::vector<std::pair<u64, Ints>> sized;
  for (const int orbit : sorted) {
    if (sized.empty() || colours[sized.back().second[0]] != colours[orbit]) sized.emplace_back();
    sized.back().first += orbits_.size(orbit);
    sized.back().second.push_back(orbit);
  }
  std::stable_sort(sized.begin(), sized.end(), [](auto& a, auto& b) { return a.first < b.first; });
  std::vector<Ints> found;
  for (auto& cell : sized) found.push_back(std::move(cell.second));
  meter_.add(120 * sorted.size());
  return found;
}

void Overgroups::load_sketch(Canonizer& canonizer, Meter& meter) const {
  canonizer.load({});
  for (const auto& [orbit, colour] : sketch_) {
    for (const Ints& set : orbits_.group().orbit(orbits_.representative(orbit), meter)) {
      Edge edge{colour, {}};
      for (const int point : set) edge.entries.push_back({1, point});
      canonizer.add_member(edge);
    }
  }
}

void Overgroups::find_group() {
  if (is_shared_) {
    const std::lock_guard lock(unions_.mutex_);
    const auto entry = unions_.known_.find(sketch_);
    if (entry != unions_.known_.end()) return void(group_ = entry->second);
  }
  Meter shared = uncounted(meter_);
  Meter& meter = is_shared_ ? shared : meter_;
  Canonizer canonizer(*unions_.symmetry_, meter);
  load_sketch(canonizer, meter);
  canonizer.run();
  group_ = std::make_shared<Overgroup>();
  group_->generators = canonizer.generators();
  for (Permutation& generator : group_->generators) generator.resize(orbits_.group().degree());
  group_->order = canonizer.order(), group_->label = canonizer.label();
  if (!is_shared_) return;
  const std::lock_guard lock(unions_.mutex_);
  if (unions_.known_.size() < kMostKnownSketches) unions_.known_.emplace(sketch_, group_);
}

// One that normalizes H takes orbits to orbits. For any other, the representatives are only a
// quick way to a counterexample.
bool Overgroups::fixes_object(const Permutation& permutation) const {
  auto keeps = [&](const Ints& set, int orbit) {
    const int image = orbits_.find(then(set, permutation), meter_);
    return multiplicities_.at(image) == multiplicities_[orbit];
  };
  Ints held;
  for (int orbit = 0; orbit < orbits_.count(); ++orbit) {
    if (!multiplicities_[orbit]) continue;
    if (!keeps(orbits_.representative(orbit), orbit)) return false;
    held.push_back(orbit);
  }
  if (orbits_.group().is_normalized_by(permutation)) return true;
  for (const int orbit : held) {
    for (const Ints& set : orbits_.group().orbit(orbits_.representative(orbit), meter_)) {
      if (!keeps(set, orbit)) return false;
    }
  }
  return true;
}

Permutation Overgroups::find_placement(Meter& meter) const {
  ConjugateFinder finder(*unions_.prescription_, *unions_.symmetry_, meter);
  const LabelledGroup group{group_->generators, group_->order, group_->label};
  std::optional<Permutations> conjugates = finder.draw(group);
  if (!conjugates)
    conjugates = finder.find(group, [&](Canonizer& canonizer) { load_sketch(canonizer, meter); });
  return finder.conjugator(conjugates.value());
}

// Its multiplicities. H fixes it, so one set of an orbit tells for all.
Ints Overgroups::placed_object() {
  Meter shared = uncounted(meter_);
  Meter& meter = is_shared_ ? shared : meter_;
  const std::lock_guard lock(group_->mutex);
  if (group_->placement.empty()) group_->placement = find_placement(meter);
  Ints placed(orbits_.count(), 0);
  if (size_ < placed.size()) {
    for (int orbit = 0; orbit < orbits_.count(); ++orbit) {
      if (!multiplicities_[orbit]) continue;
      for (const Ints& set : orbits_.group().orbit(orbits_.representative(orbit), meter_))
        placed.at(orbits_.find(then(set, group_->placement), meter_)) = multiplicities_[orbit];
    }
    return placed;
  }
  if (group_->sources.empty()) {
    const Permutation back = inverse(group_->placement);
    Ints sources;
    for (int orbit = 0; orbit < orbits_.count(); ++orbit)
      sources.push_back(orbits_.find(then(orbits_.representative(orbit), back), meter));
    group_->sources = std::move(sources);
  }
  for (int orbit = 0; orbit < orbits_.count(); ++orbit)
    placed[orbit] = multiplicities_.at(group_->sources[orbit]);
  return placed;
}

std::string Overgroups::searched_form(IntSpan multiplicities) {
  Ints atoms;
  for (int orbit = 0; orbit < orbits_.count(); ++orbit) {
    const int place = unions_.places_[orbit];
    if (multiplicities[orbit] && place < 0)
      throw std::logic_error("an image of a solution holds an orbit that no solution can");
    for (int copy = 0; copy < multiplicities[orbit]; ++copy)
      atoms.push_back(place * unions_.copies_ + copy);
  }
  searched_.load(atoms);
  searched_.run();
  return searched_.certificate();
}

bool Overgroups::stands_for_its_class() {
  if (unions_.prescription_->is_all_of(order())) return true;  // M is then known to be all of N(H)
  const Ints placed = placed_object();
  return placed == multiplicities_ || searched_form(placed) == searched_form(multiplicities_);
}

}  // namespace classify

#include "search/acceptor.hpp"

namespace classify {

void Acceptor::take_step(Lister& lister, const Lister::Request& request, ParentTest& test,
                         const Offspring& offspring, Harvest& harvest) {
  if (!siblings_.empty()) siblings_ = {};
  listed_ = plain_counts_[0] = plain_counts_[1] = 0;
  is_sample_ = request.portion.is_sample();
  lister.list(request, harvest, [&] { consider(lister, test, offspring, harvest); });
  if (!harvest.verify) return;
  // A class that only one solution leads to would vanish from both sides with that solution. So
  // the step is listed again, by another kernel where there is one, and never by an outside solver.
  const Lister::Yields first = lister.yields();
  Lister::Request again = request;
  again.kernel = request.kernel == Kernel::kBitSets ? Kernel::kLinks : Kernel::kPropagation;
  again.is_second = true;
  u64 relisted = 0;
  lister.list(again, harvest, [&] { relisted += lister.is_valid(); });
  harvest.enter(offspring.parent_level, Side::kFirstListing, {}, {}, listed_);
  harvest.enter(offspring.parent_level, Side::kSecondListing, {}, {}, relisted);
  u64 alike = 0;  // at most so many solutions came from the same kernel both times
  for (size_t i = 0; i < first.size(); ++i) alike += std::min(first[i], lister.yields()[i]);
  harvest.enter(offspring.parent_level, Side::kOtherKernel, {}, {},
                listed_ - std::min(alike, listed_));
  const Factors order = lister.group_order().factors();
  harvest.enter(offspring.parent_level, Side::kListed, {}, order, plain_counts_[0]);
  harvest.enter(offspring.parent_level, Side::kPassed, {}, order, plain_counts_[1]);
}

Verdict Acceptor::screen(IntSpan atoms, ParentTest& test) {
  return rejection_.records ? Verdict::kTie : test.screen(atoms);
}

void Acceptor::load(IntSpan atoms, const Offspring& offspring) {
  child_.load(atoms);
  child_.mark_points(offspring.marked_points, 1);
  child_.mark_in_order(offspring.held_points);
  if (offspring.marked_atom >= 0) child_.mark_atom(offspring.marked_atom, 1);
}

void Acceptor::offer(IntSpan atoms, double weight, const Order& parent, ParentTest& test,
                     const Offspring& offspring, Harvest& harvest) {
  load(atoms, offspring);
  child_.run();
  weight *= child_.order().over(parent) / static_cast<double>(test.ways_back(atoms));
  harvest.drawn({offspring.ladder, offspring.parent_level + 1, Ints(atoms.begin(), atoms.end())},
                weight);
}

void Acceptor::draw(Lister& lister, ParentTest& test, const Offspring& offspring,
                    Harvest& harvest) {
  const Meter::Aside aside(meter_);
  if (!lister.is_valid()) return;
  offer(lister.atoms(), lister.sample_weight() * lister.share(), lister.group_order(), test,
        offspring, harvest);
}

// Returns the size of the orbit of the child's own way back, or 0 to reject the child.
u64 Acceptor::label(IntSpan atoms, ParentTest& test, const Offspring& offspring, Harvest& harvest) {
  load(atoms, offspring);
  if (!rejection_.records) {
    const u64 orbit = test.confirm(child_);
    if (orbit || !offspring.finished || !harvest.commits(Fault::kAcceptWrongly)) return orbit;
    child_.run();
    return 1;
  }
  child_.run();
  const int level = offspring.finished ? -1 : offspring.parent_level;
  return rejection_.records->is_new(offspring.ladder, level, child_.certificate()) ||
         (offspring.finished && harvest.commits(Fault::kAcceptWrongly));
}

void Acceptor::enter_listed(Lister& lister, Side side, int step, Harvest& harvest) {
  listed_ += side == Side::kListed;
  if (!lister.has_share()) {
    ++plain_counts_[side == Side::kPassed];
    return;
  }
  Factors above, below = lister.group_order().factors();
  lister.share(above, below);
  harvest.enter(step, side, std::move(above), std::move(below));
}

void Acceptor::enter_accepted(IntSpan atoms, const Order& order, u64 orbit, ParentTest& test,
                              int step, Harvest& harvest) {
  harvest.enter(step, Side::kAccepted, {test.ways_back(atoms)}, order.factors());
  if (orbit) harvest.enter(step, Side::kKept, {orbit}, order.factors());
}

bool Acceptor::passes(IntSpan atoms, Verdict verdict, ParentTest& test, const Offspring& offspring,
                      Harvest& harvest) {
  if (verdict == Verdict::kReject) return false;
  if (verdict == Verdict::kUnique && !harvest.verify && !rejection_.label_all) return true;
  if (!label(atoms, test, offspring, harvest)) return false;
  if (harvest.verify)
    enter_accepted(atoms, child_.order(), 0, test, offspring.parent_level, harvest);
  return true;
}

// Orbital branching lists an orbit of solutions once for each way to choose the atoms on the path.
// Choosing the best by an invariant each time is one such way, so the others need no labelling.
// Returns 0 for those, or else how many times fewer ways are left.
double Acceptor::thinning(Lister& lister) {
  if (!invariants_) invariants_.emplace(space_, meter_);
  invariants_->load(lister.atoms());
  lister.list_choices(choices_);
  double factor = 1;
  for (Ints& atoms : choices_) {
    auto leads_by = [&](auto score) {
      if (atoms.size() == 1) return true;
      const u64 own = score(atoms[0]);
      size_t tied = 1;
      for (const int atom : IntSpan(atoms).subspan(1)) {
        const u64 theirs = score(atom);
        if (theirs > own) return false;
        if (theirs == own) atoms[tied++] = atom;
      }
      factor *= double(atoms.size()) / double(tied);
      atoms.resize(tied);
      return true;
    };
    if (!leads_by([&](int atom) { return invariants_->coarse(atom); }) ||
        !leads_by([&](int atom) { return invariants_->fine(atom); })) {
      return 0;
    }
  }
  return factor;
}

void Acceptor::consider(Lister& lister, ParentTest& test, const Offspring& offspring,
                        Harvest& harvest) {
  const IntSpan atoms = lister.atoms();
  const bool verify = harvest.verify, counts_orbits = verify && !rejection_.records;
  const int step = offspring.parent_level;
  double weight = lister.sample_weight();
  if ((offspring.finished || verify) && !lister.is_valid()) return;
  if (offspring.finished) {
    if (harvest.commits(Fault::kDropCompletion)) return;
    ++harvest.completions;
    harvest.sampled_completions += weight;
  }
  if (harvest.is_survey && !offspring.finished && harvest.draws_listed())
    draw(lister, test, offspring, harvest);
  if (verify) enter_listed(lister, Side::kListed, step, harvest);
  if (rejection_.label_all && !rejection_.records) {
    child_.load(atoms);
    child_.run();
    child_.certificate();
  }
  Verdict verdict = screen(atoms, test);
  if (verdict == Verdict::kReject &&
      !(offspring.finished && harvest.fault == Fault::kAcceptWrongly))
    return;

  // Isomorphic children that pass the parent test come from one parent and one orbit of its
  // group, so one solution of each orbit, or one of each form among these siblings, loses nothing.
  Order aut;
  const bool by_table = lister.needs_table();
  const bool is_least = by_table || lister.is_least(aut);
  if (!is_least && !counts_orbits) return;
  if (by_table && offspring.finished && !verify && !rejection_.label_all) {
    const double factor = thinning(lister);
    if (!factor) return;
    if (is_sample_) weight *= factor;
  }
  if (!lister.is_valid()) return;
  u64 orbit = 1;
  if (verdict == Verdict::kReject) {  // only by a fault made on purpose
    if (!is_least || !harvest.commits(Fault::kAcceptWrongly)) return;
    load(atoms, offspring);
    child_.run();
    aut = child_.order();
  } else if (verdict == Verdict::kTie || (is_least && (by_table || verify))) {
    if (!(orbit = label(atoms, test, offspring, harvest))) return;
    aut = child_.order();
  }
  if (counts_orbits) enter_listed(lister, Side::kPassed, step, harvest);
  if (!is_least) return;
  if (by_table && is_sample_) {  // no table sees the whole step, so each child counts in part
    weight *= lister.share() * aut.over(lister.group_order()) / static_cast<double>(orbit);
  } else if (by_table && !rejection_.records && !siblings_.insert(child_.certificate()).second) {
    return;
  }
  if (offspring.finished && harvest.commits(Fault::kWrongOrder)) aut.multiply(2);
  if (verify) enter_accepted(atoms, aut, counts_orbits ? orbit : 0, test, step, harvest);
  if (offspring.finished) return harvest.object(atoms, aut, weight);
  harvest.child({offspring.ladder, step + 1, Ints(atoms.begin(), atoms.end())}, weight);
}

}  // namespace classify

// Branching: from the parent's group down to a kernel.
#include "search/lister.hpp"

namespace classify {

Region::Region(const Model& model, Ints new_atoms, const std::vector<char>& decided)
    : atoms(std::move(new_atoms)),
      finishes(std::all_of(decided.begin(), decided.end(), [](char is) { return is; })) {
  std::vector<char> is_new(model.atoms, 0), covered(model.atoms, 0);
  for (const int atom : atoms) is_new[atom] = 1;
  for (const int item : model.demands) {
    const Constraint& demand = model.constraints[item];
    bool inside = true, touched = false;
    for (const int literal : demand.literals) {
      inside &= decided[atom_of(literal)] != 0;
      touched |= is_new[atom_of(literal)] != 0;
    }
    if (!inside || !touched) continue;
    items.push_back(item);
    for (const int literal : demand.literals) covered[atom_of(literal)] |= demand.high == 1;
  }
  coverable = std::all_of(atoms.begin(), atoms.end(), [&](int atom) { return covered[atom]; });
}

Lister::Lister(const Space& space, Meter& meter, Solver* solver)
    : space_(space),
      meter_(meter),
      solver_(solver),
      state_(*space.model, meter),
      parent_(*space.symmetry, meter),
      position_(space.model->atoms) {
  state_.set_invariant(space.is_double_counted);
}

void Lister::list(const Request& request, Harvest& harvest, const Found& found) {
  const Found counted = [&] { ++yields_[source_], found(); };
  request_ = &request, harvest_ = &harvest, found_ = harvest.verify ? &counted : &found;
  yields_ = {};
  atoms_.assign(request.parent_atoms.begin(), request.parent_atoms.end());
  open_.clear(), path_.clear();
  for (const int atom : request.region.atoms) {
    if (state_.value_of(atom) > 0) atoms_.push_back(atom);
    if (state_.value_of(atom) != 0) continue;
    position_[atom] = size_of(open_);
    open_.push_back(atom);
  }
  meter_.add(2 * request.region.atoms.size() + 100);
  settled_ = atoms_.size();
  if (!request.is_second) whole_group_ = prepare_group();
  prunes_early_ =
      element_count_ > 1 && request.region.finishes && request.skip_images && !request.keep_shares;
  Portion portion = request.portion;
  if (needs_table_ && portion.slices > 1) {  // slices cannot share a table, so one does it all
    if (portion.slice > 0) return;
    portion.slices = 1;
  }
  const int start = state_.mark();
  branch(whole_group_, portion);
  state_.undo(start);
}

// The open atoms of the tightest item, or else one open atom.
void Lister::choose_options(Ints& options) {
  const int item = state_.tightest(request_->region.items);
  if (item >= 0) {
    for (const int literal : space_.model->constraints[item].literals) {
      if (!state_.value_of(atom_of(literal))) options.push_back(atom_of(literal));
    }
    return;
  }
  const auto open =
      std::find_if(open_.begin(), open_.end(), [&](int a) { return !state_.value_of(a); });
  meter_.add(open - open_.begin());
  if (open != open_.end()) options.push_back(*open);
}

bool Lister::exclude(IntSpan positions) {
  for (const int position : positions) {
    if (!state_.enqueue(atom_literal(open_[position]) ^ 1)) return false;
  }
  return state_.propagate();
}

void Lister::branch(const Subgroup& group, Portion portion) {
  if (group.is_trivial() && portion.is_whole()) return run_kernel(portion);
  // A sample must be pruned as the search would be, or its paths stray into the images.
  if (portion.is_sample() && group.is_trivial() && prunes_early_ && !uses_cover()) {
    size_t first_rival = 0;
    enter_rivals();
    if (!outlasts_rivals(first_rival)) return;
  }
  Ints options;
  choose_options(options);
  if (!options.empty()) return branch_on_options(group, portion, options);
  const Extrapolation leaf(*harvest_, meter_, portion.is_whole() ? 1 : portion.weight);
  if (portion.slice == 0) run_kernel(portion);
}

// One guess for each branch that propagation does not refute.
std::vector<double> Lister::guess_sizes(const Subgroup& group, IntSpan options) {
  const int start = state_.mark(), item = state_.tightest(request_->region.items);
  const i64 need = item < 0 ? 1 : space_.model->constraints[item].low - state_.taken(item);
  std::vector<double> sizes;
  double rest = 1;
  for (const int atom : options) {
    if (state_.value_of(atom) > 0) break;
    if (state_.value_of(atom) < 0) continue;
    const Ints alike = orbit(group, atom);
    // If the item needs several atoms, most solutions take one of the first few.
    const auto open =
        std::count_if(options.begin(), options.end(), [&](int a) { return !state_.value_of(a); });
    const double chance = item < 0 ? 0.5 : std::min(0.9, double(need) / double(open));
    const double share = std::min(0.95, chance * double(alike.size()));
    const int before = state_.mark();
    if (state_.assume(atom_literal(atom)))
      sizes.push_back(rest * share + 0.02 / double(options.size()));
    state_.undo(before);
    rest *= 1 - share;
    if (exclude(alike)) continue;
    rest = -1;
    break;
  }
  if (rest >= 0) sizes.push_back(rest + 0.02 / double(options.size()));
  state_.undo(start);
  return sizes;
}

// Orbital branching: either the atom is true, or its whole orbit is false. That loses no orbit of
// solutions, since the group keeps all earlier decisions and takes any solution that meets the
// orbit to one that holds the atom.
void Lister::branch_on_options(const Subgroup& group, const Portion& portion, IntSpan options) {
  std::vector<double> sizes;
  if (!portion.is_whole()) {
    const Extrapolation alike(*harvest_, meter_, portion.weight);
    if ((sizes = guess_sizes(group, options)).empty()) return;
  }
  // Below the cut a sample lists everything, and all of that work is scaled at once.
  auto scale_of = [&](const Portion& part) {
    return !portion.is_whole() && part.is_whole() ? part.weight : 1;
  };
  int number = 0;
  auto next_portion = [&] { return sizes.empty() ? portion : portion.of_branch(number++, sizes); };

  const bool symmetric = !group.is_trivial() || prunes_early_;
  const size_t depth = path_.size();
  bool alive = true;
  for (const int atom : options) {
    if (state_.value_of(atom) > 0) break;
    if (state_.value_of(atom) < 0) continue;
    const Ints alike = orbit(group, atom);
    const int before = state_.mark();
    if (state_.assume(atom_literal(atom))) {
      if (const auto part = next_portion()) {
        const Extrapolation subtree(*harvest_, meter_, scale_of(*part));
        const int reflections = reflections_.mark();
        if (symmetric) path_.push_back({position_[atom], alike});
        const Subgroup smaller = stabilizer(group, atom);

        branch(smaller, *part);
        if (symmetric) path_.pop_back();
        reflections_.undo(reflections);
      }
    }
    state_.undo(before);
    if (!(alive = exclude(alike))) break;
    if (symmetric) path_.push_back({position_[atom], {}});
  }
  if (const auto part = alive ? next_portion() : std::nullopt) {
    const Extrapolation subtree(*harvest_, meter_, scale_of(*part));
    branch(group, *part);
  }
  path_.resize(depth);
}

void Lister::collect_true() {
  atoms_.resize(settled_);
  for (const int atom : open_) {
    if (state_.value_of(atom) > 0) atoms_.push_back(atom);
  }
  meter_.add(open_.size() + 10);
}

void Lister::run_kernel(const Portion& portion) {
  const Region& region = request_->region;
  weight_ = portion.weight;
  harvest_->sampled_listings += weight_;
  still_open_.clear();
  for (const int atom : open_) {
    if (!state_.value_of(atom)) still_open_.push_back(atom);
  }
  source_ = yields_.size() - 1;
  if (solver_ && region.finishes && !request_->is_second) return run_solver();
  if (uses_cover() && still_open_.size() > 3 && run_cover()) return;
  source_ = static_cast<size_t>(Kernel::kPropagation);
  enter_rivals();
  enumerate(0, 0);
}

void Lister::enter_rivals() {
  rivals_.clear();
  for (int number = 1; prunes_early_ && number < element_count_; ++number)
    rivals_.emplace_back(number, 0);
}

// False if no kernel can take the problem.
bool Lister::run_cover() {
  const CoverProblem& problem = cover_.build(state_, still_open_, meter_);
  const bool bit_sets = request_->kernel == Kernel::kBitSets && fits_bit_sets(problem);
  const bool packs = request_->kernel == Kernel::kPacking;
  if (packs ? !fits_packing(problem) : !bit_sets && !problem.capacities.empty()) return false;
  collect_true();
  propagated_ = atoms_.size();
  check_ = Check::kValid;
  const Found unchecked = [&] {
    check_ = Check::kEverything;
    (*found_)();
  };
  const bool is_everything = request_->region.finishes && space_.model->only_items;
  const auto kernel = packs ? list_packings : bit_sets ? list_by_bit_sets : list_by_links;
  source_ = static_cast<size_t>(packs || bit_sets ? request_->kernel : Kernel::kLinks);
  kernel(problem, atoms_, is_everything ? *found_ : unchecked, meter_);
  return true;
}

void Lister::enumerate(int first_open, size_t first_rival) {
  const int start = state_.mark();
  const size_t depth = path_.size(), rivals = rivals_.size();
  while (!prunes_early_ || outlasts_rivals(first_rival)) {
    int literal = -1;
    if (const int item = state_.tightest(request_->region.items); item >= 0) {
      const Ints& options = space_.model->constraints[item].literals;
      auto is_open = [&](int option) { return !state_.value_of(atom_of(option)); };
      // A second listing by this kernel would otherwise walk the very same tree.
      literal = request_->is_second ? *std::find_if(options.rbegin(), options.rend(), is_open)
                                    : *std::find_if(options.begin(), options.end(), is_open);
    } else {
      while (first_open < size_of(still_open_) && state_.value_of(still_open_[first_open]))
        ++first_open;
      if (first_open < size_of(still_open_)) literal = atom_literal(still_open_[first_open]);
    }
    if (literal < 0) {
      collect_true();
      check_ = Check::kWitness;
      (*found_)();
      break;
    }
    const int before = state_.mark();
    if (prunes_early_) path_.push_back({position_[atom_of(literal)], {}});
    if (state_.assume(literal)) enumerate(first_open, first_rival);
    state_.undo(before);
    if (!state_.assume(literal ^ 1)) break;
  }
  path_.resize(depth);
  rivals_.resize(rivals);
  state_.undo(start);
}

void Lister::run_solver() {
  Ints known, solution;
  for (const int literal : state_.trail()) {
    if (atom_of(literal) >= 0 && atom_of(literal) < space_.model->atoms) known.push_back(literal);
  }
  collect_true();
  propagated_ = atoms_.size();
  solver_->begin(known);
  while (solver_->next(solution)) {
    atoms_.resize(propagated_);
    size_t agreeing = 0;
    for (const int atom : solution) {
      if (atom < 0 || atom >= space_.model->atoms)
        throw std::runtime_error("the backend gave an unknown atom");
      agreeing += state_.value_of(atom) > 0;
      if (!state_.value_of(atom)) atoms_.push_back(atom);
    }
    if (agreeing != propagated_ || atoms_.size() != solution.size()) {
      throw std::runtime_error("the backend gave a completion that contradicts its seed");
    }
    check_ = Check::kEverything;
    (*found_)();
    meter_.poll();
  }
  meter_.poll();  // a solver that was told to stop ends its listing early
}

bool Lister::is_valid() {
  if (check_ == Check::kValid || check_ == Check::kInvalid) return check_ == Check::kValid;
  const int start = state_.mark();
  bool valid = true;
  if (check_ == Check::kEverything) {
    for (size_t i = propagated_; i < atoms_.size(); ++i) state_.enqueue(atom_literal(atoms_[i]));
    for (const int atom : still_open_)
      state_.enqueue(atom_literal(atom) ^ 1);  // those not just set
    valid = state_.propagate();
  }
  valid = valid && state_.admits_witness(request_->region.finishes);
  state_.undo(start);
  check_ = valid ? Check::kValid : Check::kInvalid;
  return valid;
}

}  // namespace classify

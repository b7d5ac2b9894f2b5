#include "solve/model.hpp"

#include <utility>

namespace classify {

Model::Model(int atom_count, int witness_count, int variable_count, std::vector<Constraint> sums,
             std::vector<Structure> structure_list, std::vector<Predicate> predicate_list,
             Ints late_literals)
    : atoms(atom_count),
      witnesses(witness_count),
      variables(variable_count),
      constraints(std::move(sums)),
      structures(std::move(structure_list)),
      predicates(std::move(predicate_list)),
      late(std::move(late_literals)),
      uses(2 * variables + 2),
      defined(variables + 1),
      only_items(predicates.empty() && late.empty()) {
  unpacked_.resize(2 * uses.size());
  for (int c = 0; c < size_of(constraints); ++c) {
    const Constraint& constraint = constraints[c];
    auto all_positive_in = [&](int first, int end) {
      return constraint.output == kTrue &&
             std::all_of(constraint.literals.begin(), constraint.literals.end(), [&](int literal) {
               return literal % 2 == 0 && atom_of(literal) >= first && atom_of(literal) < end;
             });
    };
    item_flags.push_back(all_positive_in(0, atoms));
    only_items &= is_item(c);
    has_gates |= constraint.output != kTrue;
    const bool is_witness_demand = constraint.low > 0 && all_positive_in(atoms, atoms + witnesses);
    if (constraint.low > 0 && is_item(c)) demands.push_back(c);
    if (is_witness_demand) witness_demands.push_back(c);
    if (!is_item(c) && !is_witness_demand && add_as_clauses(constraint)) continue;
    counted.push_back(c);
    for (size_t i = 0; i < constraint.literals.size(); ++i) {
      uses.at(constraint.literals[i]).push_back({c, constraint.weights.at(i)});
    }
    if (constraint.output != kTrue) defined.at(constraint.output / 2).push_back(c);
  }
  starts.push_back(0);
  for (const Ints& part : std::exchange(unpacked_, {})) {
    short_clauses.insert(short_clauses.end(), part.begin(), part.end());
    starts.push_back(size_of(short_clauses));
  }
}

bool Model::add_as_clauses(const Constraint& constraint) {
  const i64 size = size_of(constraint.literals);
  if (size < 2 || std::count(constraint.weights.begin(), constraint.weights.end(), 1) < size)
    return false;
  Ints negated = constraint.literals;
  for (int& literal : negated) literal ^= 1;
  if (constraint.output != kTrue) {
    if (constraint.low < size) return false;
    for (const int literal : constraint.literals) add_clause({constraint.output ^ 1, literal});
    negated.push_back(constraint.output);
    add_clause(negated);
  } else if (constraint.low == 1 && constraint.high == size) {
    add_clause(constraint.literals);
  } else if (constraint.low == 0 && constraint.high == size - 1) {
    add_clause(negated);
  } else {
    return false;
  }
  return true;
}

void Model::add_clause(const Ints& literals) {
  for (size_t i = 0; literals.size() <= 3 && i < literals.size(); ++i) {
    Ints& part = unpacked_.at(2 * (literals[i] ^ 1) + literals.size() - 2);
    for (size_t j = 1; j < literals.size(); ++j)
      part.push_back(literals[(i + j) % literals.size()]);
  }
  if (literals.size() <= 3) return;
  long_clauses.push_back(size_of(literals));
  long_clauses.insert(long_clauses.end(), literals.begin(), literals.end());
}

bool PredicateJudge::holds(const Predicate& predicate, IntSpan edges) {
  const Structure& structure = model_.structures[predicate.structure];
  const u64 size = edges.size() + structure.vertices;
  meter_.add(12 * size);
  switch (predicate.property) {
    case Property::kConnected:
      return is_connected(structure, edges);
    case Property::kStronglyConnected:
      return is_strongly_connected(structure, edges);
    case Property::kAcyclic:
      return is_acyclic(structure, edges);
    case Property::kBipartite:
      return is_bipartite(structure, edges, meter_);
    case Property::kPlanar:
      meter_.add(80 * size);
      return is_planar(structure, edges);
    case Property::kGirth:
      meter_.add((60 + 10 * structure.vertices) * size);
      return girth(structure, edges) >= predicate.argument;
    default:
      const u64 enough = predicate.argument;
      return count_copies(structure, edges, nullptr, enough, meter_) >= enough;
  }
}

int PredicateJudge::judge(const Predicate& predicate, const signed char* values, int wanted) {
  const Structure& structure = model_.structures[predicate.structure];
  if (gathered_ != predicate.structure) {
    gathered_ = predicate.structure;
    counts_[0] = counts_[1] = -1;
    sure_.clear(), possible_.clear();
    for (int e = 0; e < size_of(structure.literals); ++e) {
      if (values[structure.literals[e]] > 0) sure_.push_back(e);
      if (values[structure.literals[e]] >= 0) possible_.push_back(e);
    }
    meter_.add(2 * structure.literals.size());
  }
  const Property property = predicate.property;
  const bool finished = sure_.size() == possible_.size();
  const IntSpan possible = possible_;
  if (property >= Property::kCopiesDigit) {
    if (!finished) return 0;
    const bool induced = property == Property::kInducedCopiesDigit;
    if (counts_[induced] < 0) {
      counts_[induced] =
          count_copies(structure, sure_, induced ? &possible : nullptr, ~u64{0}, meter_);
    }
    return counts_[induced] >> predicate.argument & 1 ? 1 : -1;
  }
  if (property == Property::kInducedCopies) {
    // A copy with every other edge on its vertices ruled out stays an induced copy.
    if (!finished && wanted > 0) return 0;
    const u64 enough = predicate.argument;
    return count_copies(structure, sure_, &possible, enough, meter_) >= enough ? 1 : -finished;
  }
  if (property == Property::kConnectedOn || property == Property::kStronglyConnectedOn) {
    // Every completion has the sure vertices and no more than the possible edges, so those must
    // join them.
    const bool both_ways = property == Property::kStronglyConnectedOn;
    meter_.add(12 * (possible_.size() + structure.vertices));
    if (!joins_marked(structure, sure_, possible_, both_ways)) return -1;
    return finished;
  }
  if (finished) return holds(predicate, sure_) ? 1 : -1;
  // The rest are monotone: adding edges can only help, or only harm. So what fails in the best
  // case fails in every completion, and what holds in the worst case holds in every one.
  const bool edges_help = property <= Property::kStronglyConnected || property == Property::kCopies;
  if (wanted >= 0 && !holds(predicate, edges_help ? possible_ : sure_)) return -1;
  if (wanted <= 0 && holds(predicate, edges_help ? sure_ : possible_)) return 1;
  return 0;
}

}  // namespace classify

#include "solve/model.hpp"

#include <utility>

namespace classify {
namespace {

// Whether each of its literals says that an atom in this range is true.
bool is_positive_in(const Constraint& constraint, int first, int end) {
  return std::all_of(constraint.literals.begin(), constraint.literals.end(), [&](int literal) {
    return literal % 2 == 0 && atom_of(literal) >= first && atom_of(literal) < end;
  });
}

}  // namespace

Model::Model(int atom_count, int witness_count, int variable_count, std::vector<Constraint> sums,
             std::vector<Structure> structure_list, std::vector<Predicate> predicate_list,
             Ints late_literals, PrunerMaker pruner_maker)
    : atoms(atom_count),
      witnesses(witness_count),
      variables(variable_count),
      constraints(std::move(sums)),
      structures(std::move(structure_list)),
      predicates(std::move(predicate_list)),
      late(std::move(late_literals)),
      make_pruners(pruner_maker),
      uses(2 * variables + 2),
      supports(uses.size()),
      defined(variables + 1),
      only_items(predicates.empty() && late.empty()) {
  unpacked_.resize(2 * uses.size());
  for (int c = 0; c < size_of(constraints); ++c) index_constraint(c);
  starts.push_back(0);
  for (const Ints& part : std::exchange(unpacked_, {})) {
    short_clauses.insert(short_clauses.end(), part.begin(), part.end());
    starts.push_back(size_of(short_clauses));
  }
}

void Model::index_constraint(int c) {
  const Constraint& constraint = constraints[c];
  const bool is_root = constraint.output == kTrue;
  const bool is_on_atoms = is_positive_in(constraint, 0, atoms);
  const bool is_demand = is_root && constraint.low > 0;
  const bool is_witness_demand = is_demand && is_positive_in(constraint, atoms, atoms + witnesses);
  item_flags.push_back(is_root && is_on_atoms);
  only_items &= is_item(c);
  has_gates |= !is_root;
  if (is_demand && is_on_atoms) demands.push_back(c);
  if (is_witness_demand) witness_demands.push_back(c);
  if (!is_item(c) && !is_witness_demand && add_as_clauses(constraint)) return;
  counted.push_back(c);
  for (size_t i = 0; i < constraint.literals.size(); ++i) {
    const Use use{c, constraint.weights.at(i)};
    uses.at(constraint.literals[i]).push_back(use);
    if (!constraint.is_clash()) supports[constraint.literals[i]].push_back(use);
  }
  if (is_root) return;
  defined.at(constraint.output / 2).push_back(c);
  if (is_on_atoms) atom_gates.push_back(c);
}

bool Model::meets_items(IntSpan true_atoms) const {
  std::vector<char> is_true(2 * atoms + 2, 0);
  for (const int atom : true_atoms) is_true[atom_literal(atom)] = 1;
  return std::all_of(constraints.begin(), constraints.end(), [&](const Constraint& item) {
    i64 sum = 0;
    for (size_t i = 0; i < item.literals.size(); ++i)
      sum += is_true[item.literals[i]] * item.weights[i];
    return item.low <= sum && sum <= item.high;
  });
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

}  // namespace classify

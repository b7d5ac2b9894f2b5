// Exact cover with multiplicities and side constraints, as the kernels read it.
//
// Variable 0 is always true; variables 1..atoms are the object's atoms, then come the witness
// atoms, then the gates. Literal 2v says that v is true, and 2v + 1 that it is false.
#pragma once

#include "base/switches.hpp"
#include "solve/choice_sums.hpp"
#include "solve/pruner.hpp"
#include "structure/properties.hpp"

namespace classify {

constexpr int kTrue = 0;
inline int atom_literal(int atom) { return 2 * atom + 2; }
inline int atom_of(int literal) { return literal / 2 - 1; }

// `output` is true exactly when low <= the weight of the true literals <= high.
struct Constraint {
  int output;
  Ints literals;
  std::vector<i64> weights;
  i64 low, high;

  // It can only forbid its two literals together.
  bool is_clash() const { return literals.size() == 2 && low <= 0 && output == kTrue; }
};

struct Predicate {
  int output;
  const Property* property;
  i64 argument;
  int structure;
};

struct Model {
  struct Use {
    int constraint;
    i64 weight;
  };

  Model(int atom_count, int witness_count, int variable_count, std::vector<Constraint> sums,
        std::vector<Structure> structure_list, std::vector<Predicate> predicate_list,
        Ints late_literals, PrunerMaker pruner_maker);

  // An item: a constraint that always holds, on the object's atoms, all of them positive.
  bool is_item(int constraint) const { return item_flags[constraint]; }
  // Whether one item asks for several atoms, and all the others only forbid two together.
  bool is_packing() const {
    const auto conflicts = std::count_if(constraints.begin(), constraints.end(),
                                         [](const Constraint& c) { return c.high == 1; });
    return only_items && demands.size() == 1 && constraints[demands[0]].low > 1 && conflicts > 0 &&
           conflicts + 1 == size_of(constraints);
  }

  // Where there are only items: whether these atoms meet them all. Quicker than propagating.
  bool meets_items(IntSpan true_atoms) const;

  int atoms, witnesses, variables;
  std::vector<Constraint> constraints;
  std::vector<Structure> structures;
  std::vector<Predicate> predicates;
  Ints late;
  PrunerMaker make_pruners;
  Switches switches;                   // those of its pruners
  std::vector<ChoiceSum> choice_sums;  // implied by the constraints
  std::vector<Ints> parities;          // likewise: an even number of each one's literals are true

  // Conjunctions and side clauses are held as clauses, which need no undoing; the rest as sums.
  // For literal l, short_clauses holds from starts[2l] the literals that it implies, and from
  // starts[2l + 1] the pairs of which it implies one.
  Ints short_clauses, starts;
  Ints long_clauses;                   // each as its size and its literals
  Ints counted;                        // the constraints held as sums
  std::vector<std::vector<Use>> uses;  // by literal
  // The uses to update when the literal is false. An atom may be in hundreds of clashes, and
  // those are then met.
  std::vector<std::vector<Use>> supports;
  std::vector<Ints> defined;  // by variable: the constraint that it is the output of
  std::vector<char> item_flags;
  Ints demands;          // the items that need some atom
  Ints atom_gates;       // the gates that are held as sums of the object's atoms, all positive
  Ints witness_demands;  // likewise for the witness atoms
  bool only_items;
  bool has_gates = false;

 private:
  void index_constraint(int c);
  bool add_as_clauses(const Constraint& constraint);
  void add_clause(const Ints& literals);

  std::vector<Ints> unpacked_;  // the parts of short_clauses, while they are gathered
};

}  // namespace classify

#include "prune/witness_search.hpp"

namespace classify {

// Enough to refute a colouring of a small part; a longer search mostly ends by finding one.
constexpr i64 kDecisionsOnPartialObjects = 100;

bool WitnessSearch::finds(Propagator& state, Progress progress, Ints* witness) {
  const int start = state.mark();
  bool found = true;
  decisions_left_ = patience_ == Patience::kSome ? kDecisionsOnPartialObjects : 0;
  if (progress == Progress::kFinished) {
    decisions_left_ = std::numeric_limits<i64>::max();
    for (const int literal : state.model().late) found = found && state.enqueue(literal);
  } else if (!state.model().witnesses) {
    return true;
  }
  found = found && state.propagate() && search(state, witness);
  state.undo(start);
  return found;
}

bool WitnessSearch::search(Propagator& state, Ints* witness) {
  const Model& model = state.model();
  const int end = model.atoms + model.witnesses;
  for (;;) {
    int atom = model.atoms;
    if (const int item = state.tightest(model.witness_demands); item >= 0) {
      const Ints& options = model.constraints[item].literals;
      atom = atom_of(*std::find_if(options.begin(), options.end(),
                                   [&](int literal) { return !state.values()[literal]; }));
    }
    while (atom < end && state.value_of(atom)) ++atom;
    if (atom == end) break;
    if (decisions_left_-- <= 0) return true;
    const int before = state.mark();
    if (state.assume(atom_literal(atom)) && search(state, witness)) return true;
    state.undo(before);
    if (!state.assume(atom_literal(atom) ^ 1)) return false;
  }
  for (int atom = model.atoms; witness && atom < end; ++atom) {
    if (state.value_of(atom) > 0) witness->push_back(atom);
  }
  return true;
}

}  // namespace classify

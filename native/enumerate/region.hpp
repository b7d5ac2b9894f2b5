// The atoms that a step decides.
#pragma once

#include "solve/model.hpp"

namespace classify {

struct Region {
  Region() = default;
  // `decided` marks the atoms that have values after the step, these included.
  Region(const Model& model, Ints new_atoms, const std::vector<char>& decided);

  Ints atoms;
  Ints items;              // the demands that the step settles
  bool coverable = false;  // each atom is in one that takes exactly one atom
  bool finishes = false;   // no atom is left open
};

// The region of all the atoms.
Region everything(const Model& model);

}  // namespace classify

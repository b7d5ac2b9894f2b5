#include "enumerate/region.hpp"

#include "group/permutation.hpp"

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

Region everything(const Model& model) {
  return Region(model, identity(model.atoms), std::vector<char>(model.atoms, 1));
}

}  // namespace classify

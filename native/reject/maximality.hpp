// Read's canonicity test: has a set of atoms the largest code in its orbit?
//
// The code has one bit for each atom, atom 0 the most significant. Among sets of one size, the
// largest code belongs to the least sorted list.
#pragma once

#include "step/space.hpp"

namespace classify {

class MaximalityTest {
 public:
  MaximalityTest(const Symmetry& symmetry, Meter& meter)
      : symmetry_(symmetry), meter_(meter), canonizer_(symmetry, meter) {}

  bool is_maximal(const Ints& sorted_atoms) {
    return !has_larger_image(sorted_atoms, sorted_atoms);
  }
  // Whether the group takes `other` to a set with a larger code than `sorted_atoms`.
  bool has_larger_image(const Ints& sorted_atoms, const Ints& other);

 private:
  // The group that fixes the first few atoms of the set, one by one.
  struct Stabilizer {
    Permutations generators;  // on the atoms
    Ints least;               // of each atom's orbit
    Ints step;                // the generator that takes an atom towards it
  };

  const Stabilizer& stabilizer(int depth);
  int search(int depth, bool on_identity);

  const Symmetry& symmetry_;
  Meter& meter_;
  Canonizer canonizer_;
  Ints target_;
  std::vector<std::shared_ptr<const Stabilizer>> stabilizers_;
  std::vector<Ints> rests_;
};

}  // namespace classify

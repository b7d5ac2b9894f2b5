// A batch of objects, each a sorted list of atoms.
#pragma once

#include "base/bits.hpp"

namespace classify {

struct ObjectBatch {
  Ints atoms;
  Ints starts{0};  // object i has the atoms from starts[i] up to starts[i + 1]

  int size() const { return size_of(starts) - 1; }
  IntSpan operator[](int i) const {
    return IntSpan(atoms).subspan(starts[i], starts[i + 1] - starts[i]);
  }
  void end_object() { starts.push_back(size_of(atoms)); }
  void add(IntSpan object) {
    atoms.insert(atoms.end(), object.begin(), object.end());
    end_object();
  }
};

}  // namespace classify

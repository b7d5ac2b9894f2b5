// The exchanges of twins in a parent's group: involutions that move at most four points.
//
// Those that fix an atom generate a subgroup of its stabilizer, in practice all of it within their
// own group, so orbital branching on them needs no group algorithm at all.
#pragma once

#include "label/symmetry.hpp"

namespace classify {

class Reflections {
 public:
  // `position` gives each open atom's place in `open`.
  void find(const Symmetry& symmetry, const Permutations& generators, IntSpan open,
            IntSpan position, Meter& meter);
  bool empty() const { return alive_.empty(); }

  template <class Visit>
  void for_each_image(int position, Visit visit) const {
    for (const auto& [reflection, image] : moves_[position]) {
      if (alive_[reflection]) visit(image);
    }
  }

  int mark() const { return size_of(dropped_); }
  void fix(int position) {
    for (const auto& [reflection, image] : moves_[position]) {
      if (alive_[reflection]) alive_[reflection] = 0, dropped_.push_back(reflection);
    }
  }
  void undo(int mark) {
    for (; size_of(dropped_) > mark; dropped_.pop_back()) alive_[dropped_.back()] = 1;
  }
  bool any_left() const { return dropped_.size() < alive_.size(); }
  void clear() { alive_.clear(), dropped_.clear(); }

 private:
  std::vector<std::vector<std::pair<int, int>>> moves_;  // by position: (reflection, image)
  std::vector<char> alive_;
  Ints dropped_;
};

}  // namespace classify

// The least-image test for one fixed order of the atoms, as a search that learns clauses needs it.
//
// Objects are compared atom by atom in that order. One of the two values leads, and the other
// trails. An element gives every completion of a partial object an earlier image if, up to some
// trailing atom with a leading image, each atom trails or has a leading image. So the clause that
// rules this out holds in the first object of every orbit.
#pragma once

#include "label/point_stabilizers.hpp"
#include "step/fact_orbits.hpp"

namespace classify {

// The facts of the orbits are the literals of searched atoms.
struct AtomOrder {
  std::shared_ptr<const Symmetry> symmetry;
  std::shared_ptr<const FactOrbits> orbits;
  Ints numbers;  // of the facts, in order
  bool true_leads = false;

  Ints literals() const { return then(numbers, orbits->images[0]); }
  int leading(int literal) const { return literal ^ !true_leads; }
};

class LeastInOrder {
 public:
  // Only the elements that fix the `held` points are used.
  LeastInOrder(AtomOrder order, u64 held, Meter& meter);

  // `values` is by literal. With unlimited patience, and a value for every atom, it is exact.
  bool finds_earlier_image(const signed char* values, u64 patience);
  // After true: that clause, all of whose literals are false.
  const Ints& clause() const { return clause_; }
  // And the element that gives it: these images of the points, and then this coset.
  Ints element() const { return {element_.begin(), element_.begin() + degree_}; }
  int coset() const { return coset_; }

 private:
  // The walk has the same steps for every element. Once the subgroup that is left permutes each of
  // its orbits freely, those are cells, and one step takes an atom for every point of a cell.
  struct Step {
    enum class Kind { kCoset, kPoint, kAtom, kCell } kind;
    const PlacedFact* fact = nullptr;
    const PointStabilizers::Transversal* choices = nullptr;
    u64 cell = 0, part = 0;  // a step splits this part from the cell
    bool leads = false;      // of an atom: it may lead
    bool is_last = false;    // of a cell: an image cannot be shown to tie on it
  };
  enum class Outcome { kNothing, kEarlier, kAutomorphism };

  bool has_step(size_t number);
  void add_step();
  bool is_run(const PlacedFact& fact, u64 cell) const;
  void find_cells();
  Outcome walk(size_t number, bool is_first);
  Outcome try_cosets(size_t number, bool is_first);
  Outcome try_points(size_t number, bool is_first);
  u64 leading_images(const Step& step, u64 points) const;
  void split(u64 cell, u64 part, u64 images);
  bool are_twins(int first, int second);
  void write_clause();

  int image(const PlacedFact& fact, const u8* element) const;
  bool leads(int literal) const { return values_[order_.leading(literal)] > 0; }
  bool trails(int literal) const { return values_[order_.leading(literal)] < 0; }

  const AtomOrder order_;
  const int degree_;
  const u64 held_;
  Meter& meter_;
  PointStabilizers stabilizers_;
  std::vector<Ints> facts_at_;  // by point: the numbers of the facts on it

  const signed char* values_ = nullptr;
  std::vector<Step> steps_;
  size_t planned_ = 0;                                 // how many atoms the steps cover
  const PointStabilizers::Subgroup* group_ = nullptr;  // after them; null once there are cells
  std::array<u64, 64> cell_of_{};                      // after them
  std::array<u8, 64> element_{};  // it takes each cell to its image, in any order
  std::array<u64, 64> twins_{}, compared_{};
  int coset_ = 0;
  i64 patience_ = 0;
  u64 work_ = 0;
  Ints clause_;
};

}  // namespace classify

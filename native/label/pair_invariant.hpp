// An invariant for regular structures, where refinement stalls. Each pair of vertices in one cell
// is weighted by how many neighbours it shares, alone or with one or two more of the cell. Where
// all those numbers are alike, as in a t-design, it is weighted by the neighbours in which one of
// the pair can stand in for the other.
#pragma once

#include <cassert>

#include "base/meter.hpp"

namespace classify {

class PairInvariant {
 public:
  static bool suits(int cell_size) { return kMinCell <= cell_size && cell_size <= kMaxCell; }

  void clear() { in_use_ = false; }
  void begin(IntSpan cell, int vertices);

  // Neighbours are numbered below `count`, the vertices first. Call this before adding any.
  void set_neighbours(size_t count);
  void add(int vertex, int neighbour) {
    assert(neighbour < 64 * words_);
    if (place_[vertex] >= 0) sets_[place_[vertex] * words_ + neighbour / 64] |= bit(neighbour % 64);
  }
  void add_word(int vertex, u64 neighbours) {
    assert(words_ == 1);
    if (place_[vertex] >= 0) sets_[place_[vertex]] |= neighbours;
  }

  // Puts the weights in use if they tell anything. Larger subsets are tried only while the cell
  // stays whole, and while they cost no more than one level of the search.
  void weigh(u64 round_cost, Meter& meter);
  bool is_in_use() const { return in_use_; }
  // Adds what each vertex of the cell sees of the others; returns the cost.
  u64 round(const u64* colours, u64* sums) const;

 private:
  static constexpr int kMinCell = 8;    // a smaller cell is searched as quickly as it is weighed
  static constexpr int kMaxCell = 256;  // every round reads all the weights

  const u64* set_of(int place) const { return sets_.data() + place * words_; }
  u64& weight(int i, int j) { return weights_[i * size_ + j]; }
  int weigh_by_twos();
  void weigh_by_threes();
  void weigh_by_fours();
  void weigh_by_exchanges();
  void finish_weights();
  bool splits_cell() const;
  int kinds_of_pairs() const;

  bool in_use_ = false;
  int size_ = 0, words_ = 0, neighbours_ = 0;
  Ints cell_;
  Ints place_;  // of each vertex in the cell, or -1
  std::vector<u64> sets_, weights_, scratch_, shared_;
};

}  // namespace classify

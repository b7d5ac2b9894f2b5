// The labeller's colour refinement, and its choice of a cell to branch on.
#pragma once

#include <cassert>

#include "label/labeller.hpp"

namespace classify {

template <class S>
void Labeller<S>::start(IntSpan colouring, int points) {
  n_ = size_of(colouring);
  assert(points <= n_);
  points_ = points;
  colouring_.assign(colouring.begin(), colouring.end());
  if (size_of(frames_) < 2 * n_ + 2) {
    frames_.resize(2 * n_ + 2);
    slots_.assign(std::bit_ceil(8u * n_ + 1), Slot());
    slot_of_.resize(n_);
    sums_.resize(n_);
  }
  Frame& root = frames_[0];
  root.colours.resize(n_);
  for (int v = 0; v < n_; ++v) root.colours[v] = mix(colouring[v]);
  root.level = 0;
  if (confinement_) {
    root.element = identity(confinement_->degree());
    apply_orbits(root);
  }
  pairs_.clear();
  refine_fully(root);
  is_strengthened_ =
      root.cells < n_ && switches.is_on(Device::kCycleInvariant) && structure_.strengthen();
  if (!is_strengthened_) return;
  meter_.add(n_ * n_ * (n_ < 32 ? 4 : n_ * n_ / 16));  // vector instructions hold 32 vertices
  refine_fully(root);
}

template <class S>
int Labeller<S>::count_cells(const u64* colours) {
  if (++stamp_ == 0) {
    slots_.assign(slots_.size(), Slot());
    stamp_ = 1;
  }
  const u64 mask = slots_.size() - 1;
  int cells = 0;
  for (int v = 0; v < n_; ++v) {
    u64 at = colours[v] & mask;
    while (int{slots_[at].stamp == stamp_} & (slots_[at].colour != colours[v]))
      at = (at + 1) & mask;
    Slot& slot = slots_[at];
    const bool fresh = slot.stamp != stamp_;
    slot = {colours[v], stamp_, fresh ? 1 : slot.size + 1};
    cells += fresh;
    slot_of_[v] = static_cast<int>(at);
  }
  return cells;
}

// Returns a hash of the new colours that does not depend on the vertices' numbers.
template <class S>
u64 Labeller<S>::one_round(const Frame& frame, u64* next, bool with_group) {
  const int n = n_;
  const u64* colours = frame.colours.data();
  u64* sums = sums_.data();
  for (int v = 0; v < n; ++v) sums[v] = colours[v] * 0xd6e8feb86659fd93;
  structure_.round(colours, sums);
  if (pairs_.is_in_use()) meter_.add_quietly(pairs_.round(colours, sums));
  if (with_group) {
    meter_.add_quietly(
        confinement_->round(frame.level, frame.element, colours, sums, confinement_scratch_));
  }
  u64 hash = 0;
  for (int v = 0; v < n; ++v) hash += next[v] = mix(sums[v]);
  meter_.add(structure_.round_cost() + 4 * n);
  return hash;
}

// Needs frame.cells. Gives up, and returns false, once goes_on(cells, hash) is false after a round.
template <class S>
template <class GoesOn>
bool Labeller<S>::refine(Frame& frame, GoesOn goes_on) {
  // Along a long cycle of the group, branching is quicker than refining to the end.
  int with_group = is_confined(frame) ? std::bit_width(u32(n_)) : 0;
  for (int before = -1; frame.cells > before && frame.cells < n_; --with_group) {
    before = frame.cells;
    const u64 hash = one_round(frame, frame.colours.data(), with_group > 0);
    frame.cells = count_cells(frame.colours.data());
    if (!goes_on(frame.cells, hash)) return false;
  }
  return true;
}

template <class S>
void Labeller<S>::refine_fully(Frame& frame) {
  frame.cells = count_cells(frame.colours.data());
  refine(frame, [](int, u64) { return true; });
}

// Whether the pairs of the cell tell refinement anything new.
template <class S>
bool Labeller<S>::weigh_pairs(const Ints& cell) {
  if constexpr (requires { structure_.add_neighbours(pairs_); }) {
    if (!PairInvariant::suits(size_of(cell))) return false;
    pairs_.begin(cell, n_);
    structure_.add_neighbours(pairs_);
    meter_.add(structure_.round_cost());
    pairs_.weigh(structure_.round_cost(), meter_);
  }
  return pairs_.is_in_use();
}

template <class S>
void Labeller<S>::apply_orbits(Frame& frame) {
  const std::vector<u64>& keys = confinement_->keys(frame.level);
  for (const int p : confinement_->points()) {
    frame.colours[p] = mix(frame.colours[p] + keys[frame.element[p]]);
  }
  meter_.add(4 * n_);
}

// Needs the cell sizes left by count_cells.
template <class S>
void Labeller<S>::choose_cell(Frame& frame) {
  const bool confined = is_confined(frame);
  const auto* level = confined ? &confinement_->chain().levels()[frame.level] : nullptr;
  auto eligible = [&](int v) {
    return !confined || (v < size_of(frame.element) && level->orbit.has(frame.element[v]));
  };
  std::pair<int, u64> best{-1, 0};
  for (int v = 0; v < n_; ++v) {
    const int size = slots_[slot_of_[v]].size;
    if (confined ? !eligible(v) : size == 1) continue;
    // The base point must be placed anyway, so the fewest tries win; else large cells refine most.
    const int merit = confined ? n_ - size : size + (v < points_ ? n_ : 0);
    best = std::max(best, {merit, frame.colours[v]});
  }
  frame.cell.clear();
  for (int v = 0; v < n_; ++v) {
    if (frame.colours[v] == best.second && eligible(v)) frame.cell.push_back(v);
  }
  assert(size_of(frame.cell) >= (confined ? 1 : 2));
}

}  // namespace classify

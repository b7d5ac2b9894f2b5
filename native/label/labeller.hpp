// Canonical labelling and automorphism groups by individualization and refinement.
//
// Colours are hashes, so a collision can only make refinement weaker. Nothing rests on a hash
// alone: every automorphism is checked on the structure, and a collision between leaves throws.
//
// A Structure provides:
//   void round(const u64* colours, u64* sums)   adds what each vertex sees of its neighbours
//   bool strengthen()                           turns on a costlier invariant, if it has one
//   bool is_automorphism(const int* images)
//   u64 round_cost()
#pragma once

#include <stdexcept>

#include "base/meter.hpp"
#include "group/chain.hpp"

namespace classify {

// Confines the labeller to a group given by generators on some of the vertices: those are
// individualized along the chain's base, and coloured by the orbits of its stabilizers.
struct Confinement {
  Ints points;
  Chain chain;
  std::vector<Ints> orbits;  // for each level, and for the trivial group after the last

  Confinement(Ints confined, const Permutations& generators, int degree)
      : points(std::move(confined)), chain(generators, identity(degree)) {
    for (const Chain::Level& level : chain.levels()) {
      orbits.push_back(Orbits(degree, level.generators).labels());
    }
    orbits.push_back(identity(degree));
  }
};

template <class Structure>
class Labeller {
 public:
  Labeller(Structure& structure, Meter& meter, const Confinement* confinement = nullptr)
      : structure_(structure), meter_(meter), confinement_(confinement) {}

  // Refines the given colouring. Only the first `points` vertices are preferred for branching.
  void start(IntSpan colouring, int points);
  // An isomorphism invariant of each vertex, after start().
  const u64* colours() const { return frames_[0].colours.data(); }
  // Completes the search; then the results below are set.
  void finish();

  const Permutation& label() const { return best_.label; }
  const Permutations& generators() const { return generators_; }
  const Order& order() const { return order_; }

 private:
  struct Frame {
    std::vector<u64> colours, first_colours;
    Permutation element;  // of the confining group: takes the path to the base
    Ints cell;
    Orbits orbits;
    int cells = 0;
    int level = 0;  // in the confining chain
    int choice = 0;
    u64 invariant = 0;
  };
  struct Leaf {
    Permutation label;
    Ints path;
    std::vector<u64> invariants;
  };
  struct Slot {
    u64 colour = 0;
    u32 stamp = 0;
    int size = 0;
  };

  int count_cells(const u64* colours);
  void refine(Frame& frame);
  void one_round(Frame& frame);
  void apply_orbits(Frame& frame);
  bool is_confined(const Frame& frame) const {
    return confinement_ && frame.level < size_of(confinement_->chain.levels());
  }
  void choose_cell(Frame& frame);
  bool cell_is_twins(const Frame& frame);
  Frame& child_of(int depth);
  int search(int depth, bool on_first, bool like_first, int against_best);
  int descend(int depth, bool on_first, bool like_first, int against_best);
  int take_twins(int depth, bool on_first, bool like_first, int against_best);
  int take_leaf(int depth, bool on_first, bool like_first, int against_best);
  void label_leaf(const Frame& frame, Permutation& label);
  int guess_automorphism(int depth);
  int record_automorphism(const Leaf& other, int depth);

  Structure& structure_;
  Meter& meter_;
  const Confinement* confinement_;
  int n_ = 0;
  int points_ = 0;
  Ints colouring_;
  std::vector<Frame> frames_;
  std::vector<u64> sums_;
  std::vector<Slot> slots_;
  Ints slot_of_;
  u32 stamp_ = 0;
  Ints fixed_;
  Ints scratch_, leaving_, arriving_;
  Leaf first_, best_, current_;
  u64 best_version_ = 0;
  Permutations generators_;
  Order order_;
};

template <class S>
void Labeller<S>::start(IntSpan colouring, int points) {
  n_ = size_of(colouring);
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
    root.element = identity(size_of(confinement_->orbits[0]));
    apply_orbits(root);
  }
  refine(root);
  if (root.cells < n_ && structure_.strengthen()) refine(root);
}

template <class S>
void Labeller<S>::finish() {
  generators_.clear();
  order_ = Order();
  fixed_.clear();
  if (frames_[0].cells == n_ && !is_confined(frames_[0])) {
    label_leaf(frames_[0], best_.label);
    return;
  }
  count_cells(frames_[0].colours.data());
  search(0, true, true, 1);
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

template <class S>
void Labeller<S>::one_round(Frame& frame) {
  u64* colours = frame.colours.data();
  for (int v = 0; v < n_; ++v) sums_[v] = colours[v] * 0xd6e8feb86659fd93;
  structure_.round(colours, sums_.data());
  for (int v = 0; v < n_; ++v) colours[v] = mix(sums_[v]);
  meter_.add(structure_.round_cost() + 4 * n_);
}

template <class S>
void Labeller<S>::refine(Frame& frame) {
  frame.cells = count_cells(frame.colours.data());
  for (int before = -1; frame.cells > before && frame.cells < n_;) {
    before = frame.cells;
    one_round(frame);
    frame.cells = count_cells(frame.colours.data());
  }
}

template <class S>
void Labeller<S>::apply_orbits(Frame& frame) {
  const Ints& orbits = confinement_->orbits[frame.level];
  for (const int p : confinement_->points) {
    frame.colours[p] = mix(frame.colours[p] + mix(orbits[frame.element[p]]));
  }
  meter_.add(4 * n_);
}

// Needs the cell sizes left by count_cells.
template <class S>
void Labeller<S>::choose_cell(Frame& frame) {
  const bool confined = is_confined(frame);
  const auto* level = confined ? &confinement_->chain.levels()[frame.level] : nullptr;
  auto eligible = [&](int v) {
    return !confined || (v < size_of(frame.element) && !level->to_base[frame.element[v]].empty());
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
}

template <class S>
bool Labeller<S>::cell_is_twins(const Frame& frame) {
  scratch_.resize(n_);
  std::iota(scratch_.begin(), scratch_.end(), 0);
  const Ints& cell = frame.cell;
  std::swap(scratch_[cell[0]], scratch_[cell[1]]);
  meter_.add(structure_.round_cost());
  if (!structure_.is_automorphism(scratch_.data())) return false;
  // One transposition and the full cycle generate the symmetric group.
  for (int i = 0; i < size_of(cell); ++i) scratch_[cell[i]] = cell[(i + 1) % cell.size()];
  return cell.size() == 2 || structure_.is_automorphism(scratch_.data());
}

template <class S>
typename Labeller<S>::Frame& Labeller<S>::child_of(int depth) {
  if (depth + 1 >= size_of(frames_)) throw std::logic_error("refinement made no progress");
  Frame& child = frames_[depth + 1];
  child.colours = frames_[depth].colours;
  child.level = frames_[depth].level;
  if (confinement_) child.element = frames_[depth].element;
  return child;
}

// Compares the refined node with the first and best paths; returns the depth to go on at.
template <class S>
int Labeller<S>::search(int depth, bool on_first, bool like_first, int against_best) {
  Frame& frame = frames_[depth];
  const bool is_leaf = frame.cells == n_ && !is_confined(frame);
  if (is_leaf) one_round(frame);  // distinct colours now: this round hashes the whole structure
  frame.invariant = std::accumulate(frame.colours.begin(), frame.colours.end(), u64{0});
  if (!on_first) {
    like_first = like_first && depth < size_of(first_.invariants) &&
                 first_.invariants[depth] == frame.invariant;
    if (against_best == 0) {
      const u64 best = best_.invariants.at(depth);
      against_best = (frame.invariant > best) - (frame.invariant < best);
    }
    // Below here is neither a better leaf nor an image of the first one.
    if (!like_first && against_best < 0) return depth - 1;
  }
  if (on_first && !is_leaf) frame.first_colours = frame.colours;
  if (!on_first && like_first && !is_leaf && !confinement_) {
    if (const int resume = guess_automorphism(depth); resume >= 0) return resume;
  }
  if (is_leaf) return take_leaf(depth, on_first, like_first, against_best);
  choose_cell(frame);
  if (!is_confined(frame) && cell_is_twins(frame)) {
    return take_twins(depth, on_first, like_first, against_best);
  }
  return descend(depth, on_first, like_first, against_best);
}

template <class S>
int Labeller<S>::descend(int depth, bool on_first, bool like_first, int against_best) {
  Frame& frame = frames_[depth];
  frame.orbits.reset(n_);
  size_t joined = 0;
  auto join_new_generators = [&] {
    for (; joined < generators_.size(); ++joined) {
      const Permutation& g = generators_[joined];
      if (std::all_of(fixed_.begin(), fixed_.end(), [&](int v) { return g[v] == v; })) {
        frame.orbits.join(g);
      }
      meter_.add(n_);
    }
  };
  for (const int v : frame.cell) {
    const bool is_first = v == frame.cell[0];
    if (!is_first) join_new_generators();
    // An automorphism that fixes the path takes this subtree to one already searched.
    if (frame.orbits.least(v) != v) continue;
    frame.choice = v;
    Frame& child = child_of(depth);
    child.colours[v] = mix(child.colours[v]);
    if (is_confined(frame)) {
      const Permutation& step =
          confinement_->chain.levels()[child.level++].to_base[child.element[v]];
      for (int& image : child.element) image = step[image];
      apply_orbits(child);
    }
    refine(child);
    fixed_.push_back(v);
    const u64 version = best_version_;
    const int resume = search(depth + 1, on_first && is_first, like_first, against_best);
    fixed_.pop_back();
    if (version != best_version_) against_best = 0;
    if (resume < depth) return resume;
  }
  if (on_first) {
    join_new_generators();
    order_.multiply(std::count_if(frame.cell.begin(), frame.cell.end(),
                                  [&](int v) { return frame.orbits.least(v) == frame.cell[0]; }));
  }
  return depth - 1;
}

// Every order of a cell of twins gives the same leaves, so one order stands for all.
template <class S>
int Labeller<S>::take_twins(int depth, bool on_first, bool like_first, int against_best) {
  Frame& frame = frames_[depth];
  const Ints& cell = frame.cell;
  if (on_first) {
    order_.multiply_by_factorial(size_of(cell));
    generators_.push_back(scratch_);
    if (cell.size() > 2) {
      generators_.push_back(identity(n_));
      std::swap(generators_.back()[cell[0]], generators_.back()[cell[1]]);
    }
  }
  frame.choice = -1;
  Frame& child = child_of(depth);
  for (int i = 0; i < size_of(cell); ++i) child.colours[cell[i]] = mix(child.colours[cell[i]] + i);
  child.cells = count_cells(child.colours.data());  // twins look alike to everything else
  fixed_.insert(fixed_.end(), cell.begin(), cell.end());
  const int resume = search(depth + 1, on_first, like_first, against_best);
  fixed_.resize(fixed_.size() - cell.size());
  return std::min(resume, depth - 1);
}

template <class S>
int Labeller<S>::take_leaf(int depth, bool on_first, bool like_first, int against_best) {
  label_leaf(frames_[depth], current_.label);
  current_.path.clear();
  current_.invariants.clear();
  for (int d = 0; d <= depth; ++d) {
    current_.path.push_back(d < depth ? frames_[d].choice : -1);
    current_.invariants.push_back(frames_[d].invariant);
  }
  if (on_first) first_ = current_;
  if (!on_first && like_first) return record_automorphism(first_, depth);
  if (against_best == 0) return record_automorphism(best_, depth);
  best_ = current_;
  ++best_version_;
  return depth - 1;
}

template <class S>
void Labeller<S>::label_leaf(const Frame& frame, Permutation& label) {
  label.assign(n_, -1);
  if (confinement_) {
    for (const int p : confinement_->points) label[p] = frame.element[p];
  }
  scratch_.clear();
  for (int v = 0; v < n_; ++v) {
    if (label[v] < 0) scratch_.push_back(v);
  }
  const u64* colours = frame.colours.data();
  for (const int v : scratch_) {
    int rank = 0;
    for (const int u : scratch_) rank += colours[u] < colours[v];
    label[v] = scratch_[rank];
  }
  meter_.add(scratch_.size() * scratch_.size() / 2 + 50);
}

// Where this node differs little from the first path's, the map that moves only the vertices that
// differ is often an automorphism, and then there is no need to go down to a leaf.
template <class S>
int Labeller<S>::guess_automorphism(int depth) {
  const auto &own = frames_[depth].colours, &first = frames_[depth].first_colours;
  leaving_.clear();
  int unsure = 0;
  for (int v = 0; v < n_; ++v) {
    if (own[v] == first[v]) continue;
    leaving_.push_back(v);
    unsure += slots_[slot_of_[v]].size > 1;
  }
  if (unsure > 8) return -1;
  arriving_ = leaving_;
  std::sort(leaving_.begin(), leaving_.end(),
            [&](int a, int b) { return std::pair(own[a], a) < std::pair(own[b], b); });
  std::sort(arriving_.begin(), arriving_.end(),
            [&](int a, int b) { return std::pair(first[a], a) < std::pair(first[b], b); });
  scratch_.resize(n_);
  std::iota(scratch_.begin(), scratch_.end(), 0);
  for (size_t i = 0; i < leaving_.size(); ++i) {
    scratch_[leaving_[i]] = arriving_[i];
    if (colouring_[leaving_[i]] != colouring_[arriving_[i]]) return -1;
  }
  int common = -1;
  for (int d = depth - 1; d >= 0; --d) {
    const int choice = frames_[d].choice;
    if ((choice < 0 ? -1 : scratch_[choice]) != first_.path[d]) return -1;
    if (choice != first_.path[d]) common = d;
  }
  meter_.add(structure_.round_cost());
  if (!structure_.is_automorphism(scratch_.data())) return -1;
  generators_.push_back(scratch_);
  return common;
}

// The subtree where this path left the other one is an image of a finished one: leave it.
template <class S>
int Labeller<S>::record_automorphism(const Leaf& other, int depth) {
  Permutation found = then(current_.label, inverse(other.label));
  bool holds = size_of(other.path) == depth + 1 && structure_.is_automorphism(found.data());
  for (int v = 0; v < n_; ++v) holds &= colouring_[found[v]] == colouring_[v];
  for (int d = 0; holds && d < depth; ++d) {
    holds = (current_.path[d] < 0 ? -1 : found[current_.path[d]]) == other.path[d];
  }
  if (!holds) throw std::logic_error("two leaves of the labeller share a hash but differ");
  generators_.push_back(std::move(found));
  meter_.add(3 * structure_.round_cost());
  int common = 0;
  while (current_.path[common] == other.path[common]) ++common;
  return common;
}

}  // namespace classify

// Exact cover once at most 64 * W options are left: each item is the bit set of its options.
//
// Most nodes of such a search have an item with one option. One pass over the items, four at a
// time, finds all of those at once. A chosen option stays live, so that its items look the same as
// forced ones and no list of covered items is needed.
#pragma once

#include <array>
#include <utility>

#include "base/gather.hpp"
#include "enumerate/cover.hpp"

namespace classify {

template <int W>
class SmallCover {
 public:
  static constexpr int kOptions = 64 * W, kItems = 256;

  SmallCover(const CoverProblem& problem, Ints& atoms, const Found& found, Meter& meter,
             SmallCover<1>* narrower = nullptr)
      : narrower_(narrower),
        problem_(problem),
        atoms_(atoms),
        found_(found),
        meter_(meter),
        holders_(problem.items) {}

  // `needed` are the primary items that are not yet covered, at least one.
  void list(IntSpan options, IntSpan needed) {
    Set live{};
    for (int i = 0; i < size_of(options); ++i) {
      live[i / 64] |= bit(i % 64);
      atom_of_[i] = problem_.atoms[options[i]];
      for (const int item : problem_.items_of(options[i])) holders_[item][i / 64] |= bit(i % 64);
    }
    for (int i = 0; i < size_of(options); ++i) {
      Set clashing{};
      for (const int item : problem_.items_of(options[i])) {
        for (int w = 0; w < W; ++w) clashing[w] |= holders_[item][w];
      }
      for (int w = 0; w < W; ++w) fitting_[i][w] = ~clashing[w];
      fitting_[i][i / 64] |= bit(i % 64);
    }
    needed_ = size_of(needed);
    groups_ = (needed_ + 3) / 4;
    for (int i = 0; i < 4 * groups_; ++i) {
      for (int w = 0; w < W; ++w)
        items_[i / 4][w][i % 4] = holders_[needed[i < size_of(needed) ? i : 0]][w];
    }
    for (const int option : options) {
      for (const int item : problem_.items_of(option)) holders_[item] = Set{};
    }
    meter_.add(12 * options.size());
    start(live);
  }

 private:
  template <int>
  friend class SmallCover;
  using Set = std::array<u64, W>;

  void start(const Set& live) {
    first_atom_ = atoms_.size();
#if defined(__x86_64__)
    kProcessor.avx2 ? search_with_avx2(live) : search(live);
#else
    search(live);
#endif
    atoms_.resize(first_atom_);
  }

  typedef u64 Lanes __attribute__((vector_size(32)));
  struct Frame {
    Set live, chosen, untried;
    int depth;
  };

  static bool any(const Set& set) { return (set[0] | set[W - 1]) != 0; }

  // The options that are alone in some item. False if an item has none.
  [[gnu::always_inline]] bool find_forced(const Set& live, Set& forced) const {
    Lanes empty{}, alone[W] = {};
    for (int g = 0; g < groups_; ++g) {
      const Lanes low = items_[g][0] & live[0],
                  high = W > 1 ? items_[g][W - 1] & live[W - 1] : Lanes{};
      empty |= Lanes((low | high) == 0);
      alone[0] |= low & Lanes(((low & (low - 1)) | high) == 0);
      if (W > 1) alone[W - 1] |= high & Lanes(((high & (high - 1)) | low) == 0);
    }
    for (int w = 0; w < W; ++w) forced[w] = alone[w][0] | alone[w][1] | alone[w][2] | alone[w][3];
    return !(empty[0] | empty[1] | empty[2] | empty[3]);
  }

  // The open options of an uncovered item with the fewest.
  [[gnu::always_inline]] Set choose(const Set& open) const {
    unsigned best = ~0u;
    for (int g = 0; g < groups_ && best >> 8 > 0; ++g) {
      for (int lane = 0; lane < 4; ++lane) {
        unsigned count = 0;
        for (int w = 0; w < W; ++w) count += count_bits(items_[g][w][lane] & open[w]);
        best = std::min(best, (count - 2) << 8 | (4 * g + lane));  // a covered item wraps round
      }
    }
    Set options;
    for (int w = 0; w < W; ++w) options[w] = items_[(best & 255) / 4][w][best % 4] & open[w];
    return options;
  }

  // Packs the open options into one word, if they fit, and lists the subtree there.
  bool narrow([[maybe_unused]] const Set& open, [[maybe_unused]] int depth) {
#if defined(__x86_64__)
    if constexpr (W == 2) {
      const int count = count_bits(open[0]) + count_bits(open[1]);
      if (count > 64 || count < 24) return false;
      kProcessor.fast_pext ? pack<Pext>(open) : pack<Shifts>(open);
      atoms_.resize(first_atom_);
      atoms_.insert(atoms_.end(), stack_.begin(), stack_.begin() + depth);
      meter_.add(3 * count);
      narrower_->start({bits_below(count)});
      return true;
    }
#endif
    return false;
  }

  template <class Gather>
  void pack(const Set& open) {
    const Gather low(open[0]), high(open[W - 1]);
    const int shift = count_bits(open[0]) & 63;
    auto& into = *narrower_;
    int items = 0, options = 0;
    for (int i = 0; i < needed_; ++i) {
      const auto& group = items_[i / 4];
      const u64 packed = low(group[0][i % 4]) | high(group[W - 1][i % 4]) << shift;
      into.items_[items / 4][0][items % 4] = packed;
      items += packed != 0;
    }
    for (; items % 4; ++items) into.items_[items / 4][0][items % 4] = into.items_[0][0][0];
    into.groups_ = items / 4;
    for (int w = 0; w < W; ++w) {
      for (u64 left = open[w]; left; ++options) {
        const int option = 64 * w + pop_lowest(left);
        into.atom_of_[options] = atom_of_[option];
        into.fitting_[options][0] = low(fitting_[option][0]) | high(fitting_[option][W - 1])
                                                                   << shift;
      }
    }
  }

  [[gnu::always_inline]] void search(Set live) {
    Frame frames[kOptions], *top = frames;
    Set chosen{}, fresh{};
    int depth = 0;
    for (u64 passes = 0;;) {
      bool alive;
      do {
        for (int w = 0; w < W; ++w) {
          chosen[w] |= fresh[w];
          while (fresh[w]) {
            const int option = 64 * w + pop_lowest(fresh[w]);
            stack_[depth++] = atom_of_[option];
            for (int v = 0; v < W; ++v) live[v] &= fitting_[option][v];
          }
        }
        ++passes;
        alive = find_forced(live, fresh);  // forced options that clash empty each other's items
        for (int w = 0; w < W; ++w) fresh[w] &= ~chosen[w];
      } while (alive && any(fresh));
      Set open;
      for (int w = 0; w < W; ++w) open[w] = live[w] & ~chosen[w];
      if (alive && any(open) && narrow(open, depth)) {
        // The narrower kernel has listed this subtree.
      } else if (alive && any(open)) {
        *top++ = {live, chosen, choose(open), depth};
      } else if (alive) {
        atoms_.resize(first_atom_);
        atoms_.insert(atoms_.end(), stack_.begin(), stack_.begin() + depth);
        found_();
      }
      meter_.add(std::exchange(passes, 0) * (15 + groups_ * W) + 15);
      if (top == frames) return;
      Frame& frame = top[-1];
      live = frame.live, chosen = frame.chosen, depth = frame.depth;
      const int w = frame.untried[0] ? 0 : W - 1;
      fresh = Set{};
      fresh[w] = bit(pop_lowest(frame.untried[w]));
      top -= !any(frame.untried);
    }
  }

#if defined(__x86_64__)
  [[gnu::target("avx2,bmi,bmi2")]] void search_with_avx2(Set live) { search(live); }
#endif

  SmallCover<1>* narrower_;
  const CoverProblem& problem_;
  Ints& atoms_;
  const Found& found_;
  Meter& meter_;
  std::vector<Set> holders_;  // by item; empty between calls
  alignas(32) Lanes items_[kItems / 4][W];
  std::array<Set, kOptions> fitting_;
  std::array<int, kOptions> atom_of_, stack_;
  int needed_ = 0, groups_ = 0;
  size_t first_atom_ = 0;
};

}  // namespace classify

// Algorithm X with each option as a bit set of items. A node keeps the list of the options that
// still fit, and counts them for all items at once, in unary.
#include <array>

#include "enumerate/small_cover.hpp"

namespace classify {
namespace {

// The small kernel asks no screen, so with one it takes over a little later.
constexpr int kLeastScreened = 96;

template <int W>
class BitSetCover {
 public:
  BitSetCover(const CoverProblem& problem, Ints& atoms, const Found& found, Meter& meter)
      : problem_(problem),
        atoms_(atoms),
        found_(found),
        meter_(meter),
        one_word_(problem, atoms, found, meter),
        two_words_(problem, atoms, found, meter, &one_word_) {
    for (const auto& capacity : problem.capacities) room_.push_back(capacity.room);
    for (int item = 0; item < problem.items; ++item) exclusive_[item / 64] |= bit(item % 64);
  }

  void list() {
    const int count = problem_.options();
    static thread_local std::vector<Set> storage;
    // Each level drops an option and covers a primary item.
    storage.resize(
        std::max(storage.size(), size_t(count + 1) * (std::min(count, problem_.primary) + 2)));
    Set* options = storage.data();
    Set needed{};
    for (int item = 0; item < problem_.primary; ++item) needed[item / 64] |= bit(item % 64);
    for (int option = 0; option < count; ++option) {
      Set& set = options[option] = Set{};
      for (const int item : problem_.items_of(option)) set[item / 64] |= bit(item % 64);
      for (const auto& load : problem_.loads_of(option)) add_capacity(set, load.capacity);
      set[W - 1] |= static_cast<u64>(option) << kNumberShift;
    }
    meter_.add(10 * count);
    if (!problem_.primary) return finish();
    room_.empty() ? search<false>(options, count, needed) : search<true>(options, count, needed);
  }

 private:
  using Set = std::array<u64, W>;
  static constexpr int kNumberShift = 48;  // an option's number rides in its last word

  void add_capacity(Set& set, int capacity) const {
    set[(problem_.items + capacity) / 64] |= bit((problem_.items + capacity) % 64);
  }

  void finish() {
    for (size_t c = 0; c < room_.size(); ++c) {
      if (room_[c] > problem_.capacities[c].spare) return;
    }
    found_();
  }

  static int first_in(const Set& needed, const Set& without) {
    for (int w = 0; w < W; ++w) {
      if (const u64 word = needed[w] & ~without[w]) return 64 * w + lowest_bit(word);
    }
    return -1;
  }

  // The needed item with the fewest options, or -1 if one has none.
  int choose(const Set* options, int count, const Set& needed) {
    Set one{}, two{}, three{}, four{};
    for (int i = 0; i < count; ++i) {
      for (int w = 0; w < W; ++w) {
        const u64 word = options[i][w];
        four[w] |= three[w] & word;
        three[w] |= two[w] & word;
        two[w] |= one[w] & word;
        one[w] |= word;
      }
    }
    if (first_in(needed, one) >= 0) return -1;
    for (const Set* enough : {&two, &three, &four}) {
      if (const int item = first_in(needed, *enough); item >= 0) return item;
    }
    return choose_by_counting(options, count, needed);
  }

  int choose_by_counting(const Set* options, int count, Set least) {
    std::array<Set, 17> digits{};
    const int places = highest_bit(count) + 1;
    for (int i = 0; i < count; ++i) {
      Set carry = options[i];
      for (int place = 0; place < places; ++place) {
        for (int w = 0; w < W; ++w) {
          const u64 before = digits[place][w];
          digits[place][w] ^= carry[w];
          carry[w] &= before;
        }
      }
    }
    for (int place = places; place-- > 0;) {
      if (first_in(least, digits[place]) < 0) continue;
      for (int w = 0; w < W; ++w) least[w] &= ~digits[place][w];
    }
    meter_.add(count * places * W / 3);
    return first_in(least, Set{});
  }

  // Takes the option's share of each capacity, and adds those now full to `blocked`.
  bool charge(int option, Set& blocked) {
    bool fits = true;
    for (const auto& load : problem_.loads_of(option)) {
      fits &= (room_[load.capacity] -= load.weight) >= 0;
      if (room_[load.capacity] == 0) add_capacity(blocked, load.capacity);
    }
    return fits;
  }

  // Drops the options that the screen rules out, and returns how many are left.
  int screened(Set* options, int count) {
    numbers_.resize(count);
    for (int i = 0; i < count; ++i) numbers_[i] = problem_.atoms[options[i][W - 1] >> kNumberShift];
    if (!problem_.screen->screen(atoms_, numbers_)) return 0;
    int kept = 0;
    for (int i = 0; i < count; ++i) {
      options[kept] = options[i];
      kept += numbers_[i] != OptionScreen::kScreenedOut;
    }
    meter_.add_quietly(2 * count * W);
    return kept;
  }

  bool hand_over(const Set* options, int count, Set needed) {
    numbers_.clear(), needed_.clear();
    for (int w = 0; w < W; ++w) {
      while (needed[w]) needed_.push_back(64 * w + pop_lowest(needed[w]));
    }
    if (size_of(needed_) > SmallCover<2>::kItems) return false;
    for (int i = 0; i < count; ++i)
      numbers_.push_back(static_cast<int>(options[i][W - 1] >> kNumberShift));
    count <= SmallCover<1>::kOptions ? one_word_.list(numbers_, needed_)
                                     : two_words_.list(numbers_, needed_);
    return true;
  }

  template <bool kCapacities>
  void search(Set* options, int count, const Set& needed) {
    int item = choose(options, count, needed);
    meter_.add(40 + 2 * count * W);
    if (item >= 0 && problem_.screen) {
      const int before = std::exchange(count, screened(options, count));
      if (count < before) item = choose(options, count, needed);
    }
    if (item < 0) return;
    const int small = problem_.screen ? kLeastScreened : SmallCover<2>::kOptions;
    if (!kCapacities && count <= small && hand_over(options, count, needed)) return;
    Set* next = options + count;
    for (int i = 0; i < count; ++i) {
      if (!(options[i][item / 64] >> (item % 64) & 1)) continue;
      const int option = static_cast<int>(options[i][W - 1] >> kNumberShift);
      Set blocked, rest;
      u64 unfinished = 0;
      for (int w = 0; w < W; ++w) {
        blocked[w] = options[i][w] & exclusive_[w];
        unfinished |= rest[w] = needed[w] & ~blocked[w];
      }
      atoms_.push_back(problem_.atoms[option]);
      if (!kCapacities || charge(option, blocked)) {
        int kept = 0;
        for (int j = 0; unfinished && j < count; ++j) {
          u64 clash = 0;
          for (int w = 0; w < W; ++w) clash |= options[j][w] & blocked[w];
          next[kept] = options[j];
          kept += !clash;
        }
        meter_.add_quietly(count * W / 2);
        unfinished ? search<kCapacities>(next, kept, rest) : finish();
      }
      if constexpr (kCapacities) {
        for (const auto& load : problem_.loads_of(option)) room_[load.capacity] += load.weight;
      }
      atoms_.pop_back();
    }
  }

  const CoverProblem& problem_;
  Ints& atoms_;
  const Found& found_;
  Meter& meter_;
  SmallCover<1> one_word_;
  SmallCover<2> two_words_;
  Ints numbers_, needed_;
  Set exclusive_{};
  std::vector<i64> room_;
};

int bits_needed(const CoverProblem& problem) { return problem.items + size_of(problem.capacities); }

}  // namespace

bool fits_bit_sets(const CoverProblem& problem) {
  return bits_needed(problem) <= kMaxBitSetItems && problem.options() <= kMaxBitSetOptions;
}

void list_by_bit_sets(const CoverProblem& problem, Ints& atoms, const Found& found, Meter& meter) {
  const int words = (bits_needed(problem) + 16 + 63) / 64;
  if (words <= 1) return BitSetCover<1>(problem, atoms, found, meter).list();
  if (words <= 2) return BitSetCover<2>(problem, atoms, found, meter).list();
  if (words <= 4) return BitSetCover<4>(problem, atoms, found, meter).list();
  if (words <= 8) return BitSetCover<8>(problem, atoms, found, meter).list();
  BitSetCover<16>(problem, atoms, found, meter).list();
}

}  // namespace classify

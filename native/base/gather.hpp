// Two ways to pack a word's bits under a mask into its lowest places, in order.
#pragma once

#include <array>

#include "base/bits.hpp"

namespace classify {

// A bit moves down by the number of gaps below it, and stage i takes that number's digit i.
class Shifts {
 public:
  explicit Shifts(u64 mask) : mask_(mask) {
    u64 gaps = ~mask << 1;
    for (int stage = 0; stage < kStages; ++stage) {
      u64 odd = gaps;  // the places with an odd number of them below
      for (int span = 1; span < 64; span *= 2) odd ^= odd << span;
      movers_[stage] = mask & odd;
      mask = moved(mask, stage);
      gaps &= ~odd;  // every second one stays, which halves the numbers
    }
  }

  u64 operator()(u64 word) const {
    word &= mask_;
    for (int stage = 0; stage < kStages; ++stage) word = moved(word, stage);
    return word;
  }

 private:
  static constexpr int kStages = 6;

  u64 moved(u64 word, int stage) const {
    return (word & ~movers_[stage]) | (word & movers_[stage]) >> (1 << stage);
  }

  u64 mask_;
  std::array<u64, kStages> movers_{};
};

#if defined(__x86_64__)
class Pext {
 public:
  explicit Pext(u64 mask) : mask_(mask) {}

  u64 operator()(u64 word) const {
    asm volatile("pext %1, %0, %0" : "+r"(word) : "r"(mask_));
    return word;
  }

 private:
  u64 mask_;
};
#endif

}  // namespace classify

// Words, bit counting and hashing.
#pragma once

#include <bit>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

namespace classify {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;
using Ints = std::vector<int>;
using IntSpan = std::span<const int>;

template <class Container>
int size_of(const Container& container) {
  return static_cast<int>(container.size());
}

// The build assumes no instruction beyond the architecture's base; these are found at run time.
struct Processor {
  bool popcnt = false;
  bool avx2 = false;
  bool fast_pext = false;
};

inline const Processor kProcessor = [] {
  Processor found;
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!std::getenv("CLASSIFY_PORTABLE")) {
    found.popcnt = __builtin_cpu_supports("popcnt");
    found.avx2 = found.popcnt && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    // Before Zen 3, AMD's takes several cycles for each bit of the mask.
    found.fast_pext =
        found.avx2 && !__builtin_cpu_is("amdfam15h") && !__builtin_cpu_is("amdfam17h");
  }
#endif
  return found;
}();

inline int count_bits(u64 word) {
#if defined(__x86_64__)
  if (kProcessor.popcnt) [[likely]] {
    asm volatile("popcnt %0, %0" : "+r"(word) : : "cc");
    return static_cast<int>(word);
  }
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  return static_cast<int>((((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56);
#else
  return std::popcount(word);
#endif
}

inline constexpr u64 bit(int position) { return u64{1} << position; }
inline constexpr u64 bits_below(int position) {
  return position >= 64 ? ~u64{0} : bit(position) - 1;
}
inline int lowest_bit(u64 word) { return __builtin_ctzll(word); }
inline int highest_bit(u64 word) { return 63 - __builtin_clzll(word); }

inline int pop_lowest(u64& word) {
  const int position = lowest_bit(word);
  word &= word - 1;
  return position;
}

inline Ints positions_of(u64 word) {
  Ints positions;
  while (word) positions.push_back(pop_lowest(word));
  return positions;
}

// A bijection that looks random (the constants are SplitMix64's).
inline constexpr u64 mix(u64 x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// The same stream on every platform, which the standard distributions do not promise.
class Random {
 public:
  explicit Random(u64 seed = 0) : state_(mix(seed)) {}
  u64 next() { return mix(state_ += 0x2545f4914f6cdd1d); }
  int below(int bound) { return static_cast<int>((next() >> 1) % static_cast<u64>(bound)); }
  double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }

 private:
  u64 state_;
};

}  // namespace classify

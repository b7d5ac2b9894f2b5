// Invariants of a linear triple system, where colour refinement sees nothing (Kaski 2003, 4.4).
#pragma once

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <algorithm>
#include <array>

#include "base/bits.hpp"

namespace classify {

using Triple = std::array<u8, 3>;

class TripleTable {
 public:
  static constexpr int kMaxVertices = 63;

  void reset(int vertices) {
    n_ = vertices;
    for (int v = 0; v < n_; ++v) third_[v].fill(kNone);
  }

  bool has_room_for(Triple t) const {
    return third_[t[0]][t[1]] == kNone && third_[t[0]][t[2]] == kNone &&
           third_[t[1]][t[2]] == kNone;
  }
  void add(Triple t) { set(t, t); }
  void remove(Triple t) { set(t, {kNone, kNone, kNone}); }

  int degree(int vertex) const { return count_bits(partners(vertex)) / 2; }

  int third(int a, int b) const { return third_[a][b]; }

  // For each Pasch configuration that the triple is in or would complete, the point where the
  // triples through its first two points meet. One that is in the table gets its third point too.
  u64 paschs(Triple t) const {
    const u8 *a = third_[t[0]].data(), *b = third_[t[1]].data(), *c = third_[t[2]].data();
#if defined(__x86_64__)
    if (n_ <= 32 && kProcessor.avx2) return paschs_with_avx2(a, b, c);
#endif
    u64 found = 0;
    for (int x = 0; x < n_; ++x) found |= u64((c[a[x]] == b[x]) & (b[x] != kNone)) << x;
    return found;
  }
  int pasch(Triple t) const { return count_bits(paschs(t)); }

  // A hash of the cycles and paths that the triples through a and those through b form: of how many
  // points come back, and how many go on at all, after each number of steps along both.
  u64 cycles(int a, int b) const {
    const u8 *first = third_[a].data(), *second = third_[b].data();
    const int steps = n_ / 4 + 1;  // there is room for only one longer cycle
#if defined(__x86_64__)
    if (n_ < 32 && kProcessor.avx2) return cycles_with_avx2(first, second, steps);
#endif
    std::array<u8, 64> step, reached;
    step.fill(kNone);
    for (int x = 0; x < n_; ++x) step[x] = reached[x] = second[first[x]];
    u64 hash = 0;
    for (int taken = 0; taken < steps; ++taken) {
      int back = 0, going = 0;
      for (int x = 0; x < n_; ++x)
        back += reached[x] == x, going += reached[x] != kNone, reached[x] = step[reached[x]];
      hash = with_counts(hash, back, going);
    }
    return hash;
  }

  u64 cycles(Triple t) const {
    return mix(cycles(t[0], t[1])) + mix(cycles(t[0], t[2])) + mix(cycles(t[1], t[2]));
  }

 private:
  static constexpr u8 kNone = 63;

  static u64 with_counts(u64 hash, int back, int going) {
    return hash * 0x9e3779b97f4a7c15 + 64 * back + going;
  }

  // The vertices that share a triple with this one.
  u64 partners(int vertex) const {
    u64 alone = 0;
#if defined(__x86_64__)
    for (int x = 0; x < n_; x += 16) {
      const __m128i thirds = _mm_load_si128(reinterpret_cast<const __m128i*>(&third_[vertex][x]));
      alone |= static_cast<u64>(_mm_movemask_epi8(_mm_cmpeq_epi8(thirds, _mm_set1_epi8(kNone))))
               << x;
    }
#else
    for (int x = 0; x < n_; ++x) alone |= u64(third_[vertex][x] == kNone) << x;
#endif
    return bits_below(n_) & ~alone;
  }

#if defined(__x86_64__)
  [[gnu::target("avx2")]] static __m256i load(const u8* row) {
    return _mm256_load_si256(reinterpret_cast<const __m256i*>(row));
  }

  // The entries of the row at these places, modulo 32.
  [[gnu::target("avx2")]] static __m256i look_up(__m256i row, __m256i places) {
    return _mm256_blendv_epi8(_mm256_shuffle_epi8(_mm256_permute2x128_si256(row, row, 0), places),
                              _mm256_shuffle_epi8(_mm256_permute2x128_si256(row, row, 17), places),
                              _mm256_slli_epi16(places, 3));
  }

  [[gnu::target("avx2")]] static u32 equal_places(__m256i one, __m256i other) {
    return _mm256_movemask_epi8(_mm256_cmpeq_epi8(one, other));
  }

  [[gnu::target("avx2")]] static u32 paschs_with_avx2(const u8* a, const u8* b, const u8* c) {
    const __m256i none = _mm256_set1_epi8(kNone), y = load(a), z = load(b);
    return equal_places(look_up(load(c), y), z) & ~(equal_places(y, none) | equal_places(z, none));
  }

  // Place 31 holds kNone, which therefore leads to itself.
  [[gnu::target("avx2")]] static u64 cycles_with_avx2(const u8* first, const u8* second,
                                                      int steps) {
    const __m256i none = _mm256_set1_epi8(kNone), step = look_up(load(second), load(first));
    const __m256i start = _mm256_setr_epi64x(0x0706050403020100, 0x0f0e0d0c0b0a0908,
                                             0x1716151413121110, 0x1f1e1d1c1b1a1918);
    u64 hash = 0;
    for (__m256i reached = step; steps > 0; --steps, reached = look_up(step, reached)) {
      hash = with_counts(hash, __builtin_popcount(equal_places(reached, start)),
                         __builtin_popcount(~equal_places(reached, none)));
    }
    return hash;
  }
#endif

  void set(Triple at, Triple to) {
    third_[at[0]][at[1]] = third_[at[1]][at[0]] = to[2];
    third_[at[0]][at[2]] = third_[at[2]][at[0]] = to[1];
    third_[at[1]][at[2]] = third_[at[2]][at[1]] = to[0];
  }

  int n_ = 0;
  alignas(64) std::array<std::array<u8, 64>, kMaxVertices> third_;
};

}  // namespace classify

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

  // A hash of the cycles and paths that the triples through a and those through b form.
  u64 cycles(int a, int b) const {
    const u8 *first = third_[a].data(), *second = third_[b].data();
    u64 hash = 0, left = partners(a) | partners(b);
    while (left) {
      const int start = lowest_bit(left);
      int length = 0;
      if (!walk(first, second, start, left, length)) {
        walk(second, first, start, left, length);
        length += 64;
      }
      hash += kLengthHashes[length];
    }
    return hash;
  }

  u64 cycles(Triple t) const {
    return mix(cycles(t[0], t[1])) + mix(cycles(t[0], t[2])) + mix(cycles(t[1], t[2]));
  }

 private:
  static constexpr u8 kNone = 63;
  static constexpr auto kLengthHashes = [] {
    std::array<u64, 130> hashes{};
    for (size_t length = 0; length < hashes.size(); ++length) hashes[length] = mix(length);
    return hashes;
  }();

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
  [[gnu::target("avx2")]] static u32 paschs_with_avx2(const u8* a, const u8* b, const u8* c) {
    const __m256i none = _mm256_set1_epi8(kNone);
    const __m256i y = _mm256_load_si256(reinterpret_cast<const __m256i*>(a));
    const __m256i z = _mm256_load_si256(reinterpret_cast<const __m256i*>(b));
    const __m256i low =
        _mm256_broadcastsi128_si256(_mm_load_si128(reinterpret_cast<const __m128i*>(c)));
    const __m256i high =
        _mm256_broadcastsi128_si256(_mm_load_si128(reinterpret_cast<const __m128i*>(c + 16)));
    const __m256i third = _mm256_blendv_epi8(_mm256_shuffle_epi8(low, y),
                                             _mm256_shuffle_epi8(high, y), _mm256_slli_epi16(y, 3));
    const __m256i missing = _mm256_or_si256(_mm256_cmpeq_epi8(y, none), _mm256_cmpeq_epi8(z, none));
    return _mm256_movemask_epi8(_mm256_andnot_si256(missing, _mm256_cmpeq_epi8(third, z)));
  }
#endif

  void set(Triple at, Triple to) {
    third_[at[0]][at[1]] = third_[at[1]][at[0]] = to[2];
    third_[at[0]][at[2]] = third_[at[2]][at[0]] = to[1];
    third_[at[1]][at[2]] = third_[at[2]][at[1]] = to[0];
  }

  // Follows the two matchings in turn; true if that comes back to the start.
  static bool walk(const u8* one, const u8* other, int start, u64& left, int& length) {
    left &= ~bit(start);
    for (int x = start;;) {
      if ((x = one[x]) == kNone) return false;
      left &= ~bit(x), ++length;
      if ((x = other[x]) == kNone) return false;
      left &= ~bit(x), ++length;
      if (x == start) return true;
    }
  }

  int n_ = 0;
  alignas(64) std::array<std::array<u8, 64>, kMaxVertices> third_;
};

}  // namespace classify

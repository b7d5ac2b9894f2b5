// Invariants of a linear triple system, where colour refinement sees nothing (Kaski 2003, 4.4).
#pragma once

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

  // How many Pasch configurations hold the triple, plus one.
  int pasch(Triple t) const {
    const u8 *a = third_[t[0]].data(), *b = third_[t[1]].data(), *c = third_[t[2]].data();
    int found = 0;
    for (int x = 0; x < n_; ++x) found += (c[a[x]] == b[x]) & (b[x] != kNone);
    return found;
  }

  // A hash of the cycles and paths that the triples through a and those through b form.
  u64 cycles(int a, int b) const {
    const u8 *first = third_[a].data(), *second = third_[b].data();
    u64 hash = 0, left = bits_below(n_);
    while (left) {
      const int start = lowest_bit(left);
      int length = 0;
      if (!walk(first, second, start, left, length)) {
        walk(second, first, start, left, length);
        length += 64;
      }
      hash += mix(length);
    }
    return hash;
  }

  u64 cycles(Triple t) const {
    return mix(cycles(t[0], t[1])) + mix(cycles(t[0], t[2])) + mix(cycles(t[1], t[2]));
  }

 private:
  static constexpr u8 kNone = 63;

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

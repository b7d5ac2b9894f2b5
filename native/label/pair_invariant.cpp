#include "label/pair_invariant.hpp"

#include <numeric>

namespace classify {
namespace {

// Strongly regular graphs have two kinds of pair, and so have designs with their complements.
constexpr int kRegularKinds = 3;
// About as many rounds refine a child of the root.
constexpr u64 kRoundsForChild = 4;

inline int count_shared(const u64* a, const u64* b, int words) {
  int count = count_bits(a[0] & b[0]);
  for (int w = 1; w < words; ++w) count += count_bits(a[w] & b[w]);
  return count;
}

}  // namespace

void PairInvariant::begin(IntSpan cell, int vertices) {
  assert(!in_use_ && suits(size_of(cell)));
  cell_.assign(cell.begin(), cell.end());
  size_ = size_of(cell);
  place_.assign(vertices, -1);
  for (int i = 0; i < size_; ++i) place_[cell[i]] = i;
}

void PairInvariant::set_neighbours(size_t count) {
  assert(count >= place_.size());
  neighbours_ = static_cast<int>(count), words_ = (neighbours_ + 63) / 64;
  sets_.assign(size_t(size_) * words_, 0);
}

void PairInvariant::weigh(u64 round_cost, Meter& meter) {
  const u64 budget = kRoundsForChild * size_ * round_cost;
  const u64 twos = u64(size_) * (size_ - 1) / 2, threes = twos * (size_ - 2) / 3;
  const u64 fours = threes * (size_ - 3) / 4;
  if (twos * words_ > budget) return;
  meter.add(twos * (words_ + 5));
  const int most_shared = weigh_by_twos();
  if ((in_use_ = splits_cell())) return;
  // Where no two vertices share two neighbours, larger subsets share next to nothing.
  const int kinds = kinds_of_pairs();
  if (most_shared < 2 || kinds > kRegularKinds || threes * words_ > budget) return;
  meter.add(threes * (words_ + 3));
  weigh_by_threes();
  auto tells_more = [&] { return in_use_ = splits_cell() || kinds_of_pairs() > kinds; };
  if (tells_more()) return;
  if (most_shared >= 4 && fours <= budget) {
    meter.add(fours * (words_ + 1));
    weigh_by_fours();
    if (tells_more()) return;
  }
  const u64 edges = neighbours_ - place_.size(), edge_pairs = edges * edges / 2;
  if (size_ > 64 || edges == 0 || edge_pairs > budget) return;
  meter.add(edge_pairs + 2 * size_ * edges);
  weigh_by_exchanges();
  tells_more();
}

// Returns the most neighbours that two vertices share.
int PairInvariant::weigh_by_twos() {
  weights_.assign(size_ * size_, 0);
  auto has = [&](int i, int j) { return set_of(i)[cell_[j] / 64] >> cell_[j] % 64 & 1; };
  int most = 0;
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j < i; ++j) {
      const int shared = count_shared(set_of(i), set_of(j), words_);
      most = std::max(most, shared);
      weight(i, j) = weight(j, i) = mix(4 * shared + has(i, j) + has(j, i));
    }
  }
  return most;
}

void PairInvariant::weigh_by_threes() {
  const int size = size_, words = words_;
  scratch_ = weights_;
  shared_.resize(words);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) {
      for (int w = 0; w < words; ++w) shared_[w] = set_of(i)[w] & set_of(j)[w];
      const u64 *with_i = &scratch_[i * size], *with_j = &scratch_[j * size];
      u64 *to_i = &weight(i, 0), *to_j = &weight(j, 0), total = 0;
      for (int k = 0; k < j; ++k) {
        const int shared = count_shared(shared_.data(), &sets_[k * words], words);
        const u64 hash = mix(with_i[j] + with_i[k] + with_j[k] + shared);
        total += hash, to_i[k] += hash, to_j[k] += hash;
      }
      to_i[j] += total;
    }
  }
  finish_weights();
}

void PairInvariant::weigh_by_fours() {
  const int size = size_, words = words_;
  scratch_.resize(64 * words + 1);
  for (size_t count = 0; count < scratch_.size(); ++count) scratch_[count] = mix(count);
  shared_.resize(words);
  const u64 *hashes = scratch_.data(), *sets = sets_.data();
  u64* shared = shared_.data();
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) {
      for (int k = 0; k < j; ++k) {
        for (int w = 0; w < words; ++w) shared[w] = set_of(i)[w] & set_of(j)[w] & set_of(k)[w];
        u64 *to_i = &weight(i, 0), *to_j = &weight(j, 0), *to_k = &weight(k, 0), total = 0;
        for (int l = 0; l < k; ++l) {
          const u64 hash = hashes[count_shared(shared, sets + l * words, words)];
          total += hash, to_i[l] += hash, to_j[l] += hash, to_k[l] += hash;
        }
        to_i[j] += total, to_i[k] += total, to_j[k] += total;
      }
    }
  }
  finish_weights();
}

// Counts the two edges that differ, within the cell, only in that each has one of the pair.
void PairInvariant::weigh_by_exchanges() {
  const int vertices = size_of(place_);
  std::vector<u64>& traces = scratch_;
  traces.assign(neighbours_ - vertices, 0);
  for (int i = 0; i < size_; ++i) {
    for (int n = vertices; n < neighbours_; ++n)
      traces[n - vertices] |= (set_of(i)[n / 64] >> n % 64 & 1) << i;
  }
  for (size_t e = 0; e < traces.size(); ++e) {
    for (size_t f = 0; f < e; ++f) {
      u64 differing = traces[e] ^ traces[f];
      if (count_bits(differing) != 2 || count_bits(differing & traces[e]) != 1) continue;
      const int lower = pop_lowest(differing);
      ++weight(pop_lowest(differing), lower);
    }
  }
  finish_weights();
}

// The sums stand below the diagonal. Unmixed, their totals for a vertex would tell less.
void PairInvariant::finish_weights() {
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j < i; ++j) weight(j, i) = weight(i, j) = mix(weight(i, j));
  }
}

bool PairInvariant::splits_cell() const {
  auto total = [&](int i) {
    return std::accumulate(weights_.begin() + i * size_, weights_.begin() + (i + 1) * size_,
                           u64{0});
  };
  const u64 first = total(0);
  for (int i = 1; i < size_; ++i) {
    if (total(i) != first) return true;
  }
  return false;
}

// Counts no further than one beyond kRegularKinds.
int PairInvariant::kinds_of_pairs() const {
  u64 kinds[kRegularKinds];
  int count = 0;
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j < i; ++j) {
      const u64 kind = weights_[i * size_ + j];
      if (std::find(kinds, kinds + count, kind) != kinds + count) continue;
      if (count == kRegularKinds) return count + 1;
      kinds[count++] = kind;
    }
  }
  return count;
}

u64 PairInvariant::round(const u64* colours, u64* sums) const {
  assert(in_use_);
  const int size = size_;
  u64 own[kMaxCell];
  for (int i = 0; i < size; ++i) own[i] = colours[cell_[i]];
  for (int i = 0; i < size; ++i) {
    sums[cell_[i]] += std::inner_product(own, own + size, &weights_[i * size], u64{0});
  }
  return size * size / 2;
}

}  // namespace classify

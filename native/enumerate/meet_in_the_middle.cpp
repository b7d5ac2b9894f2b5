#include "enumerate/meet_in_the_middle.hpp"

#include <utility>

namespace classify {
namespace {

constexpr size_t kMaxHalfValues = 1 << 18;

// False only if no values of the open positions bring the sum within its bounds.
bool can_hold(const RowSum& sum, Row row, Row open) {
  i64 least = sum.value(row), most = least;
  for (const auto& [coefficient, mask] : sum.parts)
    (coefficient < 0 ? least : most) += coefficient * ones_in(mask & open);
  return least <= sum.high && most >= sum.low;
}

}  // namespace

std::optional<MeetInTheMiddle> MeetInTheMiddle::of(const RowShape& shape) {
  MeetInTheMiddle halves;
  for (int front = 0, back = shape.width(); front < back;) {
    const int side = halves.values_[1].size() < halves.values_[0].size();
    const Row position = Row(1) << shape.order[side ? --back : front++];
    const Row open = ~(halves.positions_[side] |= position);
    Matrix& values = halves.values_[side];
    if (values.size() > kMaxHalfValues) return std::nullopt;
    for (size_t i = values.size(); i-- > 0;) values.push_back(values[i] | position);
    for (const RowSum& sum : shape.sums) {
      if (sum.support() & position)
        std::erase_if(values, [&](Row row) { return !can_hold(sum, row, open); });
    }
  }
  return halves;
}

// Two halves can meet every equation only if a fixed combination of the equations adds up, so
// looking them up by that combination loses nothing. Each row found is then checked in full.
std::optional<Matrix> MeetInTheMiddle::partners(const RowShape& shape, const Matrix& given,
                                                size_t limit, Meter& meter) const {
  std::vector<RowSum> sums;
  for (const RowSum& sum : shape.sums) {
    if (sum.support() & positions_[0] && sum.support() & positions_[1]) sums.push_back(sum);
  }
  for (const Row row : given) {
    for (const PairSum& pair : shape.pair_sums) pair.given(row, sums.emplace_back());
  }
  std::vector<std::pair<u64, Row>> combination;
  u64 total = 0;
  for (size_t i = 0; i < sums.size(); ++i) {
    if (sums[i].low != sums[i].high) continue;
    total += mix(i) * u64(sums[i].low);
    for (const auto& [coefficient, mask] : sums[i].parts)
      combination.emplace_back(mix(i) * u64(coefficient), mask);
  }
  // The combination is linear, so it is looked up for each eight positions.
  const int bytes = (shape.width() + 7) / 8;
  std::vector<u64> table(256 * bytes, 0);
  for (auto [factor, mask] : combination) {
    for (; mask; mask &= mask - 1)
      table[first_one(mask) / 8 * 256 + bit(first_one(mask) % 8)] += factor;
  }
  for (int at = 0; at < size_of(table); ++at) {
    if (const int lowest = at % 256 & -at; lowest && lowest != at % 256)
      table[at] = table[at - lowest] + table[at - at % 256 + lowest];
  }
  auto key_of = [&](Row row) {
    u64 key = 0;
    for (int byte = 0; byte < bytes; ++byte, row >>= 8) key += table[256 * byte + u8(row)];
    return key;
  };
  const auto& [left, right] = values_;
  meter.add((left.size() + right.size()) * (12 + bytes) + table.size());
  const u64 slots = 2 * std::bit_ceil(right.size());
  Ints first(slots, -1), next(right.size());
  std::vector<u64> keys(right.size());
  for (int i = 0; i < size_of(right); ++i) {
    keys[i] = key_of(right[i]);
    next[i] = std::exchange(first[mix(keys[i]) & (slots - 1)], i);
  }
  Matrix found;
  for (const Row half : left) {
    const u64 wanted = total - key_of(half);
    for (int i = first[mix(wanted) & (slots - 1)]; i >= 0; i = next[i]) {
      if (keys[i] != wanted) continue;
      const Row row = half | right[i];
      meter.add(10 + 2 * sums.size());
      if (shape.normal(row) != row) continue;
      if (std::all_of(sums.begin(), sums.end(), [&](const RowSum& sum) { return sum.holds(row); }))
        found.push_back(row);
    }
    if (found.size() > limit) return std::nullopt;
  }
  return found;
}

}  // namespace classify

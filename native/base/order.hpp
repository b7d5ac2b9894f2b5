// The exact order of a permutation group, kept as a product of words.
#pragma once

#include <cassert>
#include <cmath>
#include <numeric>
#include <string>

#include "base/bits.hpp"

namespace classify {

class Order {
 public:
  Order(u64 value = 1) : last_(value) {}

  void multiply(u64 factor) {
    u64 product;
    if (__builtin_mul_overflow(last_, factor, &product)) {
      earlier_.push_back(last_);
      product = factor;
    }
    last_ = product;
  }

  void multiply_by_factorial(int n) {
    for (int i = 2; i <= n; ++i) multiply(i);
  }

  // The divisor must divide the order.
  void divide(u64 divisor) {
    std::vector<u64> rest = factors();
    *this = Order();
    for (const u64 factor : rest) {
      const u64 common = std::gcd(factor, divisor);
      multiply(factor / common);
      divisor /= common;
    }
    assert(divisor == 1);
  }

  bool is_word() const { return earlier_.empty(); }
  bool is(u64 value) const { return is_word() && last_ == value; }
  u64 word() const { return last_; }

  std::vector<u64> factors() const {
    std::vector<u64> all = earlier_;
    all.push_back(last_);
    return all;
  }

  double log2() const {
    double sum = std::log2(static_cast<double>(last_));
    for (const u64 factor : earlier_) sum += std::log2(static_cast<double>(factor));
    return sum;
  }

  // The quotient, by plain arithmetic, which is the same on every machine.
  double over(const Order& other) const {
    double quotient = static_cast<double>(last_) / static_cast<double>(other.last_);
    for (size_t i = 0; i < std::max(earlier_.size(), other.earlier_.size()); ++i) {
      if (i < earlier_.size()) quotient *= static_cast<double>(earlier_[i]);
      if (i < other.earlier_.size()) quotient /= static_cast<double>(other.earlier_[i]);
    }
    return quotient;
  }

  std::string decimal() const;

 private:
  u64 last_;
  std::vector<u64> earlier_;
};

inline std::string Order::decimal() const {
  std::string digits = std::to_string(last_);
  for (const u64 factor : earlier_) {
    __uint128_t carry = 0;
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
      carry += static_cast<__uint128_t>(*digit - '0') * factor;
      *digit = static_cast<char>('0' + carry % 10);
      carry /= 10;
    }
    if (carry) digits.insert(0, std::to_string(static_cast<u64>(carry)));
  }
  return digits;
}

}  // namespace classify

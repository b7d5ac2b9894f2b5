// One listing on several threads, for a step whose solutions cost more to judge than to list.
//
// Each thread lists them all, in the same order, and judges those that it reaches first. One that
// reaches number i has passed all the earlier ones, so `next_` is at least i, and exactly one
// thread moves it on from there.
#pragma once

#include <atomic>
#include <functional>

#include "base/bits.hpp"

namespace classify {

class SharedListing {
 public:
  bool claim(u64 number) { return next_.compare_exchange_strong(number, number + 1); }

  std::function<void()> invite;  // an idle thread, if there is one

 private:
  std::atomic<u64> next_{0};
};

}  // namespace classify

// Lists the ways to share out each trace's count among its refinements, within the bounds.
#pragma once

#include "enumerate/cover.hpp"
#include "step/quotient.hpp"

namespace classify {

class Splitter {
 public:
  static constexpr int kNoTrace = -1;  // takes what is left over, at no cost

  explicit Splitter(Meter& meter) : meter_(meter) {}

  void begin(const Quotient& quotient);
  void add_group(i64 count, IntSpan traces);
  void list(const Portion& portion, Observer& observer, const Found& found);

  // While `found` runs: the traces with their counts, and the solution's weight in a sample.
  const std::vector<std::pair<int, int>>& counts() const { return counts_; }
  double weight() const { return weight_; }

 private:
  // A group's last trace takes the rest, so only the others are variables. Coefficients are
  // relative to the last one's.
  struct Term {
    int bound;
    i64 coefficient;
    i64 least_after, most_after;  // what the later variables can still add
  };
  struct Variable {
    int trace, last_trace;
    i64 count;  // of the group, at its first variable; otherwise -1
    bool ends_group;
    std::vector<Term> terms;
  };

  i64 capacity(int trace) const {
    return trace == kNoTrace ? kPlenty : quotient_->traces[trace].capacity;
  }
  bool prepare();
  void search(size_t index, i64 left, const Portion& portion);

  static constexpr i64 kPlenty = i64{1} << 40;
  Meter& meter_;
  const Quotient* quotient_ = nullptr;
  Observer* observer_ = nullptr;
  const Found* found_ = nullptr;
  std::vector<Variable> variables_;
  std::vector<i64> sums_, scratch_, group_counts_;
  std::vector<std::pair<int, int>> counts_;
  double weight_ = 1;
};

}  // namespace classify

// Sets of options with no item in common, where one item asks for many: a clique search.
#include "enumerate/cover.hpp"

namespace classify {
namespace {

class Packing {
 public:
  Packing(const CoverProblem& problem, Ints& atoms, const Found& found, Meter& meter)
      : problem_(problem),
        atoms_(atoms),
        found_(found),
        meter_(meter),
        words_((problem.options() + 63) / 64),
        clashes_(problem.options(), Set(words_)),
        loading_(problem.capacities.size(), Set(words_)),
        wanted_(words_),
        gains_(problem.options(), 0),
        frames_(problem.options() + 2) {
    std::vector<Ints> holders(problem.items);
    for (int option = 0; option < problem.options(); ++option) {
      insert(clashes_[option], option);
      for (const int item : problem.items_of(option)) {
        holders[item].push_back(option);
        if (item < problem.primary) gains_[option] = need_ = 1;
      }
      for (const auto& [capacity, weight] : problem.loads_of(option)) {
        insert(loading_[capacity], option);
        const auto [room, spare] = problem.capacities[capacity];
        if (room > spare) gains_[option] = weight, need_ = room - spare;
      }
      if (gains_[option]) insert(wanted_, option);
      largest_gain_ = std::max(largest_gain_, gains_[option]);
    }
    for (const Ints& options : holders) {
      meter.add(10 + 2 * options.size() * options.size());
      for (const int a : options) {
        for (const int b : options) insert(clashes_[a], b);
      }
    }
    for (const auto& capacity : problem.capacities) room_.push_back(capacity.room);
  }

  void list() {
    frames_[0].open.assign(words_, 0);
    for (int option = 0; option < problem_.options(); ++option) insert(frames_[0].open, option);
    search(0, need_);
  }

 private:
  using Set = std::vector<u64>;
  struct Frame {
    Set open;
    Ints options;
  };

  static void insert(Set& set, int option) { set[option / 64] |= bit(option % 64); }
  static void remove(Set& set, int option) { set[option / 64] &= ~bit(option % 64); }

  // Sets aside groups of options that clash two by two. Each group gives at most one option, so
  // with too few groups to meet the need, every solution takes one of the options left in spare_.
  void set_aside(i64 groups) {
    for (; groups > 0; --groups) {
      group_ = spare_;
      for (int w = 0; w < words_; ++w) {
        while (group_[w]) {
          const int option = 64 * w + pop_lowest(group_[w]);
          remove(spare_, option);
          for (int v = w; v < words_; ++v) group_[v] &= clashes_[option][v];
          meter_.add_quietly(2 + words_);
        }
      }
    }
  }

  void search(int depth, i64 need) {
    auto& [open, options] = frames_[depth];
    if (need <= 0) found_();
    spare_ = open;
    if (need > 0) {
      for (int w = 0; w < words_; ++w) spare_[w] &= wanted_[w];
      set_aside(std::min<i64>((need - 1) / largest_gain_, problem_.options()));
    }
    options.clear();
    for (int w = 0; w < words_; ++w) {
      while (spare_[w]) options.push_back(64 * w + pop_lowest(spare_[w]));
    }
    meter_.add(30 + options.size());
    Set& next = frames_[depth + 1].open;
    for (const int option : options) {
      next = open;
      remove(open, option);
      for (int w = 0; w < words_; ++w) next[w] &= ~clashes_[option][w];
      bool fits = true;
      for (const auto& [capacity, weight] : problem_.loads_of(option)) {
        fits &= (room_[capacity] -= weight) >= 0;
        for (int w = 0; !room_[capacity] && w < words_; ++w) next[w] &= ~loading_[capacity][w];
      }
      atoms_.push_back(problem_.atoms[option]);
      if (fits) search(depth + 1, need - gains_[option]);
      atoms_.pop_back();
      for (const auto& [capacity, weight] : problem_.loads_of(option)) room_[capacity] += weight;
    }
  }

  const CoverProblem& problem_;
  Ints& atoms_;
  const Found& found_;
  Meter& meter_;
  const int words_;
  std::vector<Set> clashes_, loading_;  // by option, itself included; by capacity
  Set wanted_, spare_, group_;
  std::vector<i64> gains_, room_;
  i64 need_ = 0, largest_gain_ = 1;
  std::vector<Frame> frames_;
};

}  // namespace

bool fits_packing(const CoverProblem& problem) {
  const auto needy = std::count_if(problem.capacities.begin(), problem.capacities.end(),
                                   [](const auto& item) { return item.room > item.spare; });
  return problem.primary + needy <= 1 && problem.options() <= kMaxPackingOptions;
}

void list_packings(const CoverProblem& problem, Ints& atoms, const Found& found, Meter& meter) {
  Packing(problem, atoms, found, meter).list();
}

}  // namespace classify

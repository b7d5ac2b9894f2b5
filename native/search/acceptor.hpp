// Keeps one child from each isomorphism class among all that a step's parents yield.
#pragma once

#include <mutex>
#include <unordered_set>

#include "search/lister.hpp"
#include "search/parent_test.hpp"

namespace classify {

// Every canonical form met so far, for the method of recorded objects.
class Records {
 public:
  bool is_new(int ladder, int level, std::string form) {
    append_number(ladder, form);
    append_number(level + 1, form);
    const std::lock_guard lock(mutex_);
    return forms_.insert(std::move(form)).second;
  }

 private:
  std::mutex mutex_;
  std::unordered_set<std::string> forms_;
};

struct Rejection {
  bool label_all = false;            // as recording would, so that probes see its cost
  std::shared_ptr<Records> records;  // if set, used in place of the parent test
};

// What the children of a step look like.
struct Offspring {
  int ladder;
  int parent_level;
  bool finished;
  IntSpan marked_points = {};
  int marked_atom = -1;
  IntSpan held_points = {};  // left out of the parent's group and the child's
};

class Acceptor {
 public:
  Acceptor(const Space& space, const Rejection& rejection, Meter& meter)
      : space_(space), rejection_(rejection), meter_(meter), child_(*space.symmetry, meter) {}

  // Lists a step from the parent that the lister holds, and passes on the accepted children.
  void take_step(Lister& lister, const Lister::Request& request, ParentTest& test,
                 const Offspring& offspring, Harvest& harvest);

  // The parent test alone, after test.screen gave the verdict. For a child that is known to be
  // valid and the only one listed from its orbit.
  bool passes(IntSpan atoms, Verdict verdict, ParentTest& test, const Offspring& offspring,
              Harvest& harvest);
  // Gives a survey the child that it drew, which stands for `weight` of the parent's solutions.
  void offer(IntSpan atoms, double weight, const Order& parent, ParentTest& test,
             const Offspring& offspring, Harvest& harvest);
  Verdict screen(IntSpan atoms, ParentTest& test);

 private:
  void consider(Lister& lister, ParentTest& test, const Offspring& offspring, Harvest& harvest);
  double thinning(Lister& lister);
  u64 label(IntSpan atoms, ParentTest& test, const Offspring& offspring, Harvest& harvest);
  void load(IntSpan atoms, const Offspring& offspring);
  void draw(Lister& lister, ParentTest& test, const Offspring& offspring, Harvest& harvest);
  void enter_listed(Lister& lister, Side side, int step, Harvest& harvest);
  void enter_accepted(IntSpan atoms, const Order& order, u64 orbit, ParentTest& test, int step,
                      Harvest& harvest);

  const Space& space_;
  const Rejection& rejection_;
  Meter& meter_;
  Canonizer child_;
  std::unordered_set<std::string> siblings_;
  std::optional<Invariants> invariants_;  // made when first needed
  std::vector<Ints> choices_;
  bool is_sample_ = false;
  u64 listed_ = 0;
  u64 plain_counts_[2] = {};  // of the listed and passed solutions that stand for themselves
};

}  // namespace classify

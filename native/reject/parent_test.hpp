// The parent test (McKay 1998, section 2): of all the ways to step back from a child, one orbit
// is canonical, and the child is kept only if it was made that way.
//
// The canonical way is the best by a chain of invariants, with the canonical labelling last. A way
// that loses on an invariant is in no canonical orbit, so rejecting early loses nothing.
#pragma once

#include "enumerate/enumerator.hpp"
#include "step/invariants.hpp"

namespace classify {

enum class Verdict { kReject, kUnique, kTie };

class ParentTest {
 public:
  virtual ~ParentTest() = default;
  // By cheap invariants. kUnique: the child's own way is canonical and alone in its orbit.
  virtual Verdict screen(Enumerator& child) = 0;
  // After screen, with the child loaded. Finishes the labelling unless it can reject first.
  // Returns the size of the orbit of the child's own way, or 0 to reject.
  virtual u64 confirm(Canonizer& child) = 0;
  virtual u64 ways_back(IntSpan atoms) const = 0;
  // Marks the loaded child, so that its group keeps the parent.
  virtual void mark_own_way(Canonizer& child) const = 0;
};

// Steps back by forgetting some points. The ways are a fixed list of sets, the child's own first.
struct PointWays {
  std::vector<Ints> sets;
  Ints points;                 // all that occur in them
  bool are_forgotten = false;  // or else they are what is kept
};

class PointTest : public ParentTest {
 public:
  PointTest(Invariants& invariants, Meter& meter) : invariants_(invariants), meter_(meter) {}
  void use(const PointWays& ways) { ways_ = &ways; }

  Verdict screen(Enumerator& child) override;
  u64 confirm(Canonizer& child) override;
  u64 ways_back(IntSpan) const override { return ways_->sets.size(); }
  void mark_own_way(Canonizer& child) const override { child.mark_by_edges(ways_->sets[0]); }

 private:
  bool narrow(bool from_all);

  Invariants& invariants_;
  Meter& meter_;
  const PointWays* ways_ = nullptr;
  std::vector<u64> scores_;
  Ints rivals_;
};

// Steps back to, or from, some of the child's own atoms.
class AtomTest : public ParentTest {
 public:
  enum class Choice {
    kAnchor,  // any true atom among the eligible ones marks a seed
    kLast,    // any member's last copy may be removed; the own one ends the child's atoms
    kSubset,  // any sub-multiset of the same size is a seed
  };

  AtomTest(const Space& space, Invariants& invariants, Meter& meter)
      : space_(space), invariants_(invariants), meter_(meter) {}
  void use(Choice choice, IntSpan own, const std::vector<char>* eligible = nullptr);

  Verdict screen(Enumerator& child) override;
  u64 confirm(Canonizer& child) override;
  u64 ways_back(IntSpan atoms) const override;
  void mark_own_way(Canonizer& child) const override {
    for (const int atom : own_) child.mark_atom(atom, Canonizer::kFirstFreeTag);
  }

 private:
  bool is_rival(int atom, IntSpan atoms) const;
  bool is_way_back(int atom, IntSpan atoms) const;
  template <class Score>
  bool narrow(Score score);

  const Space& space_;
  Invariants& invariants_;
  Meter& meter_;
  Choice choice_ = Choice::kAnchor;
  const std::vector<char>* eligible_ = nullptr;
  Ints own_;
  size_t winner_ = 0;
  Ints contested_, rivals_;  // own atoms that rivals may yet displace, and those rivals
  std::vector<u64> scores_;
};

}  // namespace classify

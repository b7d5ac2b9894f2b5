// The parent test for rows: which sets of a given size are the best among an object's rows.
//
// A set of rows cuts the columns into cells, and its score depends on their sizes alone, so it is
// an invariant. The best sets of each size are the highest scorers among the best sets of the size
// before with one row added. Their scores, size by size, are the object's record.
//
// More rows can only improve a record. So once a further row beats the record of a seed, that seed
// is not among the best sets of any object that holds both, and the row can be dropped for good.
#pragma once

#include "enumerate/row_enumerator.hpp"
#include "reject/parent_test.hpp"

namespace classify {

class RowTest : public ParentTest {
 public:
  RowTest(const RowShape& shape, Meter& meter);

  // The parent is the first rows of each child, and a child has `child_height` of them.
  void use(const Matrix& parent, int child_height);
  bool is_beaten_by(Row further);
  bool is_plainly_beaten_by(Row further);  // quicker, and sees less

  Verdict screen(Enumerator& child) override;
  u64 confirm(Canonizer& child) override;
  u64 ways_back(IntSpan) const override;
  void mark_own_way(Canonizer& child) const override;

 private:
  enum class Aim { kSetRecord, kMatchRecord, kScorePairs };
  struct Cell {
    Row columns;
    int weight;  // how many of the set's points have them
  };
  struct Stem {  // one of the parent's best sets
    int size;
    std::vector<Cell> cells;
  };
  static constexpr size_t kMaxStems = 500;  // of one size

  void load(const Matrix& rows);
  bool find_best(Aim aim);
  void cut(std::vector<Cell>& cells, Row field);
  u64 score_with(const std::vector<Cell>& known, const Row* fields);
  void credit_pairs(u64 firsts, u64 seconds, u64 amount);
  u64 pair_score(int a, int b) const { return pairs_[a * height_ + b] + pairs_[b * height_ + a]; }
  bool narrow_by_pairs();

  const RowShape& shape_;
  Meter& meter_;
  const int fields_per_row_;
  Ints piece_of_point_;
  std::vector<u64> linear_, quadratic_;  // by a cell's weight: the terms of its score

  Matrix read_;  // a child's rows, where they come as atoms
  Matrix parent_, fields_;
  int height_ = 0, child_height_ = 0;
  std::vector<u64> record_;
  std::vector<Stem> stems_;
  std::vector<u64> best_, next_;  // sets of rows
  std::vector<Cell> cells_, finer_;
  std::vector<u64> pairs_;  // an invariant of each ordered pair of rows; empty without a tie
};

}  // namespace classify

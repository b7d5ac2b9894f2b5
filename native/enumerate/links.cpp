// Algorithm X on dancing links (Knuth, TAOCP 7.2.2.1).
#include "enumerate/cover.hpp"

namespace classify {
namespace {

class Links {
 public:
  Links(const CoverProblem& problem, Ints& atoms, const Found& found, Meter& meter)
      : problem_(problem), atoms_(atoms), found_(found), meter_(meter), root_(problem.items) {
    for (int item = 0; item <= root_; ++item) {
      cells_.push_back({item, item, item, -1});
      heads_.push_back({item, item, 0});
    }
    for (int item = 0; item < problem.primary; ++item) {
      heads_[item] = {heads_[root_].left, root_, 0};
      heads_[heads_[item].left].right = heads_[root_].left = item;
    }
    first_cell_ = size_of(cells_);
    for (int option = 0; option < problem.options(); ++option) {
      for (const int item : problem.items_of(option)) {
        const int cell = size_of(cells_), last = cells_[item].up;
        cells_.push_back({last, item, item, option});
        cells_[last].down = cells_[item].up = cell;
        ++heads_[item].size;
      }
    }
  }

  void search() {
    int best = heads_[root_].right;
    if (best == root_) return found_();
    for (int item = best; item != root_ && heads_[best].size > 1; item = heads_[item].right) {
      if (heads_[item].size < heads_[best].size) best = item;
    }
    if (!heads_[best].size) return;
    meter_.add(40);
    cover(best);
    for (int cell = cells_[best].down; cell != best; cell = cells_[cell].down) {
      const auto [begin, end] = row_of(cell);
      atoms_.push_back(problem_.atoms[cells_[cell].option]);
      for (int other = begin; other < end; ++other) {
        if (other != cell) cover(cells_[other].item);
      }
      search();
      for (int other = end; other-- > begin;) {
        if (other != cell) uncover(cells_[other].item);
      }
      atoms_.pop_back();
    }
    uncover(best);
  }

 private:
  struct Cell {
    int up, down, item, option;
  };
  struct Head {
    int left, right, size;
  };

  std::pair<int, int> row_of(int cell) const {
    const int option = cells_[cell].option;
    return {first_cell_ + problem_.starts[option], first_cell_ + problem_.starts[option + 1]};
  }

  void cover(int item) {
    const Head& head = heads_[item];
    heads_[head.left].right = head.right;
    heads_[head.right].left = head.left;
    meter_.add_quietly(12 * head.size);
    for (int cell = cells_[item].down; cell != item; cell = cells_[cell].down) {
      const auto [begin, end] = row_of(cell);
      for (int other = begin; other < end; ++other) {
        if (other == cell) continue;
        const Cell hidden = cells_[other];
        cells_[hidden.up].down = hidden.down;
        cells_[hidden.down].up = hidden.up;
        --heads_[hidden.item].size;
      }
    }
  }

  void uncover(int item) {
    for (int cell = cells_[item].up; cell != item; cell = cells_[cell].up) {
      const auto [begin, end] = row_of(cell);
      for (int other = begin; other < end; ++other) {
        if (other == cell) continue;
        const Cell hidden = cells_[other];
        cells_[hidden.up].down = cells_[hidden.down].up = other;
        ++heads_[hidden.item].size;
      }
    }
    heads_[heads_[item].left].right = heads_[heads_[item].right].left = item;
  }

  const CoverProblem& problem_;
  Ints& atoms_;
  const Found& found_;
  Meter& meter_;
  int root_, first_cell_ = 0;
  std::vector<Cell> cells_;
  std::vector<Head> heads_;
};

}  // namespace

void list_by_links(const CoverProblem& problem, Ints& atoms, const Found& found, Meter& meter) {
  Links(problem, atoms, found, meter).search();
}

}  // namespace classify

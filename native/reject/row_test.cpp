#include "reject/row_test.hpp"

namespace classify {

RowTest::RowTest(const RowShape& shape, Meter& meter)
    : shape_(shape),
      meter_(meter),
      is_narrow_(shape.columns() <= 64),
      path_cells_(shape.height() + 1) {
  for (int piece = 0; piece < shape.height(); ++piece) {
    for (const int point : shape.pieces[piece]) {
      piece_of_point_.resize(std::max(size_of(piece_of_point_), point + 1));
      piece_of_point_[point] = piece;
    }
  }
  // Large and crowded cells are rare. With them on top, the many plain seeds lose the most rows.
  for (int weight = 0; weight <= shape.height() * shape.fields(); ++weight) {
    const u64 linear = mix(weight) >> 48;
    const u64 quadratic = bit(24 + 2 * std::min(weight, 10)) + (mix(~weight) >> 52);
    for (u64 size = 0; size < kSizes; ++size)
      scores_.push_back(size * (linear + size * (quadratic + size)));
  }
  path_cells_[0] = {{shape.field(~Row(0), 0), shape.columns(), 0}};
}

void RowTest::load(const Matrix& rows) {
  height_ = size_of(rows);
  rows_.resize(std::max(rows_.size(), rows.size()));
  for (int row = 0; row < height_; ++row) cells_of_row(rows[row], rows_[row]);
  path_.clear();
}

void RowTest::use(const Matrix& parent, int child_height) {
  parent_ = parent, child_height_ = child_height;
  record_.assign(parent.size(), 0);
  stems_.clear();
  load(parent);
  find_best(Aim::kSetRecord);
  last_victor_ = stems_.size() - 1;
}

// Most rows beat a record straight from one of the parent's own best sets, whose cells are known,
// and often from the same one as the row before.
bool RowTest::is_plainly_beaten_by(Row further) {
  cells_of_row(further, further_);
  size_t at = last_victor_;
  for (size_t left = stems_.size(); left > 0; --left, at = (at ? at : stems_.size()) - 1) {
    if (score_with(stems_[at].cells, further_) > record_[stems_[at].size])
      return last_victor_ = at, true;
  }
  return false;
}

bool RowTest::is_beaten_by(Row further) {
  parent_.push_back(further);
  load(parent_);
  parent_.pop_back();
  return !find_best(Aim::kMatchRecord);
}

void RowTest::cells_of_row(Row row, Cells& cells) const {
  if (const Row others = path_cells_[0][0].columns ^ row; shape_.fields() == 1 && row && others) {
    cells.resize(2);
    cells[0] = {others, 0, 0}, cells[1] = {row, 0, kSizes};
    return;
  }
  cells = path_cells_[0];
  for (int number = 0; number < shape_.fields(); ++number) {
    const Row field = shape_.field(row, number);
    for (size_t i = cells.size(); i-- > 0;) {
      const Row inside = cells[i].columns & field;
      if (inside == cells[i].columns) {
        cells[i].weight += kSizes;
      } else if (inside) {
        cells[i].columns ^= inside;
        cells.push_back({inside, 0, cells[i].weight + kSizes});
      }
    }
  }
}

// Sets come in increasing order, so each shares its highest rows with the one before.
const RowTest::Cells& RowTest::cells_of_set(u64 set) {
  size_t depth = 0;
  for (; set; ++depth) {
    const int row = std::bit_width(set) - 1;
    set ^= bit(row);
    if (depth < path_.size() && path_[depth] == row) continue;
    path_.resize(depth), path_.push_back(row);
    cut(path_cells_[depth], rows_[row], path_cells_[depth + 1]);
  }
  return path_cells_[depth];
}

void RowTest::cut(const Cells& known, const Cells& row, Cells& finer) {
  finer.clear();
  for (const Cell& part : row) {
    for (const Cell& cell : known) {
      if (const Row both = cell.columns & part.columns)
        finer.push_back({both, ones_in(both), cell.weight + part.weight});
    }
  }
  meter_.add_quietly(10 + 4 * known.size() * row.size());
}

inline u64 RowTest::score_with(const Cells& known, const Cells& row) {
  u64 score = 0;
  meter_.add(6 + known.size() * row.size());
  if (row.size() == 2 && is_narrow_) {
    const u64 first = static_cast<u64>(row[0].columns);
    const u64 *inside = &scores_[row[0].weight], *outside = &scores_[row[1].weight];
    for (const auto& [columns, size, weight] : known) {
      const int shared = count_bits(static_cast<u64>(columns) & first);
      score += inside[weight + shared] + outside[weight + size - shared];
    }
    return score;
  }
  for (const Cell& part : row) {
    for (const Cell& cell : known)
      score += scores_[cell.weight + part.weight + ones_in(cell.columns & part.columns)];
  }
  return score;
}

void RowTest::credit_pairs(u64 firsts, u64 seconds, u64 amount) {
  while (seconds) {
    const int second = pop_lowest(seconds);
    for (u64 left = firsts; left;) pairs_[pop_lowest(left) * height_ + second] += amount;
  }
}

// Leaves the best sets of the parent's size in best_. False if some set beats the record.
bool RowTest::find_best(Aim aim) {
  best_.assign(1, 0);
  u64 sets = 1;  // how many there are of this size, while all of them tie
  for (u64& record : record_) {
    next_.clear();
    // If all sets tie, each larger one is reached from its lowest rows, and once is enough.
    const bool all_tie = best_.size() == sets;
    const bool keeps_stems = aim == Aim::kSetRecord && best_.size() <= kMaxStems;
    const int size = count_bits(best_[0]);
    sets = all_tie ? sets * (height_ - size) / (size + 1) : 0;
    for (const u64 set : best_) {
      u64 others = bits_below(height_) & ~(all_tie ? bits_below(std::bit_width(set)) : set);
      if (!others && !keeps_stems) continue;
      const Cells& cells = cells_of_set(set);
      if (keeps_stems) stems_.push_back({size, cells});
      while (others) {
        const int row = pop_lowest(others);
        const u64 score = score_with(cells, rows_[row]);
        if (score > record && aim != Aim::kSetRecord) return false;
        if (score > record) record = score, next_.clear();
        if (score == record) next_.push_back(set | bit(row));
        if (aim == Aim::kScorePairs)
          credit_pairs(set | bit(row), all_tie ? set | bit(row) : bit(row), mix(score));
      }
    }
    std::sort(next_.begin(), next_.end());
    best_.assign(next_.begin(), std::unique(next_.begin(), next_.end()));
    meter_.add((8 + 6 * std::bit_width(next_.size())) * next_.size() + 20);
  }
  return true;
}

// Keeps the best sets that tie with the parent on the scores of their pairs; false if one beats it.
bool RowTest::narrow_by_pairs() {
  std::vector<u64> singles(height_, 0);
  for (int a = 0; a < height_; ++a) {
    for (int b = 0; b < height_; ++b) singles[a] += mix(pairs_[a * height_ + b]);
  }
  auto score_of = [&](u64 set) {
    u64 score = 0;
    while (set) {
      const int a = pop_lowest(set);
      for (u64 left = set; left;) {
        const int b = pop_lowest(left);
        score += mix(pair_score(a, b) + singles[a] + singles[b]);
      }
    }
    return score;
  };
  meter_.add(2 * best_.size() * record_.size() * record_.size());
  const u64 own = score_of(bits_below(size_of(parent_)));
  if (std::any_of(best_.begin(), best_.end(), [&](u64 set) { return score_of(set) > own; }))
    return false;
  std::erase_if(best_, [&](u64 set) { return score_of(set) < own; });
  return true;
}

Verdict RowTest::screen(Enumerator& child) {
  const auto* by_rows = child.as_rows();
  const Matrix& rows =
      by_rows ? by_rows->rows() : read_ = shape_.rows_of(child.atoms(), child_height_);
  pairs_.clear();
  if (rows.size() == parent_.size() + 1 && is_plainly_beaten_by(rows.back()))
    return Verdict::kReject;
  load(rows);
  if (!find_best(Aim::kMatchRecord)) return Verdict::kReject;
  if (best_.size() == 1) return Verdict::kUnique;
  pairs_.assign(height_ * height_, 0);
  find_best(Aim::kScorePairs);
  if (!narrow_by_pairs()) return Verdict::kReject;
  return best_.size() == 1 ? Verdict::kUnique : Verdict::kTie;
}

u64 RowTest::confirm(Canonizer& child) {
  // Refinement is blind to rows that all meet alike. Invariants as edges change no automorphism.
  std::vector<Edge> edges;
  for (int a = 0; !pairs_.empty() && a < height_; ++a) {
    for (int b = 0; b < a; ++b) {
      Edge& edge = edges.emplace_back();
      edge.colour = SubgroupEncoding::kColour + static_cast<u32>(mix(pair_score(a, b)) >> 40);
      for (const int piece : {a, b}) {
        for (const int point : shape_.pieces[piece]) edge.entries.push_back({1, point});
      }
      std::sort(edge.entries.begin(), edge.entries.end());
    }
  }
  child.add_edges(edges);
  child.run();
  if (best_.size() == 1) return 1;

  auto moved_set = [&](u64 set, const Ints& images) {
    u64 image = 0;
    while (set) image |= bit(images[pop_lowest(set)]);
    return image;
  };
  Orbits orbits(size_of(best_));
  Ints images(height_);
  for (const Permutation& generator : child.generators()) {
    for (int row = 0; row < height_; ++row)
      images[row] = piece_of_point_[generator[shape_.pieces[row][0]]];
    for (int i = 0; i < size_of(best_); ++i) {
      const u64 image = moved_set(best_[i], images);
      const auto found = std::lower_bound(best_.begin(), best_.end(), image);
      if (found == best_.end() || *found != image)
        throw std::logic_error("the scores of rows are not invariant");
      orbits.join(i, static_cast<int>(found - best_.begin()));
    }
    meter_.add(40 * best_.size());
  }
  Ints labels(height_, std::numeric_limits<int>::max()), by_label = identity(height_);
  for (int row = 0; row < height_; ++row) {
    for (const int point : shape_.pieces[row])
      labels[row] = std::min(labels[row], child.label()[point]);
  }
  std::sort(by_label.begin(), by_label.end(), [&](int a, int b) { return labels[a] < labels[b]; });
  const Ints ranks = inverse(by_label), least = orbits.labels();
  const auto canonical = std::min_element(best_.begin(), best_.end(), [&](u64 a, u64 b) {
    return moved_set(a, ranks) < moved_set(b, ranks);
  });
  // The parent's set is the least, and so comes first.
  return least[canonical - best_.begin()] == 0 ? std::count(least.begin(), least.end(), 0) : 0;
}

void RowTest::mark_own_way(Canonizer& child) const {
  for (int row = 0; row < size_of(parent_); ++row) child.mark_by_edges(shape_.pieces[row]);
}

u64 RowTest::ways_back(IntSpan) const {
  Row ways = 1;
  for (int i = 0; i < size_of(parent_); ++i) ways = ways * (child_height_ - i) / (i + 1);
  return static_cast<u64>(ways);
}

}  // namespace classify

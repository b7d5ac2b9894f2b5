#include "solve/dormant_clauses.hpp"

#include <cassert>

namespace classify {

DormantClauses::DormantClauses(std::vector<Ints> clauses) {
  Ints places;
  for (const Ints& clause : clauses) {
    assert(!clause.empty() && std::is_sorted(clause.begin(), clause.end()));
    places.resize(std::max(size_of(places), clause.back() + 1), 0);
    for (const int literal : clause) places[literal] = 1;
  }
  for (int literal = 0; literal < size_of(places); ++literal) {
    if (places[literal]) places[literal] = size_of(literals_), literals_.push_back(literal);
  }
  // From the last literal down, the clauses on subsets branch on one point at a time.
  for (Ints& clause : clauses) {
    std::reverse(clause.begin(), clause.end());
    for (int& literal : clause) literal = places[literal];
  }
  std::sort(clauses.begin(), clauses.end());

  struct Range {
    int first, end, depth;  // these clauses agree on so many literals
  };
  std::vector<Range> ranges{{0, size_of(clauses), 0}};
  branches_.push_back({}), parents_.push_back(-1);
  for (int parent = 0; parent < size_of(ranges); ++parent) {
    branches_[parent].first_child = size_of(branches_);
    const auto [first, end, depth] = ranges[parent];
    if (first == end || size_of(clauses[first]) == depth) continue;  // it implies the others
    for (int from = first, to = first; from < end; from = to) {
      const Ints& least = clauses[from];
      while (to < end && clauses[to][depth] == least[depth]) ++to;
      Branch branch{0, least[depth] / 64, 0};
      int shared = depth;
      for (; shared < size_of(least) && least[shared] / 64 == branch.word &&
             least[shared] == clauses[to - 1][shared];
           ++shared)
        branch.mask |= bit(least[shared] % 64);
      branches_.push_back(branch), parents_.push_back(parent), ranges.push_back({from, to, shared});
    }
  }
  branches_.push_back({0, 0, size_of(branches_)});
  waiting_.resize(branches_.size());
}

const Ints* DormantClauses::find_false(const signed char* values, u64& work) {
  open_.assign(literals_.size() / 64 + 1, 0);
  for (int place = 0; place < size_of(literals_); ++place)
    open_[place / 64] |= u64{values[literals_[place]] >= 0} << place % 64;
  const Branch* branches = branches_.data();
  const u64* open = open_.data();
  int* waiting = waiting_.data();
  work += literals_.size();
  waiting[0] = 0;
  for (int next = 0, count = 1; next < count; ++next) {  // breadth first, so memory is read ahead
    const int parent = waiting[next];
    const int first = branches[parent].first_child, end = branches[parent + 1].first_child;
    if (first == end) return &clause_at(parent);
    work += 8 + 2 * (end - first);
    for (int child = first; child < end; ++child) {
      waiting[count] = child;
      count += !(open[branches[child].word] & branches[child].mask);
    }
  }
  return nullptr;
}

const Ints& DormantClauses::clause_at(int leaf) {
  found_.clear();
  for (int at = leaf; at > 0; at = parents_[at]) {
    for (u64 mask = branches_[at].mask; mask;)
      found_.push_back(literals_[64 * branches_[at].word + pop_lowest(mask)]);
  }
  return found_;
}

}  // namespace classify

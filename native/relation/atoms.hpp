// Between a relation's rows, its atoms, and the atoms of the spec.
#pragma once

#include "relation/rows.hpp"
#include "relation/shape.hpp"

namespace classify {

// On the first so many vertices. Atoms of witnesses are passed over.
inline void load_rows(const RelationShape& shape, IntSpan atoms, int vertices, Rows& rows) {
  rows.n = vertices, rows.side = shape.side;
  rows.directed = shape.kind != RelationKind::kGraph;
  std::fill_n(rows.out.begin(), vertices, 0);
  std::fill_n(rows.in.begin(), vertices, 0);
  auto& incoming = rows.directed ? rows.in : rows.out;
  for (const int atom : atoms) {
    if (atom >= size_of(shape.ends)) continue;
    const auto [tail, head] = shape.ends[atom];
    rows.out[tail] |= bit(head);
    incoming[head] |= bit(tail);
  }
}

inline void list_atoms(const RelationShape& shape, const Rows& rows, Ints& atoms) {
  atoms.clear();
  for (int v = 0; v < rows.n; ++v) {
    for (u64 left = rows.out[v] & (rows.directed ? ~u64{0} : bits_below(v)); left;)
      atoms.push_back(shape.atom(v, pop_lowest(left)));
  }
}

// Hands finished objects to an observer, in the spec's own atoms.
class Reporter {
 public:
  Reporter(const RelationShape& shape, Meter& meter) : shape_(shape), meter_(meter) {}

  void report(Observer& observer, IntSpan atoms, const Order& aut, double weight = 1) {
    if (shape_.spelling.empty()) return observer.object(atoms, aut, weight);
    is_true_.assign(shape_.ends.size() + 1, false);
    is_true_[kTrue] = true;
    for (const int atom : atoms) is_true_[atom_literal(atom) / 2] = true;
    own_.resize(shape_.spelling.size());
    size_t count = 0;
    for (int atom = 0; atom < size_of(own_); ++atom) {
      own_[count] = atom;
      count += is_true_[shape_.spelling[atom] / 2] ^ (shape_.spelling[atom] & 1);
    }
    meter_.add_quietly(own_.size());
    observer.object(IntSpan(own_).first(count), aut, weight);
  }

 private:
  const RelationShape& shape_;
  Meter& meter_;
  std::vector<u8> is_true_;  // by variable
  Ints own_;
};

}  // namespace classify

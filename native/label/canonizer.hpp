// Labels one set of atoms, with marks, under a Symmetry. One for each thread and use.
#pragma once

#include "label/symmetry.hpp"

namespace classify {

extern template class Labeller<Hypergraph>;

class Canonizer {
 public:
  static constexpr u32 kFirstFreeTag = 2;  // 0 is an object's own atom, and 1 a seed's mark

  Canonizer(const Symmetry& symmetry, Meter& meter)
      : symmetry_(symmetry), meter_(meter), labeller_(graph_, meter, symmetry.confinement()) {
    for (const Edge& edge : symmetry.fixed_edges()) graph_.add(edge);
    graph_.begin_object();
    labeller_.switches = symmetry.switches();
  }
  Canonizer(const Canonizer&) = delete;

  const Symmetry& symmetry() const { return symmetry_; }

  void load(IntSpan atoms) {
    colouring_ = symmetry_.colours();
    graph_.truncate(size_of(symmetry_.fixed_edges()));
    for (const int atom : atoms) mark_atom(atom, 0);
    meter_.add(12 * graph_.edges() + 50);
  }

  // Marks are positive. Points with different marks are never exchanged.
  void mark_points(IntSpan points, int mark) {
    for (const int point : points) colouring_[point] = -(colouring_[point] * 4 + mark);
  }
  void mark_atom(int atom, u32 tag) {
    for (const Edge& edge : symmetry_.edges_of(atom)) graph_.add(edge, tag);
  }
  // For points that may have a mark already.
  void mark_by_edges(IntSpan points) {
    for (const int point : points) graph_.add({kMarkColour, {{1, point}}}, 1);
  }
  // Marks on atoms, and edges, can be taken back.
  int edges() const { return graph_.edges(); }
  void truncate(int edges) { graph_.truncate(edges); }
  // Loads what the other one holds, up to so many edges.
  void copy(const Canonizer& other, int edges) {
    colouring_ = other.colouring_;
    graph_ = other.graph_;
    truncate(edges);
    meter_.add(200 + 4 * edges);
  }
  void add_edges(const std::vector<Edge>& edges, int helpers = 0) {
    colouring_.insert(colouring_.end(), helpers, SubgroupEncoding::kColour);
    for (const Edge& edge : edges) graph_.add(edge, 1);
  }

  void add_member(const Edge& edge) { graph_.add(edge, Hypergraph::kMemberTag); }

  // The order of the subgroup that also fixes each of the vertices.
  Order pointwise_order(IntSpan vertices) {
    const Ints saved = colouring_;
    for (const int vertex : vertices) colouring_[vertex] = kAlone + vertex;
    run();
    colouring_ = saved;
    return order();
  }

  // Tells the points apart by their places in the list.
  void mark_in_order(IntSpan points) {
    for (int i = 0; i < size_of(points); ++i) colouring_[points[i]] = kAlone + i;
  }

  void blind() { graph_.blind(); }

  void start() {
    graph_.resize(size_of(colouring_));
    graph_.weaken();
    const u64 weak_cost = graph_.round_cost();
    labeller_.start(colouring_, symmetry_.points());
    meter_.add(3 * (graph_.round_cost() - weak_cost) * colouring_.size());
  }
  void finish() { labeller_.finish(); }
  void run() { start(), finish(); }

  const u64* colours() const { return labeller_.colours(); }
  const Permutation& label() const { return labeller_.label(); }
  const Permutations& generators() const { return labeller_.generators(); }
  const Order& order() const { return labeller_.order(); }

  // Equal exactly for structures that the group takes to one another, marks included.
  std::string certificate() const;

 private:
  static constexpr int kAlone = 1 << 28;
  static constexpr u32 kMarkColour = SubgroupEncoding::kColour - 1;

  const Symmetry& symmetry_;
  Meter& meter_;
  Hypergraph graph_;
  Labeller<Hypergraph> labeller_;
  Ints colouring_;
};

}  // namespace classify

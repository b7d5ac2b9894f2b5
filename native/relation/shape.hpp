// A problem whose object is one binary relation on a freely permuted set of at most 64 elements.
#pragma once

#include "step/strategy.hpp"

namespace classify {

enum class RelationKind { kGraph, kTournament, kDigraph };

// A configuration that no object has on vertices v0 < v1 < ..., whichever they are. For each of
// them, bit j of a mask speaks of its pair with vj, j below its own place.
struct ForbiddenVertex {
  u64 out, not_out, in, not_in;
  auto operator<=>(const ForbiddenVertex&) const = default;
};
using Forbidden = std::vector<ForbiddenVertex>;

struct RelationShape {
  RelationKind kind;
  int n;
  Ints atom_of;  // by tail * n + head
  int least_out, most_out, least_in, most_in;
  int least_size, most_size;
  int girth;  // of directed cycles, unless the kind is a graph
  bool bipartite;
  bool connected;
  std::vector<Forbidden> forbidden;  // with every relabelling of each
  bool has_more;                     // the model has further constraints
};

std::shared_ptr<Strategy> grow_relation(std::shared_ptr<const Space> space, RelationShape shape);

}  // namespace classify

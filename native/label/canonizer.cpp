#include "label/canonizer.hpp"

#include "label/search.hpp"

namespace classify {

template class Labeller<Hypergraph>;

std::string Canonizer::certificate() const {
  assert(label().size() == colouring_.size());
  std::string bytes;
  append_number(colouring_.size(), bytes);
  for (const int vertex : inverse(label())) {
    const int colour = colouring_[vertex];
    append_number(colour < 0 ? 2 * u64(-colour) + 1 : 2 * u64(colour), bytes);
  }
  graph_.append_certificate(label(), bytes);
  meter_.add(45 * graph_.edges());
  return bytes;
}

}  // namespace classify

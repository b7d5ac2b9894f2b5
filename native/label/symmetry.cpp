#include "label/symmetry.hpp"

#include <map>

namespace classify {

Symmetry::Symmetry(int points, Ints colours, std::vector<Edge> fixed_edges,
                   std::shared_ptr<const Confinement> confinement, std::vector<AtomEdges> atoms)
    : points_(points),
      colours_(std::move(colours)),
      fixed_edges_(std::move(fixed_edges)),
      confinement_(std::move(confinement)),
      atoms_(std::move(atoms)),
      helper_parts_(colours_.size()) {
  for (int atom = 0; atom < size_of(atoms_); ++atom) {
    for (const Edge& edge : atoms_[atom]) {
      // Distinct keys make lookups exact, since the group takes atoms to atoms.
      if (!atom_by_key_.emplace(edge_key(edge.colour, edge.entries, nullptr), atom).second) {
        throw std::logic_error("two atoms share a key");
      }
    }
  }
  for (const Edge& edge : fixed_edges_) {
    const bool defines_helper = !edge.entries.empty() && edge.entries[0].role == 0;
    for (int i = 1; defines_helper && i < size_of(edge.entries); ++i) {
      helper_parts_[edge.entries[0].vertex].push_back(edge.entries[i].vertex);
    }
  }
}

Symmetry Symmetry::normalizer(const Permutations& subgroup, const std::vector<Ints>& orbits) const {
  const SubgroupEncoding encoding = encode_subgroup(subgroup, points_, vertices());
  Ints colours = colours_;
  colours.insert(colours.end(), encoding.helpers, SubgroupEncoding::kColour);
  std::vector<Edge> edges = fixed_edges_;
  edges.insert(edges.end(), encoding.edges.begin(), encoding.edges.end());
  std::vector<AtomEdges> joined(orbits.size());
  for (size_t i = 0; i < orbits.size(); ++i) {
    for (const int atom : orbits[i]) joined[i].push_back(atoms_.at(atom)[0]);
  }
  return Symmetry(points_, std::move(colours), std::move(edges), confinement_, std::move(joined));
}

Ints Symmetry::points_of(int atom) const {
  Ints open, found;
  for (const Edge& edge : atoms_[atom]) {
    for (const Entry& entry : edge.entries) open.push_back(entry.vertex);
  }
  while (!open.empty()) {
    const int vertex = open.back();
    open.pop_back();
    if (vertex < points_) found.push_back(vertex);
    open.insert(open.end(), helper_parts_[vertex].begin(), helper_parts_[vertex].end());
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

int Symmetry::image(int atom, IntSpan permutation) const {
  const Edge& edge = atoms_[atom][0];
  const auto found = atom_by_key_.find(edge_key(edge.colour, edge.entries, permutation.data()));
  if (found == atom_by_key_.end()) throw std::logic_error("the group takes an atom to no atom");
  return found->second;
}

Ints Symmetry::images(IntSpan atoms, IntSpan permutation) const {
  Ints result;
  for (const int atom : atoms) result.push_back(image(atom, permutation));
  std::sort(result.begin(), result.end());
  return result;
}

Permutation Symmetry::action(IntSpan permutation) const {
  Permutation result(atoms());
  for (int atom = 0; atom < atoms(); ++atom) result[atom] = image(atom, permutation);
  return result;
}

Permutation Symmetry::extended(Permutation images) const {
  std::map<Edge, int> helpers;  // by their parts, which are all numbered before them
  std::vector<Edge> parts;
  for (Edge edge : fixed_edges_) {
    if (edge.entries.empty() || edge.entries[0].role != 0) continue;
    const int helper = edge.entries[0].vertex;
    edge.entries.erase(edge.entries.begin());
    helpers[parts.emplace_back(std::move(edge))] = helper;
  }
  for (const Edge& edge : parts) images.push_back(helpers.at(moved(edge, images)));
  return images;
}

std::vector<Edge> encode_generators(const Permutations& generators) {
  std::vector<Edge> edges;
  for (u32 i = 0; i < generators.size(); ++i) {
    for (int p = 0; p < size_of(generators[i]); ++p) {
      const int image = generators[i][p];
      if (image != p) edges.push_back({SubgroupEncoding::kColour + i, {{1, p}, {2, image}}});
    }
  }
  return edges;
}

SubgroupEncoding encode_subgroup(const Permutations& generators, int points, int first_helper) {
  const auto elements = elements_of(generators, points, SubgroupEncoding::kMaxListed);
  if (!elements) return {0, false, encode_generators(generators)};
  if (elements->size() == 2) return {0, true, encode_generators({elements->back()})};
  SubgroupEncoding encoding{0, true, {}};
  for (const Permutation& element : *elements) {
    if (is_identity(element)) continue;
    for (Edge& edge : encode_generators({element})) {
      edge.entries.push_back({3, first_helper + encoding.helpers});
      encoding.edges.push_back(std::move(edge));
    }
    ++encoding.helpers;
  }
  return encoding;
}

}  // namespace classify

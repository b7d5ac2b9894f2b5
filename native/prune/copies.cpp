// Counts the copies of a pattern by placing its vertices one at a time.
#include <map>

#include "prune/structure.hpp"

namespace classify {
namespace {

// Keeps, for each part of the pattern, the bit set of the edges that it can still become.
class Matcher {
 public:
  Matcher(const Pattern& pattern, int vertices, const std::vector<Edge>& all, IntSpan edges,
          Meter& meter)
      : pattern_(pattern),
        meter_(meter),
        vertices_(vertices),
        words_(size_of(edges) / 64 + 1),
        images_(pattern.vertices.size(), -1),
        used_(vertices, 0) {
    for (const auto& part : pattern.parts) {
      if (!part.edge.entries.empty()) roles_ = std::max(roles_, part.edge.entries.back().role + 1);
    }
    holding_.assign(roles_ * vertices * words_, 0);
    open_.assign((pattern.vertices.size() + 1) * pattern.parts.size() * words_, 0);
    for (int i = 0; i < size_of(edges); ++i) {
      const auto& entries = all[edges[i]].entries;
      for (const Entry& entry : entries) {
        if (entry.role < roles_) holding(entry.role, entry.vertex)[i / 64] |= bit(i % 64);
      }
      for (int p = 0; p < size_of(pattern.parts); ++p) {
        if (pattern.parts[p].edge.entries.size() == entries.size())
          open(0, p)[i / 64] |= bit(i % 64);
      }
    }
  }

  // Calls found(ways) for each placing that starts with `prefix`, until it returns true.
  template <class Found>
  bool match(int depth, IntSpan prefix, bool exact, Found found) {
    if (depth == size_of(images_)) return found(ways(depth, exact));
    const Pattern::Vertex& vertex = pattern_.vertices[depth];
    int first = 0, last = vertices_;
    for (const int earlier : vertex.above) first = std::max(first, images_[earlier] + 1);
    if (depth < size_of(prefix)) first = prefix[depth], last = first + 1;
    meter_.add(3 * (last - first) + 20);
    std::copy_n(open(depth, 0), pattern_.parts.size() * words_, open(depth + 1, 0));
    for (int image = first; image < last; ++image) {
      if (used_[image] || !narrow(depth, vertex, image)) continue;
      images_[depth] = image;
      used_[image] = 1;
      const bool done = match(depth + 1, prefix, exact, found);
      used_[image] = 0;
      if (done) return true;
    }
    return false;
  }

  bool is_inside(const Edge& edge) const {
    return std::all_of(edge.entries.begin(), edge.entries.end(),
                       [&](const Entry& entry) { return used_[entry.vertex]; });
  }

 private:
  u64* holding(int role, int vertex) { return &holding_[(role * vertices_ + vertex) * words_]; }
  u64* open(int depth, int part) { return &open_[(depth * pattern_.parts.size() + part) * words_]; }

  bool narrow(int depth, const Pattern::Vertex& vertex, int image) {
    int previous = -1;
    for (const auto& [part, role] : vertex.places) {
      const u64 *from = open(depth + (part == previous), part), *with = holding(role, image);
      u64 *to = open(depth + 1, part), any = 0;
      for (int w = 0; w < words_; ++w) any |= to[w] = from[w] & with[w];
      if (!any) return false;
      previous = part;
    }
    return true;
  }

  // In how many ways the copies of repeated edges can be chosen.
  u64 ways(int depth, bool exact) {
    u64 product = 1;
    for (int p = 0; p < size_of(pattern_.parts); ++p) {
      int copies = 0;
      for (int w = 0; w < words_; ++w) copies += count_bits(open(depth, p)[w]);
      const int times = pattern_.parts[p].times;
      if (exact ? copies != times : copies < times) return 0;
      for (int i = 0; i < times; ++i) product = product * (copies - i) / (i + 1);
    }
    return product;
  }

  const Pattern& pattern_;
  Meter& meter_;
  int vertices_, words_, roles_ = 0;
  Ints images_;
  std::vector<char> used_;
  std::vector<u64> holding_, open_;
};

// Renumbers so that each vertex shares as much as possible with those before it.
std::vector<Edge> in_search_order(const std::vector<Edge>& edges, int vertices) {
  Ints number(vertices, -1);
  for (int next = 0; next < vertices; ++next) {
    Ints merit(vertices, 0);
    for (const Edge& edge : edges) {
      int placed = 0;
      for (const Entry& entry : edge.entries) placed += number[entry.vertex] >= 0;
      for (const Entry& entry : edge.entries) merit[entry.vertex] += 1 + 16 * placed * placed;
    }
    for (int v = 0; v < vertices; ++v) merit[v] = number[v] < 0 ? merit[v] : -1;
    number[std::max_element(merit.begin(), merit.end()) - merit.begin()] = next;
  }
  std::vector<Edge> result;
  for (const Edge& edge : edges) result.push_back(moved(edge, number));
  return result;
}

}  // namespace

Pattern prepare_pattern(const std::vector<Edge>& given) {
  int vertices = 0;
  for (const Edge& edge : given) {
    for (const Entry& entry : edge.entries) vertices = std::max(vertices, entry.vertex + 1);
  }
  const std::vector<Edge> edges = in_search_order(given, vertices);
  std::map<Edge, int> times;
  for (const Edge& edge : edges) ++times[edge];
  Pattern pattern{{}, std::vector<Pattern::Vertex>(vertices), size_of(edges)};
  for (const auto& [edge, count] : times) {
    for (const Entry& entry : edge.entries) {
      pattern.vertices[entry.vertex].places.emplace_back(size_of(pattern.parts), entry.role);
    }
    pattern.parts.push_back({edge, count});
  }
  // Of the placings that differ by an automorphism, exactly one gives each vertex the least image
  // in its orbit under the stabilizer of the earlier vertices.
  Pattern ordered = pattern;
  Meter meter;
  Ints all(edges.size()), prefix;
  for (int i = 0; i < size_of(all); ++i) all[i] = i;
  Matcher itself(pattern, vertices, edges, all, meter);
  for (int v = 0; v < vertices; prefix.back() = v++) {
    prefix.push_back(v);
    for (int& other = prefix.back(); ++other < vertices;) {
      if (itself.match(0, prefix, true, [](u64 ways) { return ways > 0; })) {
        ordered.vertices[other].above.push_back(v);
      }
    }
  }
  return ordered;
}

u64 count_copies(const Structure& structure, IntSpan edges, const IntSpan* possible, u64 enough,
                 Meter& meter) {
  if (size_of(edges) < structure.pattern.size) return 0;
  Matcher matcher(structure.pattern, structure.vertices, structure.edges, edges, meter);
  u64 found = 0;
  matcher.match(0, {}, false, [&](u64 ways) {
    if (possible) {
      const auto inside = std::count_if(possible->begin(), possible->end(), [&](int e) {
        return matcher.is_inside(structure.edges[e]);
      });
      if (inside != structure.pattern.size) return false;
    }
    return (found += ways) >= enough;
  });
  return found;
}

}  // namespace classify

#include "label/hypergraph.hpp"

#include <algorithm>
#include <cassert>

namespace classify {
namespace {

// The weights of parallel links add up, so a weight must be no sum of a part for each role: the
// roles (1, 2) and (2, 1) would then weigh as much as (1, 1) and (2, 2).
u64 link_weight(u64 key, int own_role, int other_role) {
  return mix(key ^ (u64(own_role) << 32 | u64(other_role))) | 1;
}

}  // namespace

Edge moved(const Edge& edge, IntSpan images) {
  Edge result = edge;
  for (Entry& entry : result.entries) entry.vertex = images[entry.vertex];
  std::sort(result.entries.begin(), result.entries.end());
  return result;
}

void append_number(u64 number, std::string& bytes) {
  for (; number >= 128; number >>= 7) bytes.push_back(static_cast<char>(number | 128));
  bytes.push_back(static_cast<char>(number));
}

void Hypergraph::truncate(int edges) {
  edges_.resize(edges);
  others_.erase(std::lower_bound(others_.begin(), others_.end(), edges), others_.end());
  links_.resize(edges - others_.size());
  entries_.resize(edges ? edges_.back().end : 0);
  table_is_current_ = false;
}

void Hypergraph::add(const Edge& edge, u32 tag) {
  const int begin = size_of(entries_);
  for (const Entry& entry : edge.entries) {
    while (size_of(role_keys_) <= entry.role) role_keys_.push_back(role_key(size_of(role_keys_)));
    entries_.push_back(entry);
  }
  const u64 key = mix(u64{tag} << 32 | edge.colour);
  if (edge.entries.size() == 2) {
    const Entry first = edge.entries[0], second = edge.entries[1];
    links_.push_back({first.vertex, second.vertex, link_weight(key, first.role, second.role),
                      link_weight(key, second.role, first.role)});
  } else {
    others_.push_back(edges());
  }
  edges_.push_back({key, edge.colour, tag, begin, size_of(entries_)});
  table_is_current_ = false;
}

void Hypergraph::round(const u64* colours, u64* sums) const {
  if (is_blind_) return;
  const u64* keys = role_keys_.data();
  for (const auto& [first, second, to_first, to_second] : links_) {
    sums[first] += colours[second] * to_first;
    sums[second] += colours[first] * to_second;
  }
  for (const int number : others_) {
    const Stored& edge = edges_[number];
    const Entry *begin = entries_.data() + edge.begin, *end = entries_.data() + edge.end;
    u64 seen = edge.key;
    for (const Entry* e = begin; e != end; ++e) seen += colours[e->vertex] * keys[e->role];
    seen = mix(seen);
    for (const Entry* e = begin; e != end; ++e) sums[e->vertex] += seen * keys[e->role];
  }
  if (!strong_) return;
  for (int v = 0; v < vertices_; ++v) {
    const u64* row = pairs_.data() + v * vertices_;
    u64 sum = 0;
    for (int u = 0; u < vertices_; ++u) sum += row[u] * colours[u];
    sums[v] += sum;
  }
}

bool Hypergraph::strengthen() {
  if (vertices_ > TripleTable::kMaxVertices || edges() - object_begin_ < vertices_) return false;
  triples_.reset(vertices_);
  for (int i = object_begin_; i < edges(); ++i) {
    if (edges_[i].tag && edges_[i].tag != kMemberTag) continue;
    const auto e = entries_of(edges_[i]);
    if (e.size() != 3) return false;
    const Triple triple{u8(e[0].vertex), u8(e[1].vertex), u8(e[2].vertex)};
    if (triple[0] == triple[1] || triple[0] == triple[2] || triple[1] == triple[2]) return false;
    if (!triples_.has_room_for(triple)) return false;
    triples_.add(triple);
  }
  pairs_.assign(vertices_ * vertices_, 0);
  for (int v = 0; v < vertices_; ++v) {
    for (int u = 0; u < v; ++u) {
      pairs_[v * vertices_ + u] = pairs_[u * vertices_ + v] = mix(triples_.cycles(u, v)) | 1;
    }
  }
  return strong_ = true;
}

// An edge of two vertices makes them neighbours, and a larger one is a neighbour itself.
void Hypergraph::add_neighbours(PairInvariant& pairs) const {
  auto is_large = [](const Stored& edge) { return edge.end - edge.begin > 2; };
  pairs.set_neighbours(vertices_ + std::count_if(edges_.begin(), edges_.end(), is_large));
  int next = vertices_;
  for (const Stored& edge : edges_) {
    const auto entries = entries_of(edge);
    if (is_large(edge)) {
      for (const Entry& entry : entries) pairs.add(entry.vertex, next);
      ++next;
    } else if (entries.size() == 2) {
      pairs.add(entries[0].vertex, entries[1].vertex);
      pairs.add(entries[1].vertex, entries[0].vertex);
    }
  }
}

u64 Hypergraph::key_of(const Stored& edge, const int* images) const {
  u64 key = edge.key;
  for (const Entry& entry : entries_of(edge)) {
    key += role_keys_[entry.role] * vertex_keys_[images ? images[entry.vertex] : entry.vertex];
  }
  return key >> 32;
}

void Hypergraph::build_table() {
  while (size_of(vertex_keys_) < vertices_)
    vertex_keys_.push_back(vertex_key(size_of(vertex_keys_)));
  table_.assign(std::bit_ceil(4 * edges_.size() + 1), -1);
  const u64 mask = table_.size() - 1;
  for (int i = 0; i < edges(); ++i) {
    u64 at = key_of(edges_[i], nullptr) & mask;
    while (table_[at] >= 0) at = (at + 1) & mask;
    table_[at] = i;
  }
  table_is_current_ = true;
}

bool Hypergraph::is_image(const Stored& edge, const int* images, const Stored& other) const {
  if (edge.key != other.key || edge.end - edge.begin != other.end - other.begin) return false;
  const auto targets = entries_of(other);
  for (const Entry& entry : entries_of(edge)) {
    const Entry image{entry.role, images[entry.vertex]};
    if (std::find(targets.begin(), targets.end(), image) == targets.end()) return false;
  }
  return true;
}

bool Hypergraph::is_automorphism(const int* images) {
  for (const Stored& edge : edges_) {
    bool is_moved = false;
    for (const Entry& entry : entries_of(edge)) is_moved |= images[entry.vertex] != entry.vertex;
    if (!is_moved) continue;
    if (!table_is_current_) build_table();
    const u64 mask = table_.size() - 1;
    u64 at = key_of(edge, images) & mask;
    while (table_[at] >= 0 && !is_image(edge, images, edges_[table_[at]])) at = (at + 1) & mask;
    if (table_[at] < 0) return false;
  }
  return true;
}

// An edge's entries are sorted as numbers, and as many as fit are packed into one word. Edges of
// one colour and size then form a run, written as the differences between those words.
void Hypergraph::append_certificate(IntSpan label, std::string& bytes) const {
  struct Packed {
    u64 kind, head;
    int size, begin;
  };
  std::vector<u64> codes(entries_.size());
  u64 any = 1;
  for (size_t i = 0; i < codes.size(); ++i) {
    any |= codes[i] = u64(entries_[i].role) * vertices_ + label[entries_[i].vertex];
  }
  const int width = std::bit_width(any), in_head = 64 / width;
  assert(width < 64);
  std::vector<Packed> packed;
  packed.reserve(edges_.size());
  for (const Stored& edge : edges_) {
    u64* own = codes.data() + edge.begin;
    const int size = edge.end - edge.begin;
    std::sort(own, own + size);
    u64 head = 0;
    for (int i = 0; i < std::min(size, in_head); ++i) head = head << width | own[i];
    packed.push_back({u64{edge.tag} << 32 | edge.colour, head, size, edge.begin});
  }
  std::sort(packed.begin(), packed.end(), [&](const Packed& a, const Packed& b) {
    if (a.kind != b.kind) return a.kind < b.kind;
    if (a.size != b.size) return a.size < b.size;
    if (a.head != b.head) return a.head < b.head;
    const u64 *first = codes.data() + a.begin, *second = codes.data() + b.begin;
    return std::lexicographical_compare(first, first + a.size, second, second + b.size);
  });
  append_number(width, bytes);
  for (auto edge = packed.begin(); edge != packed.end();) {
    const auto end = std::find_if(edge, packed.end(), [&](const Packed& other) {
      return other.kind != edge->kind || other.size != edge->size;
    });
    append_number(edge->kind, bytes);
    append_number(edge->size, bytes);
    append_number(end - edge, bytes);
    for (u64 before = 0; edge != end; before = edge->head, ++edge) {
      append_number(edge->head - before, bytes);
      for (int i = in_head; i < edge->size; ++i) append_number(codes[edge->begin + i], bytes);
    }
  }
}

std::string Hypergraph::certificate(IntSpan label) const {
  std::string bytes;
  append_certificate(label, bytes);
  return bytes;
}

}  // namespace classify

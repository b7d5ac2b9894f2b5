#include "label/hypergraph.hpp"

#include <algorithm>

namespace classify {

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
  entries_.resize(edges ? edges_.back().end : 0);
  table_is_current_ = false;
}

void Hypergraph::add(const Edge& edge, u32 tag) {
  const int begin = size_of(entries_);
  for (const Entry& entry : edge.entries) {
    while (size_of(role_keys_) <= entry.role) role_keys_.push_back(role_key(size_of(role_keys_)));
    entries_.push_back(entry);
  }
  edges_.push_back({mix(u64{tag} << 32 | edge.colour), edge.colour, tag, begin, size_of(entries_)});
  table_is_current_ = false;
}

void Hypergraph::round(const u64* colours, u64* sums) const {
  const u64* keys = role_keys_.data();
  for (const Stored& edge : edges_) {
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
    if (edges_[i].tag) continue;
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

void Hypergraph::append_certificate(IntSpan label, std::string& bytes) const {
  std::vector<std::string> encoded(edges_.size());
  std::vector<u64> codes;
  for (int i = 0; i < edges(); ++i) {
    codes.clear();
    for (const Entry& entry : entries_of(edges_[i])) {
      codes.push_back(static_cast<u64>(entry.role) * vertices_ + label[entry.vertex]);
    }
    std::sort(codes.begin(), codes.end());
    append_number(u64{edges_[i].tag} << 32 | edges_[i].colour, encoded[i]);
    append_number(codes.size(), encoded[i]);
    for (const u64 code : codes) append_number(code, encoded[i]);
  }
  std::sort(encoded.begin(), encoded.end());
  for (const std::string& edge : encoded) bytes += edge;
}

}  // namespace classify

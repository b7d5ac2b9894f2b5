// Coloured edges whose vertices have roles: the structure that the labeller works on.
#pragma once

#include <compare>
#include <string>

#include "label/pair_invariant.hpp"
#include "label/triples.hpp"

namespace classify {

struct Entry {
  int role;
  int vertex;
  auto operator<=>(const Entry&) const = default;
};

// Entries are sorted, and no two are equal.
struct Edge {
  u32 colour;
  std::vector<Entry> entries;
  // Spelt out, since libc++ before 17 has no <=> for vectors.
  bool operator==(const Edge&) const = default;
  bool operator<(const Edge& other) const {
    return colour != other.colour ? colour < other.colour : entries < other.entries;
  }
};

// Keys are multiplied by colours, which start as mix(number), so they come from other arguments.
inline u64 role_key(int role) { return mix(bit(62) + role) | 1; }
inline u64 vertex_key(int vertex) { return mix(bit(63) + vertex); }

// A hash of the edge with its vertices moved.
inline u64 edge_key(u32 colour, std::span<const Entry> entries, const int* images) {
  u64 key = mix(colour);
  for (const Entry& entry : entries) {
    key += role_key(entry.role) * vertex_key(images ? images[entry.vertex] : entry.vertex);
  }
  return key;
}

Edge moved(const Edge& edge, IntSpan images);

// No two edges may be equal.
class Hypergraph {
 public:
  // For a member of the object that is no atom. The tag 0 might confuse it with a fixed edge.
  static constexpr u32 kMemberTag = ~u32{0};

  explicit Hypergraph(int vertices = 0) : vertices_(vertices) {}

  void resize(int vertices) { vertices_ = vertices; }
  int edges() const { return size_of(edges_); }
  void truncate(int edges);
  // A nonzero tag makes a differently coloured copy.
  void add(const Edge& edge, u32 tag = 0);
  // The edges from here on are the object's, and are searched for a linear triple system.
  void begin_object() { object_begin_ = edges(); }

  // The relabelled edges as bytes: equal exactly when the relabelled structures are.
  void append_certificate(IntSpan label, std::string& bytes) const;
  std::string certificate(IntSpan label) const;

  void round(const u64* colours, u64* sums) const;
  bool strengthen();
  void add_neighbours(PairInvariant& pairs) const;
  bool is_automorphism(const int* images);
  u64 round_cost() const { return 2 * entries_.size() + (strong_ ? vertices_ * vertices_ / 2 : 0); }
  void weaken() { strong_ = false; }
  // For tests: refinement sees no edge, so that all hashes of the structure collide.
  void blind() { is_blind_ = true; }

 private:
  struct Stored {
    u64 key;
    u32 colour, tag;
    int begin, end;
  };

  // An edge of two vertices. Colours are hashes already, so each end can simply add the other's.
  struct Link {
    int first, second;
    u64 to_first, to_second;
  };

  std::span<const Entry> entries_of(const Stored& edge) const {
    return {entries_.data() + edge.begin, entries_.data() + edge.end};
  }
  u64 key_of(const Stored& edge, const int* images) const;
  void build_table();
  bool is_image(const Stored& edge, const int* images, const Stored& other) const;

  int vertices_;
  int object_begin_ = 0;
  std::vector<Stored> edges_;
  std::vector<Link> links_;
  Ints others_;  // the numbers of the edges that are no links
  std::vector<Entry> entries_;
  std::vector<u64> role_keys_;
  std::vector<u64> vertex_keys_;
  Ints table_;
  bool table_is_current_ = false;
  bool strong_ = false;
  bool is_blind_ = false;
  TripleTable triples_;
  std::vector<u64> pairs_;
};

void append_number(u64 number, std::string& bytes);

}  // namespace classify

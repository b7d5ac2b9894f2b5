#include "catalogue/graph_lines.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <stdexcept>

namespace classify {
namespace {

// Each character holds six bits, counted from '?'.
class SixBitStream {
 public:
  explicit SixBitStream(std::string_view text) : text_(text) {}

  i64 left() const { return 6 * static_cast<i64>(text_.size()) - position_; }
  bool next() {
    assert(left() > 0);
    const i64 at = position_++;
    return (text_[at / 6] - '?') >> (5 - at % 6) & 1;
  }
  i64 take(int bits) {
    if (left() < bits) throw std::invalid_argument("this line is cut short");
    i64 value = 0;
    while (bits--) value = 2 * value + next();
    return value;
  }

 private:
  std::string_view text_;
  i64 position_ = 0;
};

int take_order(SixBitStream& bits) {
  i64 order = bits.take(6);
  if (order == 63) {
    const i64 high = bits.take(6);
    order = high == 63 ? bits.take(36) : high << 12 | bits.take(12);
  }
  if (order >> 30) throw std::invalid_argument("this line gives an absurd number of vertices");
  return static_cast<int>(order);
}

void take_dense(SixBitStream& bits, GraphLine& graph) {
  const i64 n = graph.vertices, pairs = graph.directed ? n * n : n * (n - 1) / 2;
  if (bits.left() != (pairs + 5) / 6 * 6)
    throw std::invalid_argument("this line has the wrong length for " + std::to_string(n) +
                                " vertices");
  for (int major = 0; major < n; ++major) {
    for (int minor = 0; minor < (graph.directed ? n : major); ++minor) {
      if (!bits.next()) continue;
      graph.edges.push_back(graph.directed ? std::pair(major, minor) : std::pair(minor, major));
    }
  }
  if (bits.take(static_cast<int>(bits.left())))
    throw std::invalid_argument("this line has bits set beyond its last pair of vertices");
}

void take_sparse(SixBitStream& bits, GraphLine& graph) {
  const int n = graph.vertices, width = n > 1 ? highest_bit(n - 1) + 1 : 0;
  for (i64 current = 0; bits.left() > width;) {
    const bool may_be_padding = bits.left() < 6;
    current += bits.next();
    const i64 other = bits.take(width);
    if (std::max(current, other) >= n) {
      if (may_be_padding) return;
      throw std::invalid_argument("this line names a vertex beyond its last");
    }
    if (other <= current) graph.edges.emplace_back(other, current);
    current = std::max(current, other);
  }
  if (bits.left() >= 6) throw std::invalid_argument("this line is cut short");
}

// Leaves nothing of a blank line, a comment, or what nauty's programs say on standard error.
std::string_view graph_text(std::string_view line) {
  constexpr std::string_view kBlank = " \t\r\f";
  line.remove_prefix(std::min(line.find_first_not_of(kBlank), line.size()));
  line = line.substr(0, line.find_last_not_of(kBlank) + 1);
  if (line.starts_with('#') || line.starts_with(">A ") || line.starts_with(">Z ")) return {};
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
    if (line.starts_with(header)) line.remove_prefix(header.size());
  }
  return line;
}

}  // namespace

void decode_graph(std::string_view line, GraphLine& graph) {
  const char mark = line.empty() ? ' ' : line[0];
  if (mark == ':' || mark == ';' || mark == '&') line.remove_prefix(1);
  if (std::any_of(line.begin(), line.end(), [](char c) { return c < '?' || c > '~'; }))
    throw std::invalid_argument("this is not graph6, sparse6 or digraph6");
  SixBitStream bits(line);
  if (mark != ';') {
    graph.vertices = take_order(bits);
    graph.directed = mark == '&';
    graph.edges.clear();
    return mark == ':' ? take_sparse(bits, graph) : take_dense(bits, graph);
  }
  if (graph.vertices < 0 || graph.directed)
    throw std::invalid_argument("this line of incremental sparse6 has no graph before it");
  GraphLine changes{graph.vertices, false, {}};
  take_sparse(bits, changes);
  auto before = std::move(graph.edges);
  std::sort(before.begin(), before.end());
  std::sort(changes.edges.begin(), changes.edges.end());
  graph.edges.clear();
  std::set_symmetric_difference(before.begin(), before.end(), changes.edges.begin(),
                                changes.edges.end(), std::back_inserter(graph.edges));
}

GraphBatch GraphLineReader::read(std::string_view text, int first_line) {
  GraphBatch batch;
  for (int number = first_line; !text.empty(); ++number) {
    const size_t end = std::min(text.find('\n'), text.size());
    const std::string_view line = graph_text(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (line.empty()) continue;
    try {
      decode_graph(line, graph_);
      if (graph_.directed && !slots_.takes_arcs)
        throw std::invalid_argument("the spec has edges, and this line has arcs");
      if (!graph_.directed && !slots_.takes_edges)
        throw std::invalid_argument("the spec has arcs, and this line has edges");
    } catch (const std::invalid_argument& error) {
      batch.error.emplace(number, error.what());
      break;
    }
    ObjectBatch& objects = batch.objects;
    if (std::string fault = append_atoms(objects.atoms); !fault.empty()) {
      objects.atoms.resize(objects.starts.back());
      batch.faults.emplace_back(objects.size(), std::move(fault));
    }
    objects.end_object();
    batch.lines.push_back(number);
  }
  return batch;
}

std::string GraphLineReader::append_atoms(Ints& atoms) {
  using std::to_string;
  const size_t n = slots_.vertices;
  if (graph_.vertices != slots_.vertices)
    return "it has " + to_string(graph_.vertices) + " vertices, not " + to_string(n);
  multiplicities_.assign(slots_.states.size(), 0);
  for (const auto& [tail, head] : graph_.edges) {
    const int slot = slots_.slot_of[tail * n + head];
    if (slot >= 0 && ++multiplicities_[slot] < size_of(slots_.states[slot])) continue;
    return "vertices " + to_string(tail) + " and " + to_string(head) + " cannot be joined" +
           (slot < 0 ? "" : std::string(" ").append(to_string(multiplicities_[slot])) + " times");
  }
  for (int slot = 0; slot < size_of(multiplicities_); ++slot) {
    for (const int atom : slots_.states[slot][multiplicities_[slot]]) {
      if (atom < 0)
        return "no two vertices can have " + to_string(multiplicities_[slot]) + " edges";
      atoms.push_back(atom);
    }
  }
  return "";
}

}  // namespace classify

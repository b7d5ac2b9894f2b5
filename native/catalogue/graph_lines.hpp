// Reads nauty's formats: graph6, sparse6, incremental sparse6 and digraph6.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "catalogue/objects.hpp"

namespace classify {

struct GraphLine {
  int vertices = -1;
  bool directed = false;
  std::vector<std::pair<int, int>> edges;  // the smaller end first, unless directed
};

// Replaces `graph`, which an incremental line builds on. Throws std::invalid_argument.
void decode_graph(std::string_view line, GraphLine& graph);

// How a graph's edges are an unknown's atoms. A slot is a pair of vertices that may be joined.
struct EdgeSlots {
  int vertices;
  bool takes_edges, takes_arcs;
  Ints slot_of;                           // by tail * vertices + head; -1 if there is none
  std::vector<std::vector<Ints>> states;  // by slot and multiplicity: the atoms, or just -1
};

struct GraphBatch {
  using Note = std::pair<int, std::string>;

  ObjectBatch objects;
  Ints lines;
  std::vector<Note> faults;   // by object: the unknown cannot hold it
  std::optional<Note> error;  // by line: it cannot be read, and nothing after it was
};

class GraphLineReader {
 public:
  explicit GraphLineReader(EdgeSlots slots) : slots_(std::move(slots)) {}

  // The text is whole lines, and follows the text of the last call.
  GraphBatch read(std::string_view text, int first_line);

 private:
  // Appends the atoms of the current graph, or says why it has none.
  std::string append_atoms(Ints& atoms);

  EdgeSlots slots_;
  GraphLine graph_;
  Ints multiplicities_;
};

}  // namespace classify

#include "resident/graph.h"

#include "mesh/element.h"
#include "stream/sorter.h"

namespace rf {

Graph::Lists Graph::node_lists(Workspace& workspace, const Spool& elements, Word node_count) {
  Writer degrees(workspace);
  Writer neighbours(workspace);
  Reader reader(workspace, elements);
  Sorter arcs(workspace, workspace.spare(), KeyWords::two);
  for (Record element; reader.next(element);) {
    for (const Word from : element_nodes(element)) {
      for (const Word to : element_nodes(element)) {
        if (from != to) arcs.put(from, to);
      }
    }
  }
  arcs.sort();
  Record arc;
  bool more = arcs.next(arc);
  for (Word node = 0; node < node_count && workspace.ok(); ++node) {
    Word degree = 0;
    for (Word previous = kNoWord; more && arc[0] == node; more = arcs.next(arc)) {
      if (arc[1] == previous) continue;
      neighbours.push(previous = arc[1]);
      ++degree;
    }
    degrees.push(degree);
  }
  return {degrees.finish(), neighbours.finish()};
}

Graph::Graph(Workspace& workspace, const Lists& lists) {
  if (lists.neighbours.words() >= kNoWord) {
    (void)workspace.fail(Code::bad_input,
                         "the graph has too many edges to be held whole; use a streaming method");
    return;
  }
  starts_ = Buffer<Word>(workspace, lists.degrees.words() + 1, Word{0}, "the graph");
  neighbours_ = Buffer<Word>(workspace, lists.neighbours.words(), "the graph");
  Reader degrees(workspace, lists.degrees);
  Reader neighbours(workspace, lists.neighbours);
  for (std::size_t vertex = 1; vertex < starts_.size(); ++vertex)
    starts_[vertex] = starts_[vertex - 1] + degrees.pop();
  for (Word& neighbour : neighbours_) neighbour = neighbours.pop();
  if (workspace.ok()) size_ = low_word(lists.degrees.words());
}

}  // namespace rf

#include "resident/start_finders.h"

namespace rf {
namespace {

// George and Liu: move to the least vertex of the last level for as long as the structure deepens.
Word pseudo_peripheral(const Graph& graph, Words component, Levels& levels) {
  Word start = least_degree(graph, component);
  levels.build(start);
  for (Word depth = 0; levels.depth() > depth;) {
    depth = levels.depth();
    start = least_degree(graph, levels.last_level());
    levels.build(start);
  }
  return start;
}

}  // namespace

std::size_t start_finder_bytes_per_vertex(StartFinder /*finder*/) { return 0; }

Word find_start(Context& /*context*/, const Graph& graph, Words component, StartFinder /*finder*/,
                Levels& levels) {
  return pseudo_peripheral(graph, component, levels);
}

}  // namespace rf

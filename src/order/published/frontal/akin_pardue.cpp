#include "order/graph/vertex_order.h"
#include "order/published/frontal/frontal.h"
#include "order/published/frontal/incidence.h"

namespace rf {
namespace {

// An element's current degree is the number of its neighbours that are yet to be renumbered. The thesis does
// not say when it is taken, nor how ties fall: here once for a group, before any of it is renumbered, and the
// lower element first.
void sort_by_current_degree(std::span<Word> group, const Buffer<Word>& current) {
  std::ranges::sort(group, {}, [&](Word element) { return std::pair(current[element], element); });
}

void number_elements(GraphTask& task) {
  const Graph& graph = task.graph;
  Buffer<bool> numbered(task.context, graph.size(), "the renumbered elements");
  Buffer<Word> current(task.context, graph.size(), "the current degrees");
  while (task.next_component()) {
    for (const Word element : task.component()) current[element] = graph.degree(element);
    number_by_levels(graph, least_connected_start(task), task.component(), numbered,
                     [&](std::span<Word> group) {
                       sort_by_current_degree(group, current);
                       for (const Word element : group) {
                         for (const Word other : graph.neighbours(element)) --current[other];
                       }
                     });
  }
}

void number_nodes(GraphTask& task) {
  Buffer<bool> numbered(task.context, task.graph.size(), "the renumbered nodes");
  while (task.next_component()) number_by_degree(task, least_connected_start(task), numbered);
}

// No less than number_nodes needs, on its graph.
std::uint64_t node_stage_bytes(Workspace& workspace, const Incidence::Lists& lists, StartFinder finder) {
  const std::uint64_t nodes = lists.elements.size();
  const std::uint64_t arcs = count_neighbour_pairs(workspace, lists.nodes) + lists.nodes.arc_count();
  return (nodes + arcs + 32) * sizeof(Word) + nodes + GraphTask::bytes(nodes, finder);
}

Permutation elements_node_by_node(Workspace& workspace, const Incidence::Lists& lists,
                                  const Permutation& node_key) {
  Incidence mesh(workspace, lists);
  Buffer<bool> numbered(workspace, mesh.element_count(), false, "the renumbered elements");
  Buffer<Word> current(workspace, mesh.element_count(), "the current degrees");
  Buffer<Word> group(workspace, mesh.element_count(), "the elements at a node");
  const auto waiting = [&](Word element) { return !numbered[element]; };
  Writer key(workspace);
  for (Reader nodes(workspace, node_key); workspace.poll() && !nodes.done();) {
    std::size_t count = 0;
    for (const Word element : mesh.elements_at(nodes.pop())) {
      if (!waiting(element)) continue;
      group[count++] = element;
      current[element] = static_cast<Word>(std::ranges::count_if(mesh.neighbours_of(element), waiting));
    }
    sort_by_current_degree(group.first(count), current);
    for (const Word element : group.first(count)) {
      numbered[element] = true;
      key.push(element);
    }
  }
  for (Word element = 0; element < mesh.element_count() && workspace.ok(); ++element) {
    if (mesh.nodes_of(element).empty()) key.push(element);
  }
  return key.finish();
}

}  // namespace

// Akin and Pardue's direct strategy (Auda, section 3.2). An element of the least degree comes first. Then,
// for each new element in sequence, its remaining neighbours follow in increasing order of current degree.
const GraphMethod kAkinPardue{Vertices::elements, sizeof(Word) + sizeof(bool), 0, number_elements};

// Their indirect strategy. Cuthill and McKee's algorithm renumbers the nodes, here from one of the least
// degree. Then, for each new node in sequence, its remaining elements follow in increasing order of current
// degree. A matrix keeps no order of elements, so its rows are numbered as that order releases them
// (section 3.3).
Status order_akin_pardue_indirect(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                                  Ordering& ordering) {
  const Incidence::Lists lists(workspace, problem);
  const std::uint64_t element_stage =
      lists.bytes() + std::uint64_t{problem.element_count()} * (2 * sizeof(Word) + sizeof(bool));
  RF_TRY(require_memory(workspace,
                        std::max(element_stage, node_stage_bytes(workspace, lists, options.start_finder))));
  RF_TRY(order_on_graph(workspace, problem, options, {Vertices::nodes, sizeof(bool), 0, number_nodes},
                        ordering));
  const Permutation key = elements_node_by_node(workspace, lists, ordering.node_key);
  ordering.elements = elements_by_key(workspace, problem, key);
  if (problem.is_matrix) ordering.node_key = {};
  return workspace.status();
}

}  // namespace rf

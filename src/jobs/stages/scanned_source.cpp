#include "jobs/stages/scanned_source.h"

#include <array>
#include <bit>
#include <utility>

#include "jobs/node_lists.h"
#include "mesh/runs.h"
#include "stream/permutation.h"

namespace rf {
namespace {

void number_from_one(IdSet& set) {
  set.least = 1;
  set.sparse = {};
}

}  // namespace

ScannedSource::ScannedSource(Workspace& workspace, Mesh mesh, Numbering numbering, const Extras* extras,
                             BlockLayout blocks)
    : workspace_(workspace), mesh_(std::move(mesh)), extras_(extras), blocks_(blocks) {
  mesh_.couplings = {};
  mesh_.node_mentions = {};
  mesh_.element_mentions = {};
  if (!numbering.nodes_stay) number_from_one(mesh_.node_ids);
  if (!numbering.elements_stay) number_from_one(mesh_.element_ids);
  // Nodes that keep their ids go out in the order of those, whatever sequence the file gave them.
  if (numbering.nodes_stay && !mesh_.node_ids.rank_of_index.empty()) {
    numbering.new_of_node = std::move(mesh_.node_ids.rank_of_index);
    numbering.nodes_stay = false;
  }
  mesh_.node_ids.rank_of_index = {};
  mesh_.node_ids.index_of_rank = {};

  if (!numbering.elements_stay || !mesh_.element_ids.ascending) sort_traits(numbering.element_key);
  assembly_ = numbering.assembly ? std::move(*numbering.assembly)
                                 : Assembly{in_new_order(workspace, std::move(mesh_.elements), numbering)};
  mesh_.elements = {};
  sort_points(numbering);
}

void ScannedSource::sort_points(const Numbering& numbering) {
  Spool places = std::move(mesh_.defined_nodes);
  const bool in_index_order = places.empty() || mesh_.node_ids.ascending;
  if (mesh_.points.empty() || (numbering.nodes_stay && in_index_order)) return;
  if (!numbering.nodes_stay && !in_index_order) places = look_up(workspace_, places, numbering.new_of_node);
  const Spool* keys = in_index_order ? &numbering.new_of_node : &places;
  mesh_.points = sorted_points<sizeof(Point) / sizeof(Word)>(workspace_, std::move(mesh_.points), *keys);
}

void ScannedSource::sort_traits(const Permutation& element_key) {
  RunWriter alike(workspace_);
  for (Reader reader(workspace_, mesh_.traits); !reader.done();)
    alike.put(std::array{reader.pop(), reader.pop()});
  Runs runs = alike.finish();
  if (runs.records() <= 1) return;
  mesh_.traits = {};
  // The traits are in the order of the file, which need not be that of the indices.
  const bool ascending = mesh_.element_ids.ascending;
  const Permutation positions =
      ascending
          ? Spool()
          : look_up(workspace_, element_key, inverse(workspace_, indices_of(workspace_, mesh_.elements)));
  Reader reader(workspace_, in_order_of(workspace_, std::move(runs), ascending ? element_key : positions));
  Writer ordered(workspace_);
  for (Record run; reader.next(run);) {
    for (Word left = run_length(run); left != 0; --left) {
      for (const Word word : run_value(run)) ordered.push(word);
    }
  }
  mesh_.traits = ordered.finish();
}

void ScannedSource::make_consecutive(IdSet& set, std::string_view noun, Word first) {
  if (set.count != 0 && (!set.contiguous() || (set.least != 1 && set.least != first))) {
    workspace_.warn("the output format numbers by position, so the ", noun, " ids become ", first, " to ",
                    first + set.count - 1, ", in the same order");
  }
  number_from_one(set);
}

void ScannedSource::prepare(const SourceNeeds& needs) {
  if (needs.consecutive_ids) {
    const Word first = needs.counts_from_zero ? 0 : 1;
    make_consecutive(mesh_.node_ids, "node", first);
    make_consecutive(mesh_.element_ids, "element", first);
  }
  const bool has_gaps = !mesh_.node_ids.contiguous();
  const bool lacks_destinations = needs.destinations && !assembly_.has_destinations;
  if (assembly_.runs_backward && (has_gaps || lacks_destinations)) {
    assembly_.records = reversed(workspace_, assembly_.records);
    assembly_.runs_backward = false;
  }
  if (has_gaps) sparse_nodes_ = ids_of(workspace_, mesh_.node_ids, node_uses(workspace_, assembly_.records));
  if (lacks_destinations) destinations_ = destinations_of(workspace_, assembly_.records, mesh_.node_count());
  nodes_ = Buffer<NodeId>(workspace_, mesh_.widest, "an element");
  rewind();
}

void ScannedSource::rewind() {
  at_ = {};
  at_ = {.node_ids = Reader(workspace_, mesh_.node_ids.sparse),
         .points = Reader(workspace_, mesh_.points),
         .element_ids = Reader(workspace_, mesh_.element_ids.sparse),
         .traits = Reader(workspace_, mesh_.traits),
         .sparse_nodes = Reader(workspace_, sparse_nodes_),
         .destinations = Reader(workspace_, destinations_)};
  elements_.emplace(workspace_, assembly_);
}

bool ScannedSource::next_node(SourceNode& node) {
  const IdSet& ids = mesh_.node_ids;
  if (at_.next_node == ids.count) return false;
  node.id = NodeId{ids.contiguous() ? ids.least + at_.next_node : IdLog::pop(at_.node_ids)};
  for (double& coordinate : node.point) coordinate = std::bit_cast<double>(at_.points.pop64());
  ++at_.next_node;
  return workspace_.ok();
}

bool ScannedSource::next_element(SourceElement& element) {
  if (!workspace_.ok() || !elements_->next()) return false;
  const IdSet& ids = mesh_.element_ids;
  element.id = ElementId{ids.contiguous() ? ids.least + elements_->position() : IdLog::pop(at_.element_ids)};
  element.traits.shape = Shape{at_.traits.pop()};
  element.traits.region = static_cast<std::int32_t>(at_.traits.pop());
  std::size_t count = 0;
  for (const Word node : elements_->nodes()) {
    nodes_[count++] =
        NodeId{mesh_.node_ids.contiguous() ? mesh_.node_ids.least + node : at_.sparse_nodes.pop64()};
  }
  element.nodes = nodes_.first(count);
  if (!destinations_.empty()) {
    element.destination = std::uint64_t{at_.destinations.pop()} + 1;
  } else {
    element.destination = assembly_.has_destinations ? std::uint64_t{elements_->destination()} + 1 : 0;
  }
  return workspace_.ok();
}

}  // namespace rf

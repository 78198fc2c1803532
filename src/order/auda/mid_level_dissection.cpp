#include "order/auda/mid_level_dissection.h"

#include <utility>

#include "mesh/mesh.h"
#include "order/auda/auda.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// The elements not yet numbered. Those of one dissected component are adjacent.
struct Remainder {
  // Records with the indices 0, 1, 2...
  ElementFile elements;
  // The problem's index for each.
  Spool origins;
  // The places still free in the order, ascending.
  Spool places;
};

// The number of levels in each component.
Spool depths_of(Workspace& workspace, const LevelSizes& level_sizes) {
  Writer depths(workspace);
  Word depth = 0;
  for (Reader sizes(workspace, level_sizes); !sizes.done(); ++depth) {
    if ((sizes.pop() & kMark) != 0 && depth != 0) depths.push(std::exchange(depth, 0));
  }
  if (depth != 0) depths.push(depth);
  return depths.finish();
}

// Element records with the problem's indices, each behind a word that tells whether it is numbered in this
// round. Such elements come last in their component. The components are sorted by their roots, which keeps
// together those that were one component in the round before.
Spool with_separators_last(Workspace& workspace, const Ordering& structure, const Spool& origins,
                           Word node_count) {
  Spool all_origins = look_up(workspace, indices_of(workspace, structure.elements), origins);
  Reader destinations(workspace, destinations_of(workspace, structure.elements, node_count));
  Reader origin(workspace, std::move(all_origins));
  Reader depths(workspace, depths_of(workspace, structure.level_sizes));
  Reader sizes(workspace, structure.level_sizes);
  Reader elements(workspace, structure.elements);
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  for (Word level_end = 0; !depths.done();) {
    const Word depth = depths.pop();
    Word root = 0;
    for (Word level = 0; level < depth && workspace.ok(); ++level) {
      Word left = sizes.pop() & ~kMark;
      level_end += left;
      for (Record element; left != 0 && elements.next(element); --left) {
        if (level == 0) root = element_index(element);
        const bool touches_next = destinations.pop() >= level_end;
        const bool numbered = depth <= 2 || (level == depth / 2 && touches_next);
        sorter.put(root, Word{numbered}, origin.pop(), element_nodes(element));
      }
    }
  }
  return sorter.to_spool(1);
}

// Gives each record the next of the free places. An element that is numbered in this round is written to
// `placed`, after its place. The others are returned, and their places stay free.
Remainder deal_places(Workspace& workspace, Spool marked, Spool free_places, Writer& placed) {
  Reader records(workspace, std::move(marked));
  Reader free(workspace, std::move(free_places));
  Writer elements(workspace);
  Writer origins(workspace);
  Writer places(workspace);
  Word count = 0;
  for (Record record; records.next(record);) {
    const Record element = record.subspan(1);
    if (record[0] != 0) {
      placed.put(free.pop(), element);
    } else {
      elements.put(count++, element_nodes(element));
      origins.push(element_index(element));
      places.push(free.pop());
    }
  }
  return {elements.finish(), origins.finish(), places.finish()};
}

}  // namespace

Status order_auda_dissection(Workspace& workspace, const Problem& problem, const OrderOptions& options,
                             Ordering& ordering) {
  Remainder rest{
      {}, identity(workspace, problem.element_count()), identity(workspace, problem.element_count())};
  OrderOptions round = options;
  Writer placed(workspace);
  for (const ElementFile* elements = &problem.elements; !elements->empty(); elements = &rest.elements) {
    Ordering structure;
    RF_TRY(order_auda(workspace, {*elements, problem.node_count, problem.widest}, round, structure));
    round.start.reset();
    Spool marked = with_separators_last(workspace, structure, rest.origins, problem.node_count);
    rest = deal_places(workspace, std::move(marked), std::move(rest.places), placed);
  }
  Reader records(workspace, placed.finish());
  Sorter by_place(workspace, workspace.spare());
  for (Record record; records.next(record);) by_place.put(record);
  ordering.elements = by_place.to_spool(1);
  return workspace.status();
}

}  // namespace rf

#pragma once

#include "order/aggregates/aggregate_graph.h"
#include "order/aggregates/patch.h"
#include "order/order.h"

namespace rf {

// A mesh cut into connected groups of elements at two scales: patches, and aggregates of whole patches.
struct Aggregates {
  PatchFile patches;
  PatchLinks links;
  // The lowest element of each patch.
  SpoolOf<struct LowestElementOfEachPatch> lowest_elements;
  Parents aggregate_of_patch;
  StreamedGraph graph;
  // Whether the mesh looks like a structured grid.
  bool is_lattice = false;
};

// Finds aggregates of about `wanted_size` elements, by connectivity alone.
Aggregates find_aggregates(Workspace& workspace, const Problem& problem, Word wanted_size);

}  // namespace rf

#pragma once

#include "order/aggregates/patch.h"
#include "order/order.h"

namespace rf {

// What the graph needs to know of a patch, as a view of its record.
struct PatchOutline {
  explicit PatchOutline(Record record)
      : size(record[0]), lowest_element(record[1]), nodes(record.subspan(2)) {}

  Word size;
  Word lowest_element;
  // The nodes of its elements. Most repeats are dropped, but a node may still be listed twice.
  Words nodes;
};

struct ContractedMesh {
  // Every element is in one, and they come in no order.
  PatchFile patches;
  // One for each patch.
  SpoolOf<PatchOutline> outlines;
  // Whether the nodes have the regular numbers of elements that a structured grid gives them.
  bool is_lattice = false;
};

// Gathers the elements into patches, by connectivity alone. Patches start as single elements and grow in
// rounds of one sort each: every patch picks its node with the least hash, and those with the same pick
// merge. They end at about `wanted_size` elements or about ten, whichever is less.
ContractedMesh contract_mesh(Workspace& workspace, const Problem& problem, Word wanted_size);

}  // namespace rf

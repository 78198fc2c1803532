#pragma once

#include <optional>

#include "formats/engine/scan.h"
#include "mesh/numbering.h"

namespace rf {

// What a walk is to be answered, in the order it will ask. Each spool mirrors the Mesh spool of the same
// name, with every index replaced by a value; the id written is that value plus the file's first id.
struct NewIdStreams {
  Spool defined_nodes;
  ElementFile elements;
  Spool node_mentions;
  Spool element_mentions;
  // Ids of a kept kind come back as they are, and their values are not used.
  bool keep_nodes = false;
  bool keep_elements = false;
  // The least and the greatest id that is written, where they are not consecutive from the first.
  std::optional<IdRange> node_range;
  std::optional<IdRange> element_range;
  // May take the place of `elements`; see IdMap::assembled.
  std::optional<AssemblyAndRows> assembled;
};

// `of_node` and `of_element` hold one value for each index: a new index, or a hash.
NewIdStreams prepare_new_ids(Workspace& workspace, const Mesh& mesh, const Spool& of_node,
                             const Spool& of_element);

// Walks the scanned file again, sending it to `sink` with the new ids in place of its ids. Values count
// from the first ids of `rules`.
Status rewrite(Workspace& workspace, Files& files, const ScannedFile& scanned, NewIdStreams new_ids,
               const IdRules& rules, Purpose purpose, OutputSink& sink);

}  // namespace rf

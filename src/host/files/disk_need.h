#pragma once

#include <cstdint>

namespace rf {

struct ScannedFile;
class Workspace;

// In bytes, of the input's other files that are rewritten with it.
struct CompanionSizes {
  std::uint64_t total = 0;
  std::uint64_t largest = 0;
};

// What is known of a renumbering's size. Before its mesh is read, that is only the size of the input.
struct JobSize {
  // Of the file that is named, as it lies on the disk; 0 for a pipe or for the caller's arrays.
  std::uint64_t input_bytes = 0;
  CompanionSizes companions = {};
  // Of the element records: two for each element, and one for each use of a node.
  std::uint64_t record_words = 0;
  std::uint64_t node_count = 0;
  // Those of the graph of the nodes, repeats included, if the job builds it.
  std::uint64_t graph_arcs = 0;
  // The graph goes from its sort into memory, and is not cut in scratch as it is to minimise the fill.
  bool graph_is_resident = false;
  bool scratch_is_compressed = true;
  // Pipes and compressed files pass through scratch.
  bool input_is_staged = false;
  bool output_is_staged = false;
  bool has_output = false;
  // The output is the input with other ids, and its format does not compress them.
  bool output_mirrors_input = false;
};

// In bytes. Scratch has no sure bound, since a mesh that is nearly in order may pack to almost nothing.
struct DiskNeed {
  std::uint64_t likely_scratch = 0;
  std::uint64_t likely_output = 0;
  std::uint64_t least_output = 0;
  // Of the file that is named as the output, without its companions.
  std::uint64_t likely_output_file = 0;
};

// JobSize::record_words and JobSize::graph_arcs of a file that has been read. The second takes a pass over
// it.
std::uint64_t record_words_of(const ScannedFile& scanned);
std::uint64_t likely_arcs_of(Workspace& workspace, const ScannedFile& scanned);

DiskNeed estimate_disk_need(const JobSize& size);

}  // namespace rf

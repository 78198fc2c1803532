#include "host/files/disk_need.h"

#include <algorithm>

#include "formats/engine/scan.h"
#include "order/dissection/tuning.h"
#include "stream/keyed_table.h"

namespace rf {
namespace {

// The peak of scratch for shuffled grids, with a margin for the wider ids of a very large mesh.
// `tools/bench --scale` gives it in bytes an element, and a triangle has five words.
constexpr std::uint64_t kScratchBytesAWord = 13;
// The same where the arena has no room for the codec.
constexpr std::uint64_t kPlainScratchBytesAWord = 24;
// While the graph of the nodes is sorted and cut, scratch holds this much for each of its arcs, and this much
// for each word beside it. The arcs grow with the square of an element's size.
constexpr std::uint64_t kScratchBytesAnArc = 6;
constexpr std::uint64_t kBytesAWordBesideArcs = 9;
// A graph that is only sorted and then loaded takes less.
constexpr std::uint64_t kScratchBytesAResidentArc = 3;
// Elements of high order have few words to a node, so that the tables by node count too.
constexpr std::uint64_t kScratchBytesANode = 32;
// On a small mesh the search keeps many candidates, and the last page of each stream is a large share. Such a
// job may take this many times more, but no more than so many bytes.
constexpr std::uint64_t kSmallJobFactor = 3;
constexpr std::uint64_t kMostSmallJobBytes = 9 << 20;
// The ids of all companions are held for the whole job, and the rows of one are sorted at a time. These are
// the bytes of a companion for each byte of scratch.
constexpr std::uint64_t kCompanionBytesAnIdByte = 3;
constexpr std::uint64_t kCompanionBytesASortedByte = 4;
// Twins are merged before the graph is built, which leaves a brick of any order with this many nodes.
constexpr std::uint64_t kGroupsInBrick = 27;
// Stands in until the mesh is read. It is that of a text file with coordinates, and on the low side for the
// other formats, so that the first guess raises no alarm that the second would not.
constexpr std::uint64_t kInputBytesAWord = 10;
// A file of nothing but connectivity takes this much. It counts where the file that is named is only a part
// of the mesh.
constexpr std::uint64_t kBareBytesAWord = 4;
// What gzip or zstd make of the text of a mesh.
constexpr std::uint64_t kCompressionRatio = 2;
// A rewritten file can shrink only by its ids, at the most from 20 digits to the five of a mesh that is large
// enough to matter.
constexpr std::uint64_t kMostShrinkage = 4;

std::uint64_t likely_arcs_of_element(std::uint64_t node_count) {
  if (node_count <= dissection::kWidestClique)
    return node_count * (std::clamp<std::uint64_t>(node_count, 1, kGroupsInBrick) - 1);
  // Either its twins are merged, or it becomes a link, with an arc to each node and one back.
  return std::max(kGroupsInBrick * (kGroupsInBrick - 1), 2 * node_count);
}

std::uint64_t likely_compressed_scratch(const JobSize& size, std::uint64_t words) {
  const std::uint64_t beside = words * kBytesAWordBesideArcs;
  const std::uint64_t streams =
      std::max(words * kScratchBytesAWord, beside + size.node_count * kScratchBytesANode);
  const std::uint64_t search = streams + std::min(streams * kSmallJobFactor, kMostSmallJobBytes);
  const std::uint64_t ordering = size.graph_is_resident
                                     ? search + size.graph_arcs * kScratchBytesAResidentArc
                                     : std::max(search, beside + size.graph_arcs * kScratchBytesAnArc);
  return ordering + size.companions.total / kCompanionBytesAnIdByte +
         size.companions.largest / kCompanionBytesASortedByte;
}

}  // namespace

std::uint64_t record_words_of(const ScannedFile& scanned) {
  const Mesh& mesh = scanned.mesh;
  // An entry of such a matrix is a mention of its row and one of its column.
  const std::uint64_t entry_words = scanned.rules.is_rectangular ? 2 * mesh.node_mentions.words() : 0;
  return mesh.elements.words() + mesh.couplings.words() + entry_words;
}

std::uint64_t likely_arcs_of(Workspace& workspace, const ScannedFile& scanned) {
  const Mesh& mesh = scanned.mesh;
  std::uint64_t arcs = 0;
  if (scanned.rules.is_rectangular) {
    KeyedTable<CountRequests<std::uint16_t>> lengths(workspace, mesh.element_count(), workspace.spare());
    for (Reader rows(workspace, mesh.element_mentions); !rows.done();) lengths.request(rows.pop());
    lengths.drain([&](Word /*row*/, Word length) { arcs += likely_arcs_of_element(length); });
    return arcs;
  }
  for (const ElementFile* records : {&mesh.elements, &mesh.couplings}) {
    Reader reader(workspace, *records);
    for (Record record; reader.next(record);) arcs += likely_arcs_of_element(element_nodes(record).size());
  }
  return arcs;
}

DiskNeed estimate_disk_need(const JobSize& size) {
  const std::uint64_t words =
      size.record_words != 0 ? size.record_words : size.input_bytes / kInputBytesAWord;
  const std::uint64_t compressed = likely_compressed_scratch(size, words);
  DiskNeed need{size.scratch_is_compressed ? compressed
                                           : compressed / kScratchBytesAWord * kPlainScratchBytesAWord};
  const std::uint64_t packed_file = words * kInputBytesAWord / kCompressionRatio;
  if (size.input_is_staged) need.likely_scratch += packed_file;
  if (!size.has_output) return need;
  if (size.output_is_staged) {
    need.likely_scratch += packed_file;
    need.likely_output = packed_file;
  } else if (size.output_mirrors_input && !size.input_is_staged) {
    need.likely_output = std::max(size.input_bytes, words * kBareBytesAWord);
    need.least_output = size.input_bytes / kMostShrinkage;
  } else {
    need.likely_output = words * kInputBytesAWord;
  }
  need.likely_output_file = need.likely_output;
  need.likely_output += size.companions.total;
  return need;
}

}  // namespace rf

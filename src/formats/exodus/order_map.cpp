#include "formats/exodus/order_map.h"

#include <algorithm>
#include <utility>

#include "formats/netcdf/data_cursor.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf::exodus {
namespace {

bool repeats_labels(Walk& walk, const Outline& outline, const Variable& map) {
  const Variable* labels = outline.header().find_variable("elem_num_map");
  if (labels == nullptr || labels->has_records || labels->bytes < map.bytes) return false;
  netcdf::DataCursor one(walk, outline.header());
  one.go_to(map);
  netcdf::DataCursor other(walk, outline.header());
  other.go_to(*labels);
  for (Word left = outline.element_count(); left != 0 && walk.workspace.ok(); --left) {
    if (one.next_integer() != other.next_integer()) return false;
  }
  return true;
}

struct MapSurvey {
  // From 0, if all are in range.
  Spool positions;
  bool is_in_range = true;
  bool is_identity = true;
  // As in a map that was declared but never written.
  bool is_constant = true;
};

MapSurvey survey_map(Walk& walk, const Outline& outline, const Variable& map) {
  MapSurvey survey;
  Writer positions(walk.workspace);
  netcdf::DataCursor cursor(walk, outline.header());
  cursor.go_to(map);
  std::uint64_t first = 0;
  for (Word rank = 0; rank < outline.element_count() && walk.workspace.ok(); ++rank) {
    const std::uint64_t position = cursor.next_integer() - 1;
    if (rank == 0) first = position;
    survey.is_in_range = survey.is_in_range && position < outline.element_count();
    survey.is_identity = survey.is_identity && position == rank;
    survey.is_constant = survey.is_constant && position == first;
    positions.push(low_word(position));
  }
  // One element's label is no sign that nothing was written.
  if (outline.element_count() == 1 && first < kMaxCount) survey.is_constant = false;
  survey.positions = positions.finish();
  return survey;
}

// Empty if some element is not listed.
InversePermutation ranks_of(Workspace& workspace, const Spool& positions) {
  Reader reader(workspace, positions);
  Writer ranks(workspace);
  KeyedTable<KeepLast> table(workspace, low_word(positions.words()), workspace.spare());
  for (Word rank = 1; !reader.done(); ++rank) table.request(reader.pop(), rank);
  bool is_whole = true;
  table.drain([&](Word /*position*/, Word rank) {
    is_whole = is_whole && rank != 0;
    ranks.push(rank - 1);
  });
  return is_whole ? ranks.finish() : Spool();
}

bool ascend_in_blocks(Workspace& workspace, const Outline& outline, const Spool& ranks) {
  Reader reader(workspace, ranks);
  for (const Block& block : outline.blocks()) {
    for (Word at = 0, last = 0; at < block.count && !reader.done(); ++at) {
      const Word rank = reader.pop();
      if (std::exchange(last, rank) > rank) return false;
    }
  }
  return true;
}

}  // namespace

GivenOrder read_order_map(Walk& walk, const Outline& outline) {
  Workspace& workspace = walk.workspace;
  const Variable* map = outline.header().find_variable(kOrderMap);
  if (map == nullptr) return {};
  const MapSurvey survey = survey_map(walk, outline, *map);
  if (survey.is_identity || survey.is_constant || !workspace.ok()) return {};
  InversePermutation ranks =
      survey.is_in_range ? ranks_of(workspace, survey.positions) : InversePermutation();
  if (!ranks.empty() && ascend_in_blocks(workspace, outline, ranks)) return {std::move(ranks)};
  if (!ranks.empty() && repeats_labels(walk, outline, *map)) return {};
  if (walk.purpose == Purpose::scan && !walk.kept.elements) {
    workspace.warn(walk.path, ranks.empty()
                                  ? ": elem_map is no order of the elements, so its values are taken for "
                                    "labels, and move with them"
                                  : ": the order in elem_map is replaced, and the figures of the input "
                                    "are those of its positions");
  }
  return {{}, ranks.empty()};
}

NewOrder place_elements(Workspace& workspace, const Outline& outline, Spool ids) {
  const std::span<const Block> blocks = outline.blocks();
  NewOrder order;
  Writer map(workspace);
  if (!outline.has_several_blocks()) {
    for (Word position = 1; position <= outline.element_count() && workspace.ok(); ++position)
      map.push(position);
    return {std::move(ids), map.finish()};
  }
  Writer ranks(workspace);
  {
    Buffer<Word> taken(workspace, blocks.size(), Word{0}, "the blocks");
    Reader reader(workspace, std::move(ids));
    KeyedTable<KeepLast> block_of(workspace, outline.element_count(), workspace.spare());
    for (Word block = 0; block < blocks.size(); ++block) {
      for (Word left = blocks[block].count; left != 0 && !reader.done() && workspace.ok(); --left) {
        const Word rank = reader.pop() - 1;
        ranks.push(rank);
        block_of.request(rank, block);
      }
    }
    block_of.drain([&](Word rank, Word block) {
      if (!workspace.ok()) return;
      const Word position = blocks[block].first + ++taken[block];
      order.is_by_position = order.is_by_position && position == rank + 1;
      map.push(position);
    });
  }
  order.map = map.finish();
  order.positions = look_up(workspace, ranks.finish(), order.map);
  return order;
}

}  // namespace rf::exodus

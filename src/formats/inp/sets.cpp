// The data lines of *NSET and *ELSET. Members keep their order.

#include <algorithm>
#include <array>

#include "formats/inp/block.h"

namespace rf::inp {
namespace {

// Ten labels of any size fit the 132 columns of the strictest reader.
constexpr std::uint64_t kMembersPerLine = 10;
// How many more members a range may have than there are nodes and elements before it, and all ranges
// together.
constexpr std::uint64_t kLongestRange = 10'000'000;
constexpr std::uint64_t kMostExcess = 2 * kLongestRange;

struct Range {
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  std::uint64_t step = 1;
};

Range read_range(Block& block, std::string_view text) {
  std::array<std::string_view, 3> entries{};
  CommaFields fields(text);
  for (std::string_view& entry : entries) (void)fields.next(entry);
  const std::uint64_t first = block.labels.id(entries[0], "the first label of a range");
  const std::uint64_t last = block.labels.id(entries[1], "the last label of a range");
  const std::uint64_t step =
      entries[2].empty() ? 1 : label_of(block.labels.id(entries[2], "the step of a range"));
  for (std::string_view extra; fields.next(extra);) {
    if (!extra.empty()) (void)block.workspace.reject("a range has more than three entries");
  }
  if (last < first || step == 0) {
    (void)block.workspace.reject("a range must ascend, by a step of at least 1");
    return {};
  }
  const std::uint64_t count = (last - first) / step + 1;
  if (count > kLongestRange + block.definitions) {
    (void)block.workspace.reject("a range of ", count, " labels is past the limit of ", kLongestRange,
                                 " more than the nodes and elements before it");
  }
  block.range_excess += count - std::min(count, block.definitions);
  if (block.range_excess > kMostExcess) {
    (void)block.workspace.reject("the ranges so far are past the limit of ", kMostExcess,
                                 " labels beyond the count of nodes and elements");
  }
  return {first, count, step};
}

std::optional<std::uint64_t> if_defined(IdMap& ids, std::uint64_t id, bool is_node) {
  const auto as_number = [](auto answer) { return answer ? std::optional(raw(*answer)) : std::nullopt; };
  return is_node ? as_number(ids.node_if_defined(NodeId{id}))
                 : as_number(ids.element_if_defined(ElementId{id}));
}

void expand_range(Block& block, const Line& line, bool of_nodes, std::uint64_t set) {
  Output& output = block.walk.output;
  const Range range = read_range(block, line.text);
  std::uint64_t written = 0;
  for (std::uint64_t at = 0; at < range.count && block.workspace.ok(); ++at) {
    const std::uint64_t id = range.first + at * range.step;
    if (of_nodes) block.couplings.add_member(set, id);
    const std::optional<std::uint64_t> answer = if_defined(block.walk.ids, id, of_nodes);
    if (!answer) continue;
    if (written != 0) output.write(written % kMembersPerLine == 0 ? line.ending : ", ");
    output.write_number(label_of(*answer));
    ++written;
  }
  if (written != 0) output.write(line.ending);
}

bool generates(const Keyword& keyword) {
  CommaFields fields(keyword.parameters());
  for (std::string_view field; fields.next(field);) {
    if (is_generate(Parameter(field))) return true;
  }
  return false;
}

}  // namespace

void walk_set(Block& block, bool of_nodes) {
  const std::uint64_t set = block.labels.defined_set(block.keyword.value("NSET"));
  if (of_nodes && block.keyword.has("UNSORTED")) block.couplings.add_member(set, Couplings::kUnsorted);
  if (of_nodes && block.keyword.has("ELSET")) block.couplings.add_member(set, Couplings::kUnlisted);
  const bool ranges = generates(block.keyword);
  for (Line line; block.deck.next_data(line);) {
    if (ranges) {
      expand_range(block, line, of_nodes, set);
      continue;
    }
    LineEditor editor(block.walk.output, line);
    CommaFields fields(line.text);
    for (std::string_view field; fields.next(field);) {
      const std::optional<Reference> member = edit_field(block, editor, of_nodes ? 'N' : 'E', field);
      if (member && of_nodes) block.couplings.add_member(set, member->key);
    }
    editor.finish();
  }
}

}  // namespace rf::inp

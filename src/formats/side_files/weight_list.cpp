#include "formats/side_files/weight_list.h"

#include <optional>
#include <utility>

#include "formats/engine/input.h"
#include "formats/side_files/id_list.h"
#include "formats/text/text_parts.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

struct Entry {
  std::optional<std::uint64_t> id;
  std::uint64_t count = 0;
};

Entry parse_entry(Workspace& workspace, std::string_view text) {
  const std::size_t comma = text.find(',');
  Fields head(workspace, text.substr(0, comma));
  const std::uint64_t first = listed_number(workspace, head, "an id or a count of unknowns");
  if (comma == std::string_view::npos && head.done()) return {std::nullopt, first};
  if (comma != std::string_view::npos) head.expect_end("the id");
  Fields tail(workspace, comma != std::string_view::npos ? text.substr(comma + 1) : head.rest());
  const std::uint64_t count = listed_number(workspace, tail, "a count of unknowns");
  tail.expect_end("the count");
  return {first, count};
}

template <class Visit>
void for_each_entry(Workspace& workspace, Files& files, std::string_view path, Visit visit) {
  Input input(workspace, files, path);
  std::optional<bool> has_ids;
  for (Line line; input.next_line(line);) {
    const std::string_view text = trimmed(before(line.text, '#'));
    if (text.empty()) continue;
    const Entry entry = parse_entry(workspace, text);
    if (!has_ids) has_ids = entry.id.has_value();
    if (*has_ids != entry.id.has_value()) {
      (void)workspace.reject("expected ", *has_ids ? "an id and a count" : "a count alone",
                             ", as on the lines before");
    } else if (entry.count > kMaxWeight) {
      (void)workspace.reject(entry.count, " unknowns at one node; the limit is ", kMaxWeight);
    }
    visit(entry);
  }
}

// A cell holds a listed count plus one, or kNoWord once a second one comes.
struct KeepOnly {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word count) { cell = cell == 0 ? count + 1 : kNoWord; }
};

// Reads the file again to name the line of the `nth` mention of `id`, unless it was a pipe.
void reject_mention(Workspace& workspace, Files& files, std::string_view path, std::uint64_t id, int nth,
                    std::string_view fault) {
  for_each_entry(workspace, files, path, [&](const Entry& entry) {
    if (entry.id == id && --nth == 0) (void)workspace.reject("node ", id, fault);
  });
  (void)workspace.fail(Code::bad_input, path, ": node ", id, fault);
}

Spool by_index(Workspace& workspace, Files& files, const WeightRequest& request, const IdSet& nodes,
               Spool ids, Permutation listed) {
  Writer counts(workspace);
  std::optional<std::uint64_t> dangling;
  std::optional<Word> repeated;
  {
    IndexReader indices(workspace, nodes, std::move(ids));
    Reader reader(workspace, std::move(listed));
    KeyedTable<KeepOnly> table(workspace, nodes.count, workspace.spare());
    while (!indices.done()) {
      const Word count = reader.pop();
      if (const Word node = indices.pop_or_none(); node != kNoWord) table.request(node, count);
    }
    dangling = indices.dangling();
    table.drain([&](Word node, Word cell) {
      if (cell == kNoWord) repeated = node;
      counts.push(cell != 0 ? cell - 1 : request.dof);
    });
  }
  if (dangling) {
    reject_mention(workspace, files, request.path, *dangling, 1, " is not in the input");
  } else if (repeated) {
    reject_mention(workspace, files, request.path, id_of(workspace, nodes, *repeated), 2, " is listed twice");
  }
  return counts.finish();
}

// The count of each node in order of index.
Spool read_counts(Workspace& workspace, Files& files, const WeightRequest& request, const IdSet& nodes) {
  IdLog ids(workspace);
  Writer counts(workspace);
  for_each_entry(workspace, files, request.path, [&](const Entry& entry) {
    if (entry.id) ids.push(*entry.id);
    counts.push(low_word(entry.count));
  });
  Permutation listed = counts.finish();
  if (ids.count() == listed.words())
    return by_index(workspace, files, request, nodes, ids.finish(), std::move(listed));
  if (listed.words() != nodes.count) {
    (void)workspace.fail(Code::bad_input, request.path, ": there are ", listed.words(), " counts for ",
                         nodes.count, " nodes; give one for each node, or lines of \"id count\"");
  }
  return nodes.rank_of_index.empty() ? std::move(listed) : look_up(workspace, nodes.rank_of_index, listed);
}

}  // namespace

Status read_weights(Workspace& workspace, Files& files, const WeightRequest& request, const IdSet& nodes,
                    Weights& weights) {
  if (request.dof > kMaxWeight) {
    return workspace.fail(Code::bad_input, request.dof, " unknowns at each node; the limit is ", kMaxWeight);
  }
  weights = request.path.empty() ? Weights{request.dof, {}}
                                 : factored_weights(workspace, read_counts(workspace, files, request, nodes));
  return check_unknowns(workspace, weights, nodes.count);
}

}  // namespace rf

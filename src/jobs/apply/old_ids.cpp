#include "jobs/apply/old_ids.h"

#include <algorithm>

#include "jobs/apply/missing_elements.h"
#include "jobs/verify/keys.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// The file must have the new ids, each in its old part, or else the very ids of the key.
void check_fit(Workspace& workspace, const ScannedFile& scanned, const IdSet& present, const Key& key,
               const InversePermutation& places, const InversePermutation& ranks) {
  const IdRules& rules = scanned.rules;
  const std::uint64_t first = &present == &scanned.mesh.node_ids ? rules.first_node : rules.first_element;
  const Spool own_ids = ids_of(workspace, present, identity(workspace, present.count));
  Reader olds(workspace, ids_of(workspace, key.old_ids, ranks));
  Reader place(workspace, places);
  bool has_new_ids = !rules.keeps_node_ids;
  bool has_old_ids = true;
  for (Reader owns(workspace, own_ids); !owns.done();) {
    const std::uint64_t own = owns.pop64();
    const std::uint64_t old = olds.pop64();
    has_new_ids = has_new_ids && rules.label_of(own) == first + place.pop() &&
                  own - rules.label_of(own) == old - rules.label_of(old);
    has_old_ids = has_old_ids && own == old;
    if (has_new_ids || has_old_ids) continue;
    (void)workspace.fail(Code::bad_input, scanned.file.path, " was not numbered by ", key.path, ": its ",
                         key.noun, " ", rules.label_of(own), " does not fit",
                         rules.keeps_node_ids ? " the order of the key" : ", as new ids are consecutive");
    return;
  }
}

// The least index in each list of elements, in ascending order. A format with blocks has a list for each run.
Buffer<Word> list_starts(Workspace& workspace, const Mesh& mesh, bool has_blocks) {
  Buffer<Word> starts(workspace, has_blocks ? mesh.kind_runs.words() / 2 : ElementKind::kLists, kNoWord,
                      "the lists of elements");
  Reader elements(workspace, mesh.elements);
  Word run = 0;
  for (Reader runs(workspace, mesh.kind_runs); workspace.ok() && !runs.done(); ++run) {
    const Word list = runs.pop() % ElementKind::kLists;
    Word& start = starts[has_blocks ? run : list];
    Record element;
    for (Word left = runs.pop(); left != 0 && elements.next(element); --left)
      start = std::min(start, element_index(element));
  }
  std::ranges::sort(starts);
  return starts;
}

// Where the elements stay in separate lists, each list shows the new order only among its own.
Spool grouped_by_list(Workspace& workspace, const Buffer<Word>& starts, const Permutation& ranks) {
  Reader reader(workspace, ranks);
  Sorter sorter(workspace, workspace.spare());
  while (!reader.done()) {
    const Word rank = reader.pop();
    sorter.put(static_cast<Word>(std::ranges::upper_bound(starts, rank) - starts.begin()), rank);
  }
  sorter.sort();
  Writer grouped(workspace);
  for (Record record; sorter.next(record);) grouped.push(record[1]);
  return grouped.finish();
}

}  // namespace

InversePermutation old_ranks(Workspace& workspace, const ScannedFile& scanned, const IdSet& present,
                             Key& key) {
  const IdRules& rules = scanned.rules;
  const bool of_elements = &present == &scanned.mesh.element_ids;
  // The columns of a matrix are no elements that a solver would leave out.
  const bool lacks_elements =
      of_elements && !rules.is_rectangular && present.count != 0 && present.count < key.old_ids.count;
  if (lacks_elements && !cut_key_to_cells(workspace, scanned, key).ok()) return {};
  if (key.old_ids.count != present.count) {
    (void)workspace.fail(Code::bad_input, key.path, ": the key lists ", key.old_ids.count, " ids, but ",
                         scanned.file.path, " has ", present.count, " ", key.noun, "s");
    return {};
  }
  // A solver's results often lack the order map, and then their ids are only positions.
  const bool has_blocks = scanned.file.format->has_order_map;
  if (of_elements && (has_blocks ? present.ascending : rules.separate_lists && !rules.holds_element_order))
    return grouped_by_list(workspace, list_starts(workspace, scanned.mesh, has_blocks), key.ranks);
  const InversePermutation places = places_in_order(workspace, present, rules);
  InversePermutation ranks = look_up(workspace, places, key.ranks);
  if (!lacks_elements) check_fit(workspace, scanned, present, key, places, ranks);
  return ranks;
}

}  // namespace rf

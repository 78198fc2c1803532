#include "jobs/verify/keys.h"

#include <cstdint>
#include <utility>

#include "base/hash.h"
#include "formats/side_files/id_list.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// In a renumbered deck, the labels run from 1 through all the parts. So the labels give the new order, while
// the ranks of the ids go part by part. Returns nothing unless the labels are just 1 to the count.
std::optional<InversePermutation> places_by_label(Workspace& workspace, const IdSet& set,
                                                  std::uint64_t ids_per_part) {
  Writer places(workspace);
  std::uint64_t imbalance = 0;
  Word rank = 0;
  for (Reader ids(workspace, set.sparse); !ids.done(); ++rank) {
    const std::uint64_t place = IdLog::pop(ids) % ids_per_part - 1;
    if (place >= set.count) return std::nullopt;
    places.push(low_word(place));
    imbalance += mix64(place + 1) - mix64(rank + 1);
  }
  if (imbalance != 0) return std::nullopt;
  return places.finish();
}

}  // namespace

std::optional<InversePermutation> read_key_file(Workspace& workspace, Files& files, std::string_view path,
                                                std::string_view mesh_path, const IdSet& set,
                                                std::string_view noun) {
  Permutation old_of_new;
  if (!read_id_list(workspace, files, path, set, noun, old_of_new).ok()) return std::nullopt;
  if (old_of_new.words() != set.count) {
    (void)workspace.fail(Code::bad_input, path, ": the key lists ", old_of_new.words(), " ids, but ",
                         mesh_path, " has ", set.count, " ", noun, "s");
    return std::nullopt;
  }
  InversePermutation new_of_old = inverse(workspace, old_of_new);
  Reader places(workspace, look_up(workspace, old_of_new, new_of_old));
  Reader listed(workspace, old_of_new);
  for (Word place = 0; !listed.done() && workspace.ok(); ++place) {
    if (const Word index = listed.pop(); places.pop() != place) {
      (void)workspace.fail(Code::bad_input, path, ": the key lists ", noun, " ", id_of(workspace, set, index),
                           " more than once");
    }
  }
  return new_of_old;
}

InversePermutation places_in_order(Workspace& workspace, const IdSet& set, const IdRules& rules) {
  std::optional<InversePermutation> by_label;
  if (rules.ids_per_part != 0 && !set.contiguous())
    by_label = places_by_label(workspace, set, rules.ids_per_part);
  return by_label ? std::move(*by_label) : identity(workspace, set.count);
}

}  // namespace rf

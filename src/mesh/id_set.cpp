#include "mesh/id_set.h"

#include <algorithm>
#include <utility>

#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// The high or the low word, as `half` picks it, of every id in a sparse set.
Spool halves_of(Workspace& workspace, const IdSet& set, Word (*half)(std::uint64_t)) {
  Writer halves(workspace);
  for (Reader ids(workspace, set.sparse); !ids.done();) halves.push(half(IdLog::pop(ids)));
  return halves.finish();
}

}  // namespace

std::optional<std::uint64_t> collect_ids(Workspace& workspace, const Spool& definitions, IdSet& set) {
  set = {};
  std::uint64_t most = 0;
  for (Reader log(workspace, definitions); !log.done(); ++set.count) {
    const std::uint64_t id = IdLog::pop(log);
    set.ascending = set.ascending && (set.count == 0 || id > most);
    set.least = set.count == 0 ? id : std::min(set.least, id);
    most = std::max(most, id);
  }
  const bool contiguous = set.count == 0 || most - set.least == set.count - 1;
  if (set.ascending && contiguous) return std::nullopt;

  IdLog sorted(workspace);
  Reader log(workspace, definitions);
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  while (!log.done()) {
    const std::uint64_t id = IdLog::pop(log);
    sorter.put(high_word(id), low_word(id));
  }
  sorter.sort();
  std::optional<std::uint64_t> previous;
  for (Record record; sorter.next(record);) {
    const std::uint64_t id = join_words(record[0], record[1]);
    if (previous == id) return id;
    previous = id;
    if (!contiguous) sorted.push(id);
  }
  set.sparse = sorted.finish();
  return std::nullopt;
}

IndexReader::IndexReader(Workspace& workspace, const IdSet& set, Spool log)
    : least_(set.least), count_(set.count), joined_(!set.contiguous() && !log.empty()) {
  if (joined_) log = join(workspace, set, std::move(log));
  reader_ = Reader(workspace, std::move(log));
  if (set.index_of_rank.empty()) return;
  Writer ranks(workspace);
  while (!done()) ranks.push(pop());
  reader_ = {};
  reader_ = Reader(workspace, look_up(workspace, ranks.finish(), set.index_of_rank));
  joined_ = true;
}

Spool IndexReader::join(Workspace& workspace, const IdSet& set, Spool log) {
  Writer indices(workspace);
  Reader mentions(workspace, std::move(log));
  Reader defined(workspace, set.sparse);
  const std::size_t half = workspace.spare() / 2;
  Sorter by_id(workspace, half, KeyWords::two);
  for (std::uint64_t place = 0; !mentions.done(); ++place) {
    const std::uint64_t id = IdLog::pop(mentions);
    by_id.put(high_word(id), low_word(id), high_word(place), low_word(place));
  }
  by_id.sort();

  Sorter by_place(workspace, half, KeyWords::two);
  std::uint64_t first_dangling_place = ~std::uint64_t{0};
  std::uint64_t known = IdLog::pop(defined);
  Word index = 0;
  for (Record mention; by_id.next(mention);) {
    const std::uint64_t id = join_words(mention[0], mention[1]);
    for (; known < id && !defined.done(); ++index) known = IdLog::pop(defined);
    if (const std::uint64_t place = join_words(mention[2], mention[3]);
        known != id && place < first_dangling_place) {
      first_dangling_place = place;
      dangling_ = id;
    }
    by_place.put(mention[2], mention[3], known == id ? index : kNoWord);
  }
  by_place.sort();
  for (Record mention; by_place.next(mention);) indices.push(mention[2]);
  return indices.finish();
}

Spool ids_of(Workspace& workspace, const IdSet& set, const Spool& indices) {
  const bool sequenced = !set.rank_of_index.empty();
  const Spool looked_up = sequenced ? look_up(workspace, indices, set.rank_of_index) : Spool();
  const Spool& ranks = sequenced ? looked_up : indices;
  Writer ids(workspace);
  if (set.contiguous()) {
    for (Reader reader(workspace, ranks); !reader.done();) ids.push64(set.least + reader.pop());
    return ids.finish();
  }
  Spool high_words = look_up(workspace, ranks, halves_of(workspace, set, high_word));
  Reader lows(workspace, look_up(workspace, ranks, halves_of(workspace, set, low_word)));
  for (Reader highs(workspace, std::move(high_words)); !highs.done();) {
    ids.push(highs.pop());
    ids.push(lows.pop());
  }
  return ids.finish();
}

}  // namespace rf

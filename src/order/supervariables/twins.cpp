#include "order/supervariables/twins.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/hash.h"
#include "mesh/element.h"
#include "order/supervariables/tuning.h"
#include "order/supervariables/twin_sample.h"
#include "stream/keyed_table.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// The hash of a set is the sum of those of its items, so that their order does not matter.
struct HashSet {
  using Cell = std::uint64_t;
  static constexpr bool kTakesValue = true;
  // Without a large offset, doubling a small item would too often just double its hash.
  static constexpr std::uint64_t kOffset = 0x9E3779B97F4A7C15;
  static void note(Cell& cell, Word item) { cell += mix64(item + kOffset); }
};

// Records of the two words of a hash and a node, for the nodes that are used.
Spool hash_nodes(Workspace& workspace, const Problem& problem) {
  Reader reader = problem.is_matrix
                      ? Reader(workspace, distinct_entries(workspace, problem.elements, problem.node_count))
                      : Reader(workspace, problem.elements);
  Writer hashed(workspace, Content::short_lived);
  KeyedTable<HashSet> hashes(workspace, problem.node_count, workspace.spare());
  for (Record element; reader.next(element);) {
    const Words nodes = element_nodes(element);
    if (problem.is_matrix) {
      hashes.request(nodes.front(), nodes.back());
      hashes.request(nodes.back(), nodes.front());
    } else {
      for (const Word node : nodes) hashes.request(node, element_index(element));
    }
  }
  hashes.drain([&](Word node, std::uint64_t hash) {
    if (hash == 0) return;
    if (problem.is_matrix) HashSet::note(hash, node);
    hashed.put(high_word(hash), low_word(hash), node);
  });
  return hashed.finish();
}

// Pairs of a used node and its least twin. `count` is set to the number of different leaders.
Spool pair_with_leaders(Workspace& workspace, Spool hashed, Word& count) {
  Reader reader(workspace, std::move(hashed));
  Writer pairs(workspace, Content::short_lived);
  Sorter by_hash(workspace, workspace.spare(), KeyWords::two);
  for (Record record; reader.next(record);) by_hash.put(record);
  by_hash.sort();
  std::uint64_t previous = 0;
  Word leader = 0;
  count = 0;
  for (Record record; by_hash.next(record);) {
    const std::uint64_t hash = join_words(record[0], record[1]);
    if (std::exchange(previous, hash) != hash || count == 0) {
      leader = record[2];
      ++count;
    }
    pairs.put(record[2], leader);
  }
  return pairs.finish();
}

}  // namespace

Leaders find_twins(Workspace& workspace, const Problem& problem) {
  if (!may_have_many_twins(workspace, problem)) return {};
  Word count = 0;
  Spool pairs = pair_with_leaders(workspace, hash_nodes(workspace, problem), count);
  if (count >= tuning::kMostMergedShare * static_cast<double>(pairs.records())) return {};
  workspace.detail(pairs.records(), " nodes merge into ", count, " supervariables");

  Reader reader(workspace, std::move(pairs));
  Writer leaders(workspace);
  // A cell counts down from the node count, which is thus what an unused node gets.
  KeyedTable<KeepLast> table(workspace, problem.node_count, workspace.spare());
  for (Record pair; reader.next(pair);) table.request(pair[0], problem.node_count - pair[1]);
  table.drain([&](Word /*node*/, Word cell) { leaders.push(problem.node_count - cell); });
  return leaders.finish();
}

ElementFile distinct_entries(Workspace& workspace, const ElementFile& entries, Word node_count) {
  Reader reader(workspace, entries);
  Writer distinct(workspace);
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  for (Record entry; reader.next(entry);) {
    const auto [column, row] = std::minmax(element_nodes(entry).front(), element_nodes(entry).back());
    if (row < node_count) sorter.put(row, column);
  }
  sorter.sort();
  Word index = 0;
  Word row = kNoWord;
  Word column = kNoWord;
  for (Record entry; sorter.next(entry);) {
    if (entry[0] == row && (entry[1] == column || entry[1] == row)) continue;
    row = entry[0];
    column = entry[1];
    distinct.put(index++, row, column);
  }
  return distinct.finish();
}

}  // namespace rf

#include "order/dissection/peeling.h"

#include <algorithm>
#include <utility>

#include "base/hash.h"
#include "mesh/mesh.h"
#include "order/graph/graph_builder.h"
#include "stream/permutation.h"

namespace rf::dissection {
namespace {

Word count_up_to(Workspace& workspace, const StreamedGraph& graph, Word most_degree) {
  Word count = 0;
  for (Reader degrees(workspace, graph.degrees); !degrees.done();)
    count += degrees.pop() <= most_degree ? 1U : 0U;
  return count;
}

// The vertex with the least claim among its neighbours is eliminated. A link has the claim 0, which keeps its
// nodes in the graph, since their neighbours are more than their arcs show.
Spool claims_of(Workspace& workspace, const Part& part, Word most_degree) {
  constexpr unsigned kHashBits = 24;
  Writer claims(workspace);
  Reader degrees(workspace, part.graph.degrees);
  const Word salt = mix32(part.graph.size());
  for (Reader nodes(workspace, part.nodes); !nodes.done();) {
    const Word node = nodes.pop();
    const Word degree = degrees.pop();
    const Word claim = (degree + 1) << kHashBits | mix32(node ^ salt) >> (32 - kHashBits);
    claims.push(node == kLink ? 0 : degree <= most_degree ? claim : kNoWord);
  }
  return claims.finish();
}

// The row of the tree that each node is in, or 0.
Spool rows_of_nodes(Workspace& workspace, const Elimination& elimination, Word node_count) {
  Writer rows(workspace);
  Reader tree(workspace, elimination.tree);
  Reader key(workspace, elimination.node_key);
  KeyedTable<KeepLast> row_of(workspace, node_count, workspace.spare());
  Word number = 0;
  for (Record row; tree.next(row); ++number) {
    for (Word left = row[kRowNodes]; left != 0; --left) row_of.request(key.pop(), number);
  }
  row_of.drain([&](Word /*node*/, Word row) { rows.push(row); });
  return rows.finish();
}

// The same with a row for each of the nodes that one round has peeled.
Spool with_rows_of_round(Workspace& workspace, const Spool& rows, const ElementFile& round) {
  Reader neighbours(workspace, with_nodes_renamed(workspace, round, rows));
  Writer all(workspace);
  KeyedTable<KeepLast> row_of(workspace, low_word(rows.words()), workspace.spare(), &rows);
  for (Record peeled; neighbours.next(peeled);) {
    if (peeled.size() > 1) row_of.request(peeled[0], std::ranges::min(element_nodes(peeled)));
  }
  row_of.drain([&](Word /*node*/, Word row) { all.push(row); });
  return all.finish();
}

}  // namespace

void Peeling::peel(Part& part, Word most_degree) {
  while (round_count_ < kMostRounds && workspace_.ok()) {
    const Word least_count = part.graph.size() / kLeastPeeledShare + 1;
    if (count_up_to(workspace_, part.graph, most_degree) < least_count) return;
    const Word before = part.graph.size();
    eliminate(part, number_survivors(part, most_degree));
    round_sizes_[round_count_++] = before - part.graph.size();
    if (before - part.graph.size() < least_count / 4 + 1) return;
  }
}

// Each vertex's number in the next graph, or kNoWord if it is eliminated.
Spool Peeling::number_survivors(const Part& part, Word most_degree) {
  const Spool claims = claims_of(workspace_, part, most_degree);
  Writer numbers(workspace_);
  Reader degrees(workspace_, part.graph.degrees);
  Reader own_claims(workspace_, claims);
  FarValues far_claims(workspace_, part.graph, claims);
  for (Word count = 0; !degrees.done();) {
    Word least = kNoWord;
    for (Word left = degrees.pop(); left != 0; --left) least = std::min(least, far_claims.pop().value);
    const Word claim = own_claims.pop();
    numbers.push(claim != 0 && claim < least ? kNoWord : count++);
  }
  return numbers.finish();
}

void Peeling::eliminate(Part& part, const Spool& numbers) {
  Writer kept_arcs(workspace_, Content::short_lived);
  Writer cliques(workspace_);
  Writer kept_nodes(workspace_);
  Writer kept_weights(workspace_);
  {
    Reader degrees(workspace_, part.graph.degrees);
    Reader weights(workspace_, std::move(part.graph.vertex_weights));
    Reader nodes(workspace_, std::move(part.nodes));
    Reader own_numbers(workspace_, numbers);
    FarValues far_numbers(workspace_, part.graph, numbers);
    static_assert(kMostPeeledDegree <= ArcTally::kMostWords);
    std::array<Word, ArcTally::kMostWords> ends{};
    while (!degrees.done()) {
      const Word number = own_numbers.pop();
      std::size_t count = 0;
      for (Word left = degrees.pop(); left != 0; --left) {
        if (count == ends.size()) kept_arcs.put(number, Words(ends).first(std::exchange(count, 0)));
        ends[count] = far_numbers.pop().value;
        count += ends[count] != kNoWord ? 1 : 0;
      }
      if (number == kNoWord) {
        cliques.put(nodes.pop(), Words(ends).first(count));
        weights.skip(1);
      } else {
        kept_arcs.put(number, Words(ends).first(count));
        kept_nodes.push(nodes.pop());
        kept_weights.push(weights.pop());
      }
    }
  }
  part = {{}, kept_nodes.finish()};
  Spool vertex_weights = kept_weights.finish();
  const ElementFile eliminated = cliques.finish();
  {
    Reader arcs(workspace_, kept_arcs.finish());
    Reader neighbours(workspace_, eliminated);
    GraphBuilder builder(workspace_, {.is_sorted = true});
    for (Record record; arcs.next(record);) builder.add_arcs(record[0], record.subspan(1));
    for (Record record; neighbours.next(record);) builder.add_clique(element_nodes(record));
    part.graph = builder.finish(low_word(part.nodes.words()));
  }
  part.graph.vertex_weights = std::move(vertex_weights);

  Reader round(workspace_, with_nodes_renamed(workspace_, eliminated, part.nodes));
  Writer all(workspace_, std::move(peeled_), Content::numbers);
  for (Record record; round.next(record);) all.put(record);
  peeled_ = all.finish();
}

void Peeling::put_back(Elimination& rest, Word node_count) {
  if (peeled_.empty()) return;
  if (rest.tree.empty()) rest.tree = single_row(workspace_, 0);
  Spool rows = rows_of_nodes(workspace_, rest, node_count);
  {
    // A node's neighbours were peeled later than it, or not at all.
    BackwardReader latest_first(workspace_, peeled_);
    for (std::size_t round = round_count_; round-- != 0;) {
      Writer records(workspace_);
      Record record;
      for (Word left = round_sizes_[round]; left != 0 && latest_first.next(record); --left)
        records.put(record);
      rows = with_rows_of_round(workspace_, rows, records.finish());
    }
  }
  Writer appended(workspace_, indices_of(workspace_, peeled_), Content::numbers);
  for (Reader key(workspace_, std::move(rest.node_key)); !key.done();) appended.push(key.pop());
  Spool all_nodes = appended.finish();

  Reader row_of(workspace_, look_up(workspace_, all_nodes, rows));
  Reader nodes(workspace_, std::move(all_nodes));
  Reader old_tree(workspace_, std::move(rest.tree));
  Writer key(workspace_);
  Writer tree(workspace_);
  Sorter by_row(workspace_, workspace_.spare());
  while (!nodes.done()) by_row.put(row_of.pop(), nodes.pop());
  by_row.sort();
  Record placed;
  bool more = by_row.next(placed);
  Word number = 0;
  for (Record row; old_tree.next(row); ++number) {
    Word count = 0;
    for (; more && placed[0] == number; more = by_row.next(placed), ++count) key.push(placed[1]);
    tree.put(row[kRowDepth], count);
  }
  rest = {key.finish(), tree.finish()};
}

}  // namespace rf::dissection

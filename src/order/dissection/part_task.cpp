#include "order/dissection/part_task.h"

#include <numeric>

#include "order/dissection/leaf_order.h"
#include "order/dissection/separator.h"

namespace rf::dissection {
namespace {

constexpr unsigned kDepthBits = 8;
static_assert(kMostDepth < 1U << kDepthBits && kDepthBits + ResidentGraph::kEndBits < 32);

// Each division leaves a row, and makes up to two more pieces out of more than a leaf's vertices.
constexpr std::size_t most_rows(std::size_t vertices) { return 2 * vertices + 1; }

}  // namespace

// A piece is copied for its search, and the largest copy of a well-divided part is well under the whole.
std::uint64_t PartTask::bytes_for(const StreamedGraph& graph) {
  const std::uint64_t size = graph.size();
  return sizeof(Word) * (graph.resident_words() + 4 * size + most_rows(graph.size()) + kLeafWords +
                         separating_words(size, graph.arcs.words()));
}

bool PartTask::load(Workspace& workspace, const Part& part, Word depth) {
  if (!workspace.ok()) return false;
  const Word size = part.graph.size();
  WordPool pool(memory_.first(memory_.size()));
  const ResidentGraph graph = part.graph.load(workspace, pool);
  nodes_ = pool.take(size);
  Reader nodes(workspace, part.nodes);
  for (Word& node : nodes_) node = nodes.pop();
  order_ = pool.take(size);
  local_ = pool.take(size, kNoWord);
  rows_ = pool.take(most_rows(size));
  spare_ = pool.rest();
  depth_ = depth;
  if (workspace.ok()) graph_ = graph;
  return workspace.ok();
}

void PartTask::run() {
  std::iota(order_.begin(), order_.end(), 0);
  row_count_ = 0;
  dissect(order_, 0, WordPool(spare_));
}

void PartTask::write(Writer& node_key, Writer& tree) {
  if (!graph_) return;
  for (const Word vertex : order_) node_key.push(nodes_[vertex]);
  for (const Word row : rows_.first(row_count_))
    tree.put(depth_ + row % (1U << kDepthBits), row >> kDepthBits);
  graph_.reset();
}

void PartTask::dissect(std::span<Word> piece, Word depth, WordPool pool) {
  if (piece.empty()) return;
  std::size_t own = piece.size();
  if (piece.size() <= kLargestLeaf) {
    order_leaf(*graph_, piece, local_, pool);
  } else if (depth < kMostDepth) {
    if (const auto [left, right] = divide(piece, pool); std::max(left, right) != piece.size()) {
      dissect(piece.first(left), depth + 1, pool);
      dissect(piece.subspan(left, right), depth + 1, pool);
      own -= left + right;
    }
  }
  rows_[row_count_++] = low_word(own) << kDepthBits | depth;
}

// Puts the piece in breadth-first order, component by component. Returns the end of a component that is
// nearest to the middle, or 0 if there is just one.
Word PartTask::sort_by_component(std::span<Word> piece, WordPool pool) {
  const Word size = low_word(piece.size());
  const std::span<Word> queue = pool.take(size + std::size_t{1});
  for (const Word vertex : piece) local_[vertex] = 0;
  const auto distance = [&](Word place) { return std::max(place, size - place); };
  Word count = 0;
  Word cut = 0;
  for (const Word root : piece) {
    if (local_[root] == kNoWord) continue;
    if (distance(count) < distance(cut)) cut = count;
    Word at = count;
    for (local_[queue[count++] = root] = kNoWord; at != count; ++at) {
      for (const Word arc : graph_->around(queue[at])) {
        const Word end = queue[count] = ResidentGraph::end_of(arc);
        count += std::exchange(local_[end], kNoWord) + 1;
      }
    }
  }
  std::ranges::copy(queue.first(size), piece.begin());
  return cut;
}

ResidentGraph PartTask::induced(Words piece, WordPool& pool) {
  ResidentGraph graph(pool, low_word(piece.size()));
  for (Word at = 0; at < piece.size(); ++at) local_[piece[at]] = at;
  for (Word at = 0, count = 0; at < piece.size(); graph.starts[++at] = count) {
    graph.weights[at] = graph_->weights[piece[at]];
    for (const Word arc : graph_->around(piece[at])) {
      const Word end = local_[ResidentGraph::end_of(arc)];
      graph.arcs[count] = end | ResidentGraph::kUnitWeight;
      count += end != kNoWord ? 1 : 0;
    }
  }
  for (const Word vertex : piece) local_[vertex] = kNoWord;
  graph.close(pool);
  return graph;
}

// Puts side 0 first, then side 1 and then the separator. Returns the sizes of the sides.
std::array<Word, 2> PartTask::divide(std::span<Word> piece, WordPool pool) {
  const Word size = low_word(piece.size());
  if (const Word cut = sort_by_component(piece, pool); cut != 0) return {cut, size - cut};
  const std::span<Word> sides = pool.take(size);
  WordPool searching = pool;
  const bool is_whole = size == graph_->size();
  if (is_whole) std::iota(piece.begin(), piece.end(), 0);
  const ResidentGraph graph = is_whole ? *graph_ : induced(piece, searching);
  (void)find_separator(graph, {}, search_, sides, searching);

  std::array<Word, 3> counts{};
  for (const Word side : sides) ++counts[side];
  std::array<Word, 3> places{0, counts[0], counts[0] + counts[1]};
  const std::span<Word> sorted = pool.take(size);
  for (Word at = 0; at < size; ++at) sorted[places[sides[at]]++] = piece[at];
  std::ranges::copy(sorted, piece.begin());
  return {counts[0], counts[1]};
}

}  // namespace rf::dissection

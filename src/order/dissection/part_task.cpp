#include "order/dissection/part_task.h"

#include <numeric>

#include "order/dissection/leaf_order.h"
#include "order/dissection/separator.h"

namespace rf::dissection {
namespace {

constexpr unsigned kDepthBits = 8;
static_assert(kMostDepth < 1U << kDepthBits && kDepthBits + PackedArc::kEndBits < 32);

// Each division leaves a row, and makes up to two more pieces out of more than a leaf's vertices.
constexpr std::size_t most_rows(std::size_t vertices) { return 2 * vertices + 1; }

}  // namespace

// A piece is copied for its search, and the largest copy of a well-divided part is well under the whole.
std::uint64_t PartTask::bytes_for(const StreamedGraph& graph) {
  const std::uint64_t size = graph.size();
  return sizeof(Word) * (PackedGraph::words_for(graph) + 4 * size + most_rows(graph.size()) + kLeafWords +
                         separating_words(size, graph.arc_count()));
}

bool PartTask::load(Workspace& workspace, const Part& part, Word depth) {
  if (!workspace.ok()) return false;
  const Word size = part.graph.size();
  WordPool pool(memory_.first(memory_.size()));
  PackedGraph graph(pool, size);
  graph.load(workspace, part.graph);
  (void)pool.take(graph.words());
  nodes_ = pool.take(size);
  Reader nodes(workspace, part.nodes);
  for (Word& node : nodes_) node = nodes.pop();
  has_links_ = std::ranges::find(nodes_, kLink) != nodes_.end();
  order_ = pool.take(size);
  local_ = pool.take(size, kNoWord);
  rows_ = pool.take(most_rows(size));
  spare_ = pool.rest();
  depth_ = depth;
  if (workspace.ok()) graph_ = std::move(graph);
  return workspace.ok();
}

void PartTask::run() {
  std::iota(order_.begin(), order_.end(), 0);
  row_count_ = 0;
  dissect_piece(order_, 0, WordPool(spare_));
}

void PartTask::write(Writer& node_key, Writer& tree) {
  if (!graph_) return;
  Words rest = order_;
  for (const Word row : rows_.first(row_count_)) {
    Word node_count = 0;
    for (const Word vertex : rest.first(row >> kDepthBits)) {
      if (nodes_[vertex] == kLink) continue;
      node_key.push(nodes_[vertex]);
      ++node_count;
    }
    rest = rest.subspan(row >> kDepthBits);
    tree.put(depth_ + row % (1U << kDepthBits), node_count);
  }
  graph_.reset();
}

void PartTask::dissect_piece(std::span<Word> piece, Word depth, WordPool pool) {
  if (piece.empty()) return;
  std::size_t own = piece.size();
  const bool is_leaf = piece.size() <= kLargestLeaf || depth == kMostDepth;
  const auto [left, right] = is_leaf ? std::array<Word, 2>{} : divide_piece(piece, pool);
  if (left + right == 0 || std::max(left, right) == piece.size()) {
    order_leaf(*graph_, nodes_, piece, local_, pool);
  } else {
    dissect_piece(piece.first(left), depth + 1, pool);
    dissect_piece(piece.subspan(left, right), depth + 1, pool);
    own -= left + right;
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
    local_[root] = kNoWord;
    queue[count++] = root;
    for (Word at = count - 1; at != count; ++at) {
      for (const Word end : graph_->neighbours(queue[at])) {
        // To avoid a branch, every neighbour is written to the queue, but only a new one is counted.
        // Its mark is 0, whereas kNoWord + 1 wraps round to 0.
        queue[count] = end;
        count += std::exchange(local_[end], kNoWord) + 1;
      }
    }
  }
  std::ranges::copy(queue.first(size), piece.begin());
  return cut;
}

PackedGraph PartTask::graph_of_piece(Words piece, WordPool& pool) {
  PackedGraph graph(pool, low_word(piece.size()));
  for (Word at = 0; at < piece.size(); ++at) local_[piece[at]] = at;
  graph.induce(*graph_, piece, local_);
  for (const Word vertex : piece) local_[vertex] = kNoWord;
  (void)pool.take(graph.words());
  for (Word at = 0; has_links_ && at < piece.size(); ++at) {
    Word& weight = graph.vertex_weights[at];
    if (nodes_[piece[at]] == kLink)
      weight = weight_of_link(weight, graph_->degree(piece[at]), graph.degree(at));
  }
  return graph;
}

// As the function of this name in division.h, for the graph of `piece`.
void PartTask::settle_links(const PackedGraph& graph, Words piece, std::span<Word> sides) const {
  for (Word at = 0; at < piece.size(); ++at) {
    if (sides[at] != kBetween || nodes_[piece[at]] != kLink) continue;
    std::array<std::uint64_t, 3> weights{};
    for (const Word end : graph.neighbours(at)) weights[sides[end]] += graph.vertex_weights[end];
    sides[at] = weights[1] > weights[0] ? 1 : 0;
    for (const Word end : graph.neighbours(at)) {
      if (sides[end] != sides[at]) sides[end] = kBetween;
    }
  }
}

// Puts side 0 first, then side 1 and then the separator. Returns the sizes of the sides.
std::array<Word, 2> PartTask::divide_piece(std::span<Word> piece, WordPool pool) {
  const Word size = low_word(piece.size());
  if (const Word cut = sort_by_component(piece, pool); cut != 0) return {cut, size - cut};
  const std::span<Word> sides = pool.take(size);
  WordPool searching = pool;
  const bool is_whole = size == graph_->size();
  if (is_whole) std::iota(piece.begin(), piece.end(), 0);
  PackedGraph copy = is_whole ? PackedGraph() : graph_of_piece(piece, searching);
  PackedGraph& graph = is_whole ? *graph_ : copy;
  (void)find_separator(graph, {}, search_, sides, searching);
  if (has_links_) settle_links(graph, piece, sides);

  std::array<Word, 3> counts{};
  for (const Word side : sides) ++counts[side];
  std::array<Word, 3> places{0, counts[0], counts[0] + counts[1]};
  const std::span<Word> sorted = pool.take(size);
  for (Word at = 0; at < size; ++at) sorted[places[sides[at]]++] = piece[at];
  std::ranges::copy(sorted, piece.begin());
  return {counts[0], counts[1]};
}

}  // namespace rf::dissection

#include "order/dissection/streamed_separator.h"

#include <utility>

#include "order/dissection/clusters.h"
#include "stream/permutation.h"

namespace rf::dissection {
namespace {

constexpr std::string_view kPurpose = "a separator";
// A label is a side, with this bit for a vertex in or next to the separator. The children of such vertices
// are the band on which the next finer level is refined.
constexpr Word kInBand = 4;
constexpr Word kSideBits = kInBand - 1;
// The readers and writers that are open beside a resident graph.
constexpr std::size_t kStreams = 5;

struct Labels {
  Spool of_vertex;
  SideWeights weights{};
};

Word label_of(const PackedGraph& graph, const Separator& separator, Word vertex) {
  bool is_near = separator.sides[vertex] == kBetween;
  for (const Word end : graph.neighbours(vertex)) is_near |= separator.sides[end] == kBetween;
  return separator.sides[vertex] | (is_near ? kInBand : 0);
}

// The band, or as much of it as fits in memory at once.
struct BandPiece {
  static std::uint64_t words_for(std::uint64_t vertices, std::uint64_t arcs) {
    return 5 * vertices + 1 + arcs + refining_words(static_cast<std::size_t>(vertices));
  }

  // Four words for each: the vertex, its side, its weight and its degree.
  Spool members;
  // The far ends of their arcs.
  Spool ends;
  // The first vertex that is left for another piece.
  Word beyond = 0;
};

class StreamedSearch {
 public:
  StreamedSearch(Workspace& workspace, const Balance& balance, Search search)
      : workspace_(workspace),
        balance_(balance),
        search_(search),
        room_(workspace.spare(kStreams) / sizeof(Word)) {}

  // There are no labels if the graph will not shrink. Each level of clusters is one level of the recursion.
  Labels descend(const StreamedGraph& graph, bool is_finest) {
    const Search search{search_.tries, is_finest ? search_.cuts : 0};
    const std::uint64_t words =
        PackedGraph::words_for(graph) + graph.size() + separating_words(graph.size(), graph.arc_count());
    if (graph.size() == 0 || !workspace_.ok()) return {};
    if (words <= room_ && graph.size() <= PackedArc::kMostVertices)
      return separate_in_memory(graph, search, words);
    Labels labels;
    {
      const StreamedCoarsening clusters = find_clusters(workspace_, graph);
      if (clusters.graph.size() > kLeastShrinkage * graph.size()) return {};
      labels = descend(clusters.graph, false);
      if (labels.of_vertex.empty()) return {};
      labels.of_vertex = look_up(workspace_, clusters.parents, labels.of_vertex);
    }
    for (Word first = 0; first < graph.size() && workspace_.ok();) {
      const BandPiece piece = piece_from(graph, labels.of_vertex, first);
      first = piece.beyond;
      if (!piece.members.empty()) refine_piece(piece, search, labels);
    }
    return labels;
  }

 private:
  Labels separate_in_memory(const StreamedGraph& streamed, Search search, std::uint64_t least_words) {
    Buffer<Word> memory(workspace_, std::min(room_, 2 * least_words), kPurpose);
    if (!workspace_.ok()) return {};
    WordPool pool(memory.first(memory.size()));
    PackedGraph graph(pool, streamed.size());
    graph.load(workspace_, streamed);
    if (!workspace_.ok()) return {};
    (void)pool.take(graph.words());
    const std::span<Word> sides = pool.take(graph.size());
    const Separator separator = find_separator(graph, balance_, search, sides, pool);
    Writer labels(workspace_);
    for (Word vertex = 0; vertex < graph.size(); ++vertex) labels.push(label_of(graph, separator, vertex));
    return {labels.finish(), separator.weights};
  }

  BandPiece piece_from(const StreamedGraph& graph, const Spool& labels, Word first) {
    Writer members(workspace_);
    Writer ends(workspace_);
    Reader degrees(workspace_, graph.degrees);
    Reader weights(workspace_, graph.vertex_weights);
    ArcReader arcs(workspace_, graph);
    Reader label_of_vertex(workspace_, labels);
    Word vertex = 0;
    for (std::uint64_t count = 0, arc_count = 0; !degrees.done(); ++vertex) {
      const Word degree = degrees.pop();
      const Word weight = weights.pop();
      const Word label = label_of_vertex.pop();
      if (vertex < first || (label & kInBand) == 0 || BandPiece::words_for(1, degree) > room_) {
        arcs.skip(degree);
        continue;
      }
      ++count;
      arc_count += degree;
      if (BandPiece::words_for(count, arc_count) > room_ || count > PackedArc::kMostVertices) break;
      for (const Word word : {vertex, label & kSideBits, weight, degree}) members.push(word);
      for (Word left = degree; left != 0; --left) ends.push(arcs.pop().to);
    }
    return {members.finish(), ends.finish(), vertex};
  }

  void refine_piece(const BandPiece& piece, Search search, Labels& labels) {
    const Spool far_labels = look_up(workspace_, piece.ends, labels.of_vertex);
    const Word size = low_word(piece.members.words() / 4);
    Buffer<Word> memory(workspace_, BandPiece::words_for(size, piece.ends.words()), kPurpose);
    if (!workspace_.ok()) return;
    WordPool pool(memory.first(memory.size()));
    const std::span<Word> vertices = pool.take(size);
    const std::span<Word> pins = pool.take(size);
    Separator separator{pool.take(size), labels.weights, pins};
    PackedGraph graph(pool, size);
    {
      Reader members(workspace_, piece.members);
      for (Word at = 0; at < size; ++at) {
        vertices[at] = members.pop();
        separator.sides[at] = members.pop();
        graph.vertex_weights[at] = members.pop();
        pins[at] = members.pop();  // It holds the degree until the arcs are read.
      }
      Reader ends(workspace_, piece.ends);
      Reader far(workspace_, far_labels);
      for (Word at = 0; at < size; ++at) {
        for (Word left = std::exchange(pins[at], 0); left != 0; --left) {
          const Word end = ends.pop();
          const Word label = far.pop();
          const auto found =
              (label & kInBand) != 0 ? std::ranges::lower_bound(vertices, end) : vertices.end();
          if (found != vertices.end() && *found == end) {
            graph.add_arc({static_cast<Word>(found - vertices.begin())});
          } else {
            pins[at] |= Word{1} << (label & kSideBits);
          }
        }
        graph.finish_vertex(at);
      }
    }
    (void)pool.take(graph.words());
    if (!workspace_.ok()) return;
    refine_separator(graph, balance_, search, separator, pool);

    Writer refined(workspace_);
    Reader old(workspace_, std::move(labels.of_vertex));
    for (Word vertex = 0, at = 0; !old.done(); ++vertex) {
      const Word label = old.pop();
      refined.push(at != size && vertices[at] == vertex ? label_of(graph, separator, at++) : label);
    }
    labels = {refined.finish(), separator.weights};
  }

  Workspace& workspace_;
  const Balance& balance_;
  Search search_;
  // The words that a graph in memory may take, with its search.
  std::uint64_t room_;
};

// For a graph without a good separator: the later vertices are side 1, and the earlier ones that touch them
// are the separator.
Sides halve_by_index(Workspace& workspace, const StreamedGraph& graph, const Balance& balance) {
  const Word half = std::max(static_cast<Word>(graph.size() * balance.share), Word{1});
  Writer sides(workspace);
  ArcReader arcs(workspace, graph);
  Word vertex = 0;
  for (Reader degrees(workspace, graph.degrees); !degrees.done(); ++vertex) {
    bool touches = graph.size() == 1;
    for (Word left = degrees.pop(); left != 0; --left) touches |= arcs.pop().to >= half;
    sides.push(vertex >= half ? 1 : touches ? kBetween : 0);
  }
  return sides.finish();
}

}  // namespace

Sides find_streamed_separator(Workspace& workspace, const StreamedGraph& graph, const Balance& balance,
                              Search search) {
  Reader labels(workspace, StreamedSearch(workspace, balance, search).descend(graph, true).of_vertex);
  Writer sides(workspace);
  std::array<Word, kInBand> counts{};
  while (!labels.done()) {
    const Word side = labels.pop() & kSideBits;
    sides.push(side);
    ++counts[side];
  }
  const Word larger = std::max(counts[0], counts[1]);
  if (larger != 0 && larger <= kLeastShrinkage * graph.size()) return sides.finish();
  return halve_by_index(workspace, graph, balance);
}

}  // namespace rf::dissection

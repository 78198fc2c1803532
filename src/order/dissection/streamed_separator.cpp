#include "order/dissection/streamed_separator.h"

#include <utility>

#include "order/dissection/clusters.h"
#include "order/dissection/streamed_edge_cut.h"
#include "order/graph/graph_builder.h"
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

  // There are no labels if no search comes to a separator.
  Labels run(const StreamedGraph& graph) {
    Labels labels = descend(graph, true);
    if (fits(graph)) return labels;
    for (Reader degrees(workspace_, graph.degrees), weights(workspace_, graph.vertex_weights);
         !degrees.done();)
      is_irregular_ |= is_hub(degrees.pop(), weights.pop(), graph.size(), graph.arc_count());
    if (!labels.of_vertex.empty() && !is_irregular_) return labels;
    is_irregular_ = true;
    for (const CountedEdges counted : {CountedEdges::all, CountedEdges::heavy}) {
      Labels other = by_edge_cut(graph, counted);
      if (other.of_vertex.empty()) break;
      if (labels.of_vertex.empty() || balance_.cost(other.weights) < balance_.cost(labels.weights))
        labels = std::move(other);
      // A separator that is about as small as that of a plate has few far links to be misled by.
      const auto [left, right, between] = labels.weights;
      if (between * between < kPlateLikeSeparator * (left + right)) break;
    }
    return labels;
  }
  [[nodiscard]] bool is_irregular() const { return is_irregular_; }

 private:
  [[nodiscard]] bool fits(const StreamedGraph& graph) const {
    return words_to_separate(graph) <= room_ && graph.size() <= PackedArc::kMostVertices;
  }

  // Each level of clusters is one level of the recursion.
  Labels descend(const StreamedGraph& graph, bool is_finest) {
    const Search search{search_.tries, is_finest ? search_.cuts : 0, is_finest};
    if (graph.size() == 0 || !workspace_.ok()) return {};
    if (fits(graph)) {
      Labels labels = separate_in_memory(graph, search);
      // A separator that takes much of a coarse graph would need a band of nearly all the finer one.
      const SideWeights& weights = labels.weights;
      const bool is_hopeless = weights[kBetween] > 2 * std::min(weights[0], weights[1]);
      return !is_finest && is_irregular_ && is_hopeless ? Labels() : std::move(labels);
    }
    Labels labels;
    {
      const Clusters clusters = find_clusters(workspace_, graph);
      if (clusters.count > kLeastShrinkage * graph.size()) return {};
      const StreamedGraph coarse = contract(workspace_, graph, clusters.parents, clusters.count, kGraphForm);
      is_irregular_ |= coarse.arc_count() > kTangledDegree * coarse.size();
      labels = descend(coarse, false);
      if (labels.of_vertex.empty()) return {};
      labels.of_vertex = look_up(workspace_, clusters.parents, labels.of_vertex);
    }
    refine_band(graph, search, labels);
    return labels;
  }

  // A cover can lie further from a good separator than one band reaches, so it gets several rounds.
  Labels by_edge_cut(const StreamedGraph& graph, CountedEdges counted) {
    Labels labels{cover_streamed_edge_cut(workspace_, graph, balance_, search_, room_, counted)};
    if (labels.of_vertex.empty()) return {};
    for (Word round = 0; round < kMostBandRounds; ++round) {
      labels = with_band(graph, labels.of_vertex);
      const double before = balance_.cost(labels.weights);
      refine_band(graph, search_, labels);
      if (balance_.cost(labels.weights) > kLeastShrinkage * before) break;
    }
    return labels;
  }

  // Labels with the sides of `old`, and a band that is found afresh.
  Labels with_band(const StreamedGraph& graph, const Spool& old) {
    Labels labels;
    Writer written(workspace_);
    Reader degrees(workspace_, graph.degrees);
    Reader weights(workspace_, graph.vertex_weights);
    Reader own_labels(workspace_, old);
    FarValues far_labels(workspace_, graph, old);
    while (!degrees.done()) {
      const Word side = own_labels.pop() & kSideBits;
      bool is_near = side == kBetween;
      for (Word left = degrees.pop(); left != 0; --left)
        is_near |= (far_labels.pop().value & kSideBits) == kBetween;
      labels.weights[side] += weights.pop();
      written.push(side | (is_near ? kInBand : 0));
    }
    labels.of_vertex = written.finish();
    return labels;
  }

  void refine_band(const StreamedGraph& graph, Search search, Labels& labels) {
    for (Word first = 0; first < graph.size() && workspace_.ok();) {
      const BandPiece piece = piece_from(graph, labels.of_vertex, first);
      first = piece.beyond;
      if (!piece.members.empty()) refine_piece(piece, search, labels);
    }
  }

  Labels separate_in_memory(const StreamedGraph& streamed, Search search) {
    Buffer<Word> memory(workspace_, std::min(room_, 2 * words_to_separate(streamed)), kPurpose);
    if (!workspace_.ok()) return {};
    WordPool pool(memory.first(memory.size()));
    PackedGraph graph(pool, streamed.size());
    graph.load(workspace_, streamed);
    if (!workspace_.ok()) return {};
    (void)pool.take(graph.words());
    const std::span<Word> sides = pool.take(graph.size());
    const Separator separator = find_separator(graph, balance_, search, sides, pool);
    is_irregular_ |= separator.is_irregular;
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
  bool is_irregular_ = false;
};

bool shrinks_both_sides(Workspace& workspace, const StreamedGraph& graph, const Sides& sides) {
  std::array<double, 3> weights{};
  for (Reader side_of(workspace, sides), weight_of(workspace, graph.vertex_weights); !side_of.done();) {
    const Word side = side_of.pop();
    weights[side] += weight_of.pop();
  }
  const double heavier = std::max(weights[0], weights[1]);
  return heavier != 0 && heavier <= kLeastShrinkage * (weights[0] + weights[1] + weights[kBetween]);
}

}  // namespace

StreamedSeparator find_streamed_separator(Workspace& workspace, const Part& part, const Balance& balance,
                                          Search search) {
  StreamedSearch streamed(workspace, balance, search);
  const Labels labels = streamed.run(part.graph);
  Writer written(workspace);
  for (Reader reader(workspace, labels.of_vertex); !reader.done();) written.push(reader.pop() & kSideBits);
  Sides sides = settle_links(workspace, part, written.finish());
  if (!shrinks_both_sides(workspace, part.graph, sides)) return {{}, true};
  return {std::move(sides), streamed.is_irregular()};
}

}  // namespace rf::dissection

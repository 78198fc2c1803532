// By Menger's theorem, the smallest separator in a band has one vertex on each of the most disjoint paths
// across it. Paths are added along a breadth-first forest, one for each of its trees, until there is no more.

#include "order/dissection/separator.h"

namespace rf::dissection {
namespace {

class BandCut {
 public:
  BandCut(const PackedGraph& graph, Separator& separator, WordPool pool)
      : graph_(graph),
        separator_(separator),
        // The cut lies as near the source as it can, which lightens that side.
        source_side_(separator.weights[0] > separator.weights[1] ? 0 : 1),
        states_(pool.take(graph.size(), 0)),
        band_(pool.take(graph.size())),
        previous_(pool.take(graph.size())),
        came_from_(pool.take(graph.size())),
        roots_(pool.take(graph.size())),
        queue_(pool.take(graph.size())) {}

  bool run(const Balance& balance) {
    find_band();
    find_terminals();
    while (add_paths()) {
    }
    SideWeights weights = separator_.weights;
    for (const Word vertex : band_) {
      weights[separator_.sides[vertex]] -= graph_.vertex_weights[vertex];
      weights[side_of(vertex)] += graph_.vertex_weights[vertex];
    }
    if (balance.cost(weights) >= balance.cost(separator_.weights)) return false;
    for (const Word vertex : band_) separator_.move(graph_, vertex, side_of(vertex));
    return true;
  }

 private:
  // A path enters a vertex and then leaves it. A search may reach either end of a vertex that a path has
  // taken.
  enum State : std::uint8_t {
    kInBand = 1,
    kAtSource = 2,
    kAtSink = 4,
    kMayEnter = 8,
    kLeft = 16,
    kRootIsSpent = 32
  };
  // What `previous_` holds where it does not hold a vertex.
  static constexpr Word kOnNoPath = kNoWord;
  static constexpr Word kSource = kNoWord - 1;

  // The band leaves most of each side outside, or the smallest cut would snip off a corner.
  void find_band() {
    std::size_t count = 0;
    for (Word vertex = 0; vertex < graph_.size(); ++vertex) {
      if (separator_.sides[vertex] != kBetween) continue;
      states_[vertex] = kInBand;
      band_[count++] = vertex;
    }
    std::array<std::uint64_t, 2> room{separator_.weights[0] * 2 / 5, separator_.weights[1] * 2 / 5};
    for (std::size_t layer = 0, at = 0; layer < kCutLayers; ++layer) {
      for (const std::size_t end_of_layer = count; at != end_of_layer; ++at) {
        for (const Word end : graph_.neighbours(band_[at])) {
          if (states_[end] != 0 || room[separator_.sides[end]] < graph_.vertex_weights[end]) continue;
          room[separator_.sides[end]] -= graph_.vertex_weights[end];
          states_[end] = kInBand;
          band_[count++] = end;
        }
      }
    }
    band_ = band_.first(count);
  }

  void find_terminals() {
    for (const Word vertex : band_) {
      Word touched = separator_.pins.empty() ? 0 : separator_.pins[vertex];
      for (const Word end : graph_.neighbours(vertex)) {
        touched |= static_cast<Word>(states_[end] == 0) << separator_.sides[end];
      }
      states_[vertex] |=
          (touched >> source_side_ & 1) * kAtSource | (touched >> (source_side_ ^ 1) & 1) * kAtSink;
      previous_[vertex] = kOnNoPath;
    }
  }

  // The vertex that a search leaves after it has entered `vertex`: itself, or back along its path.
  [[nodiscard]] Word exit_of(Word vertex) const {
    return previous_[vertex] == kOnNoPath ? vertex : previous_[vertex];
  }

  // Returns whether any path was added. If not, the states show what can be reached from the source.
  bool add_paths() {
    std::size_t count = 0;
    const auto enter = [&](Word vertex, Word from, Word root) {
      states_[vertex] &= ~Word{kMayEnter};
      came_from_[vertex] = from;
      roots_[vertex] = root;
      queue_[count++] = vertex;
    };
    for (const Word vertex : band_) {
      states_[vertex] = (states_[vertex] & (kInBand | kAtSource | kAtSink)) | kMayEnter;
      if ((states_[vertex] & kAtSource) != 0) enter(vertex, kSource, vertex);
    }
    bool added = false;
    for (std::size_t at = 0; at < count; ++at) {
      const Word entered = queue_[at];
      const Word root = roots_[entered];
      const Word left = exit_of(entered);
      if (left == kSource || (states_[root] & kRootIsSpent) != 0) continue;
      states_[left] |= kLeft;
      if ((states_[left] & kAtSink) != 0) {
        augment(entered);
        states_[root] |= kRootIsSpent;
        added = true;
        continue;
      }
      if ((states_[left] & kMayEnter) != 0) enter(left, entered, root);
      for (const Word end : graph_.neighbours(left)) {
        if ((states_[end] & kMayEnter) != 0) enter(end, entered, root);
      }
    }
    return added;
  }

  void augment(Word entered) {
    while (entered != kSource) {
      const Word from = came_from_[entered];
      const Word left = from != kSource ? exit_of(from) : kSource;
      previous_[entered] = left != entered ? left : kOnNoPath;
      entered = from;
    }
  }

  [[nodiscard]] Word side_of(Word vertex) const {
    if ((states_[vertex] & kLeft) != 0) return source_side_;
    return (states_[vertex] & kMayEnter) == 0 ? kBetween : source_side_ ^ 1;
  }

  const PackedGraph& graph_;
  Separator& separator_;
  Word source_side_;
  std::span<Word> states_;
  std::span<Word> band_;
  // The vertex before each on its path.
  std::span<Word> previous_;
  // For each vertex that the search has entered: the one that it entered before, and the first.
  std::span<Word> came_from_;
  std::span<Word> roots_;
  std::span<Word> queue_;
};

}  // namespace

bool refine_by_cut(const PackedGraph& graph, const Balance& balance, Separator& separator, WordPool pool) {
  return BandCut(graph, separator, pool).run(balance);
}

}  // namespace rf::dissection

#include "order/auto/sloan/sloan_pass.h"

#include <algorithm>

#include "mesh/lifetimes.h"
#include "order/auto/sloan/window_nodes.h"
#include "order/auto/tuning.h"

namespace rf {
namespace {

using Node = WindowNodes::Node;

// One node of front, in the units of a priority.
constexpr unsigned kUnitBits = 16;
constexpr double kUnitsPerNode = 1 << kUnitBits;

// What bringing this weight into the front adds to the priority of `node`.
std::uint64_t priority_of(Word weight, const Node& node) {
  return std::uint64_t{weight} * node.scale()
         << (kUnitBits - WindowNodes::kScaleBits + WindowNodes::kSlotBits);
}

// The window is a ring of elements in the order of the reference. Each has a header: its size, with kMark
// once it is placed, and then its index. Two words follow for each use of a node: the node's slot, and then
// the node's previous use.
constexpr Word kHeaderWords = 2;
constexpr Word kIndexOffset = 1;
constexpr Word kPreviousUseOffset = 1;
// Above the slot is the use's place in the element, up to this limit, by which to find the header.
constexpr Word kFarthestBack = (Word{1} << (32 - WindowNodes::kSlotBits)) - 1;

constexpr Word stored_words(Word size) { return kHeaderWords + 2 * size; }

struct WindowSize {
  std::size_t nodes;
  std::size_t ring_words;
};

double ring_words_per_node(const Problem& problem) {
  // The sum of stored_words over all the elements.
  const auto all_words = static_cast<double>(2 * problem.elements.words() - 2 * problem.elements.records());
  return tuning::kRingMargin * all_words / std::max(problem.node_count, Word{1});
}

// What a node takes in the window, with its part of the ring.
double window_bytes_per_node(const Problem& problem) {
  return WindowNodes::kBytesPerNode + ring_words_per_node(problem) * sizeof(Word);
}

// Divides `memory` between the nodes and the ring, and takes no more than the depth calls for.
WindowSize window_size(const Problem& problem, std::uint64_t largest_front, std::size_t memory) {
  // Whatever else it holds, the window has room for the widest element.
  constexpr std::size_t kOverheadBytes = 256;
  const WindowSize least{problem.widest, 2 * stored_words(problem.widest)};
  const std::size_t reserved =
      problem.widest * (WindowNodes::kBytesPerNode + 6 * sizeof(Word)) + kOverheadBytes;
  const auto room = static_cast<double>(memory - std::min(memory, reserved));

  const auto front = static_cast<double>(largest_front);
  const double levels = depth_for(problem, largest_front) + tuning::kSpareLevels;
  const double wanted_nodes = levels * front * tuning::kLevelSizeMargin + tuning::kSpareNodes;
  const double window_nodes = std::min(wanted_nodes, room / window_bytes_per_node(problem));
  const double most_nodes = room * tuning::kMostNodeShare / WindowNodes::kBytesPerNode;
  const double nodes = std::min(window_nodes + tuning::kSlotsPerFrontNode * front, most_nodes);

  // An offset into the ring must fit a word.
  constexpr double kMostRingWords = 1e9;
  const double words_left = (room - nodes * WindowNodes::kBytesPerNode) / sizeof(Word);
  const double ring_words =
      std::min({wanted_nodes * ring_words_per_node(problem), words_left, kMostRingWords});
  return {least.nodes + static_cast<std::size_t>(nodes),
          least.ring_words + static_cast<std::size_t>(ring_words)};
}

class SloanPass {
 public:
  SloanPass(Workspace& workspace, const Problem& problem, Candidate& reference, double global_weight)
      : workspace_(workspace),
        weights_(problem.weights),
        global_weight_(global_weight),
        depth_(depth_for(problem, reference.most_nodes)),
        last_uses_(workspace, std::move(reference.first_uses)),
        reference_(workspace, reference.elements),
        elements_(workspace),
        first_uses_(workspace),
        scorer_(workspace),
        element_(workspace, problem.widest, "an element"),
        size_(window_size(problem, reference.most_nodes, workspace.spare(0))),
        nodes_(workspace, size_.nodes, reference.most_nodes),
        ring_(workspace, size_.ring_words, "the window") {}

  std::optional<Candidate> run() {
    if (!workspace_.ok()) return std::nullopt;
    for (Record element; reference_.next(element);) {
      const Word size = low_word(element_nodes(element).size());
      while (live_words_ != 0 && (deep_enough() || nodes_.room() < size)) step();
      while (!make_room(stored_words(size))) place(tail_);
      if (nodes_.room() < size) return std::nullopt;
      admit(element);
    }
    while (live_words_ != 0) step();
    if (!workspace_.ok()) return std::nullopt;
    return scorer_.finish(elements_.finish(), first_uses_.finish());
  }

 private:
  // The nodes that are still open are the reference's own front: one level.
  [[nodiscard]] double level_size() const { return static_cast<double>(nodes_.size() - complete_nodes_ + 1); }
  [[nodiscard]] bool deep_enough() const {
    return static_cast<double>(complete_nodes_) > depth_ * (level_size() + 4) ||
           live_words_ > tuning::kFullRingShare.of(ring_.size());
  }

  // Whether `words` fit at the head, which wraps round if it must.
  bool make_room(Word words) {
    if (live_words_ == 0) head_ = tail_ = wrap_ = 0;
    if (wrap_ == 0 && head_ + words > ring_.size()) wrap_ = std::exchange(head_, 0);
    return wrap_ == 0 || head_ + words <= tail_;
  }

  void admit(Record element) {
    const Words indices = element_nodes(element);
    const Word size = low_word(indices.size());
    const Word start = std::exchange(head_, head_ + stored_words(size));
    live_words_ += stored_words(size);
    ring_[start] = size;
    ring_[start + kIndexOffset] = element_index(element);
    std::size_t completed = 0;
    for (Word at = size; at-- != 0;) {
      const Word use = start + kHeaderWords + 2 * at;
      const Word slot = nodes_.find_or_add(indices[at], weights_);
      ring_[use] = slot | std::min(at, kFarthestBack) << WindowNodes::kSlotBits;
      ring_[use + kPreviousUseOffset] = std::exchange(nodes_[slot].newest_use, use);
      ++nodes_[slot].unplaced_uses;
      element_[completed] = slot;
      completed += last_uses_.pop() ? 1U : 0U;
    }
    for (const Word slot : element_.first(completed)) complete(slot);
  }

  [[nodiscard]] Word start_of(Word use) const {
    Word back = ring_[use] >> WindowNodes::kSlotBits;
    for (; back == kFarthestBack; back = ring_[use] >> WindowNodes::kSlotBits) use -= 2 * back;
    return use - 2 * back - kHeaderWords;
  }
  Node& node_at(Word use) { return nodes_[ring_[use] & WindowNodes::kSlotMask]; }

  // Calls `visit` once for each node that shares an unplaced element with `node`. Uses older than the
  // oldest unplaced one may have been overwritten, so the walk counts its way.
  template <class Visit>
  void for_each_neighbour(Node& node, Visit visit) {
    node.stamp = ++stamp_;
    for (Word use = node.newest_use, left = node.unplaced_uses; left != 0;
         use = ring_[use + kPreviousUseOffset]) {
      const Word start = start_of(use);
      const Word size = ring_[start];
      left -= (size & kMark) == 0 ? 1 : 0;
      if (size > tuning::kWidestElement) continue;
      for (Word other = start + kHeaderWords; other != start + stored_words(size); other += 2) {
        Node& neighbour = node_at(other);
        visit(neighbour, std::exchange(neighbour.stamp, stamp_) != stamp_);
      }
    }
  }

  void complete(Word slot) {
    nodes_.complete(slot);
    Node& node = nodes_[slot];
    ++complete_nodes_;
    global_priority_ += global_weight_ * kUnitsPerNode / level_size();
    Word outside = (node.entered() ^ 1U) * node.weight();
    Word any_inside = node.entered();
    NodeTally around{1, node.weight()};
    for_each_neighbour(node, [&](const Node& neighbour, bool fresh) {
      outside += (Word{fresh} & (neighbour.entered() ^ 1U)) * neighbour.weight();
      any_inside |= neighbour.entered();
      around.add_if(fresh, neighbour.weight());
    });
    // Growth counts in nodes of the mean weight nearby. In plain weights, the front would run ahead wherever
    // the nodes are light.
    node.set_scale(around.weight / static_cast<double>(around.count));
    node.priority +=
        (static_cast<std::uint64_t>(global_priority_) << WindowNodes::kSlotBits) + priority_of(outside, node);
    if (any_inside != 0) nodes_.promote(node);
  }

  void bring_forward(Node& node, Word entered_weight) {
    node.priority -= priority_of(entered_weight, node);
    nodes_.promote(node);
  }

  void enter(Node& node) {
    node.state |= WindowNodes::kEntered;
    const Word weight = node.weight();
    if (node.complete() != 0) bring_forward(node, weight);
    for_each_neighbour(node, [this, weight](Node& neighbour, bool fresh) {
      // It will most likely enter soon, and its elements have long left the cache.
      __builtin_prefetch(&ring_[neighbour.newest_use]);
      if (fresh && neighbour.complete() != 0) bring_forward(neighbour, weight);
    });
  }

  void place(Word start) {
    const Word size = ring_[start];
    const Word first_use = start + kHeaderWords;
    NodeTally entering;
    for (Word at = 0; at < size; ++at) {
      Node& node = node_at(first_use + 2 * at);
      element_[at] = node.index;
      first_uses_.push(node.entered() == 0);
      if (node.entered() != 0) continue;
      enter(node);
      entering.add_if(true, node.weight());
    }
    NodeTally leaving;
    for (Word at = 0; at < size; ++at) {
      Node& node = node_at(first_use + 2 * at);
      if (--node.unplaced_uses != 0 || node.complete() == 0) continue;
      nodes_.remove(ring_[first_use + 2 * at] & WindowNodes::kSlotMask);
      leaving.add_if(true, node.weight());
    }
    complete_nodes_ -= leaving.count;
    elements_.put(ring_[start + kIndexOffset], element_.first(size));
    scorer_.assemble(ring_[start + kIndexOffset], entering, leaving);
    ring_[start] |= kMark;
    live_words_ -= stored_words(size);
    while (live_words_ != 0 && (ring_[tail_] & kMark) != 0) {
      tail_ += stored_words(ring_[tail_] & ~kMark);
      if (tail_ == wrap_) tail_ = wrap_ = 0;
    }
  }

  void step() {
    if (!nodes_.any_eligible()) return place(tail_);
    // The node's slot is freed with its last element, but not reused before the next admission.
    const Node& node = nodes_[nodes_.best_eligible()];
    for (Word use = node.newest_use; node.unplaced_uses != 0; use = ring_[use + kPreviousUseOffset]) {
      if (const Word start = start_of(use); (ring_[start] & kMark) == 0) place(start);
    }
  }

  Workspace& workspace_;
  const NodeWeights& weights_;
  double global_weight_;
  double depth_;  // In levels.
  BackwardBits last_uses_;
  BackwardReader reference_;
  Writer elements_;
  BitWriter first_uses_;
  Scorer scorer_;
  Buffer<Word> element_;
  WindowSize size_;
  WindowNodes nodes_;
  Buffer<Word> ring_;
  Word head_ = 0;
  Word tail_ = 0;  // The oldest unplaced element.
  Word wrap_ = 0;  // Where the elements end while the head is behind the tail; otherwise 0.
  std::size_t live_words_ = 0;
  std::size_t complete_nodes_ = 0;
  Word stamp_ = 0;
  double global_priority_ = 0;  // The weighted place in the reference of the last node to be completed.
};

}  // namespace

double depth_for(const Problem& problem, std::uint64_t front) {
  const double levels = problem.node_count / static_cast<double>(front + 1);
  return std::clamp(levels / tuning::kWindowsInMesh, tuning::kLeastDepth, tuning::kMostDepth);
}

double affordable_depth(const Problem& problem, std::uint64_t front, std::size_t memory) {
  return static_cast<double>(memory) / window_bytes_per_node(problem) / static_cast<double>(front + 1);
}

std::optional<Candidate> sloan_pass(Workspace& workspace, const Problem& problem, Candidate& reference,
                                    double global_weight) {
  if (reference.most_nodes > workspace.spare() / WindowNodes::kBytesPerNode) return std::nullopt;
  if (reference.first_uses.empty())
    reference.first_uses = mark_first_uses(workspace, reference.elements, problem.node_count);
  return SloanPass(workspace, problem, reference, global_weight).run();
}

}  // namespace rf

#include "order/auto/sloan/sloan_pass.h"

#include <algorithm>
#include <bit>

#include "mesh/lifetimes.h"
#include "order/auto/sloan/neighbour_log.h"
#include "order/auto/sloan/window_nodes.h"
#include "order/auto/tuning.h"

namespace rf {
namespace {

using Node = WindowNodes::Node;

#ifdef REFRONT_BARE_METAL
constexpr bool kIsBareMetal = true;
#else
constexpr bool kIsBareMetal = false;
#endif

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

// A node has about half as many neighbours as its elements have words, and the log may be rounded down by
// half.
std::size_t log_words(const Problem& problem, std::uint64_t front) {
  const double per_node =
      static_cast<double>(problem.elements.words()) / std::max(problem.node_count, Word{1});
  return static_cast<std::size_t>(
      std::min(per_node * depth_for(problem, front) * static_cast<double>(front), 1e8));
}

// Divides `memory` between the nodes and the ring, and takes no more than the depth calls for.
WindowSize window_size(const Problem& problem, std::uint64_t largest_front, std::size_t memory,
                       bool has_notes) {
  // Whatever else it holds, the window has room for the widest element.
  constexpr std::size_t kOverheadBytes = 256;
  const std::size_t node_bytes = WindowNodes::kBytesPerNode + (has_notes ? sizeof(Word) : 0);
  const WindowSize least{problem.widest, 2 * stored_words(problem.widest)};
  const std::size_t reserved = problem.widest * (node_bytes + 6 * sizeof(Word)) + kOverheadBytes;
  const auto room = static_cast<double>(memory - std::min(memory, reserved));

  const auto front = static_cast<double>(largest_front);
  const double levels = depth_for(problem, largest_front) + tuning::kSpareLevels;
  const double wanted_nodes = levels * front * tuning::kLevelSizeMargin + tuning::kSpareNodes;
  const double window_nodes = std::min(wanted_nodes, room / window_bytes_per_node(problem));
  const double most_nodes = room * tuning::kMostNodeShare / static_cast<double>(node_bytes);
  const double nodes = std::min(window_nodes + tuning::kSlotsPerFrontNode * front, most_nodes);

  // An offset into the ring must fit a word.
  constexpr double kMostRingWords = 1e9;
  const double words_left = (room - nodes * static_cast<double>(node_bytes)) / sizeof(Word);
  const double ring_words =
      std::min({wanted_nodes * ring_words_per_node(problem), words_left, kMostRingWords});
  return {least.nodes + static_cast<std::size_t>(nodes),
          least.ring_words + static_cast<std::size_t>(ring_words)};
}

class SloanPass {
 public:
  SloanPass(Workspace& workspace, const Problem& problem, Candidate& reference, const SloanRules& rules)
      : workspace_(workspace),
        weights_(problem.weights),
        global_weight_(rules.global_weight),
        depth_(depth_for(problem, reference.most_nodes)),
        trial_nodes_(rules.hopeless_ratio != 0 ? low_word(tuning::kTrialShare.of(problem.node_count)) : 0),
        hopeless_ratio_(rules.hopeless_ratio),
        sink_(rules.sink),
        completing_uses_(workspace, std::move(reference.first_uses)),
        reference_(workspace, reference.elements),
        elements_(sink_ == nullptr ? Writer(workspace) : Writer()),
        first_uses_(bit_writer_if(sink_ == nullptr)),
        last_uses_(bit_writer_if(sink_ == nullptr && marks_last_uses(problem))),
        scorer_(workspace),
        element_(workspace, problem.widest, "an element"),
        uses_(workspace, problem.widest, "an element"),
        neighbours_(logs() ? NeighbourLog(workspace, log_words(problem, reference.most_nodes))
                           : NeighbourLog()),
        size_(window_size(problem, reference.most_nodes, workspace.spare(0), rules.sink != nullptr)),
        nodes_(workspace, size_.nodes, reference.most_nodes),
        ring_(workspace, size_.ring_words, "the window"),
        notes_(sink_ != nullptr ? Buffer<Word>(workspace, size_.nodes, Word{0}, "the window")
                                : Buffer<Word>()) {}

  std::optional<Candidate> run() {
    if (!workspace_.ok()) return std::nullopt;
    for (Record element; reference_.next(element);) {
      const Word size = low_word(element_nodes(element).size());
      while (live_words_ != 0 && (deep_enough() || nodes_.room() < size)) step();
      while (!make_room(stored_words(size))) place(tail_);
      if (nodes_.room() < size) return std::nullopt;
      admit(element);
      if (is_hopeless()) return std::nullopt;
    }
    while (live_words_ != 0) step();
    if (!workspace_.ok()) return std::nullopt;
    Candidate result = scorer_.finish(elements_.finish(), first_uses_ ? first_uses_->finish() : Spool());
    if (last_uses_) result.last_uses = last_uses_->finish();
    return result;
  }

 private:
  std::optional<BitWriter> bit_writer_if(bool wanted) {
    return wanted ? std::optional<BitWriter>(std::in_place, workspace_) : std::nullopt;
  }

  // Only beside a refinement is the pass what the job waits for, and sure to have memory to spare.
  [[nodiscard]] bool logs() const { return !kIsBareMetal && sink_ != nullptr; }

  // The nodes that are still open are the reference's own front: one level.
  [[nodiscard]] double level_size() const { return static_cast<double>(nodes_.size() - complete_nodes_ + 1); }
  [[nodiscard]] bool deep_enough() const {
    return static_cast<double>(complete_nodes_) > depth_ * (level_size() + 4) ||
           live_words_ > tuning::kFullRingShare.of(ring_.size());
  }

  // Decides when the pass has eliminated as many nodes as the trial has. The next trial is twice as long.
  bool is_hopeless() {
    if (trial_nodes_ == 0 || eliminated_ < trial_nodes_) return false;
    trial_nodes_ = 2 * trial_nodes_ > completed_ ? 2 * trial_nodes_ : 0;
    return scorer_.sum_of_squares() > hopeless_ratio_ * hopeless_ratio_ * trial_squares_;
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
      completed += completing_uses_.pop() ? 1U : 0U;
    }
    for (const Word slot : element_.first(completed)) complete(slot);
  }

  [[nodiscard]] Word start_of(Word use) const {
    Word back = ring_[use] >> WindowNodes::kSlotBits;
    for (; back == kFarthestBack; back = ring_[use] >> WindowNodes::kSlotBits) use -= 2 * back;
    return use - 2 * back - kHeaderWords;
  }
  Node& node_at(Word use) { return nodes_[ring_[use] & WindowNodes::kSlotMask]; }

  // Calls `visit(slot, fresh)` for the nodes of the unplaced elements of `node`, with `fresh` set once for
  // each neighbour. Uses older than the oldest unplaced one may have been overwritten, so the walk counts its
  // way.
  template <class Visit>
  void for_each_neighbour(Node& node, Visit visit) {
    // Copies, which the compiler need not read again after each store.
    const Word stamp = node.stamp = ++stamp_;
    const Word* const ring = ring_.data();
    Node* const nodes = &nodes_[0];
    for (Word use = node.newest_use, left = node.unplaced_uses; left != 0;
         use = ring[use + kPreviousUseOffset]) {
      const Word* const element = ring + start_of(use);
      const Word size = *element;
      left -= (size & kMark) == 0 ? 1 : 0;
      if (size > tuning::kWidestElement) continue;
      for (const Word* other = element + kHeaderWords; other != element + stored_words(size); other += 2) {
        const Word slot = *other & WindowNodes::kSlotMask;
        visit(slot, std::exchange(nodes[slot].stamp, stamp) != stamp);
      }
    }
  }

  // Logs the neighbours of a complete node that has not entered, and returns them if they fit. Until it
  // enters, none of its elements is placed, so they stay the same.
  std::optional<Words> log_neighbours(Word slot) {
    Word* const list = neighbours_.open();
    Word count = 0;
    for_each_neighbour(nodes_[slot], [&](Word neighbour, bool fresh) {
      list[std::min(count, NeighbourLog::kLongest)] = neighbour;
      count += Word{fresh};
    });
    return neighbours_.find(notes_[slot] = neighbours_.close(count));
  }

  void complete(Word slot) {
    if (trial_nodes_ != 0) {
      reference_squares_ += (level_size() - 1) * (level_size() - 1);
      if (++completed_ == trial_nodes_) trial_squares_ = reference_squares_;
    }
    nodes_.complete(slot);
    Node& node = nodes_[slot];
    ++complete_nodes_;
    global_priority_ += global_weight_ * kUnitsPerNode / level_size();
    Word outside = (node.entered() ^ 1U) * node.weight();
    Word any_inside = node.entered();
    NodeTally around{1, node.weight()};
    const auto count_neighbour = [&](Word other, bool fresh) {
      const Node& neighbour = nodes_[other];
      outside += (Word{fresh} & (neighbour.entered() ^ 1U)) * neighbour.weight();
      any_inside |= neighbour.entered();
      around.add_if(fresh, neighbour.weight());
    };
    if (const auto logged = logs() && node.entered() == 0 ? log_neighbours(slot) : std::nullopt) {
      for (const Word other : *logged) count_neighbour(other, true);
    } else {
      for_each_neighbour(node, count_neighbour);
    }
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

  void enter(Word slot) {
    Node& node = nodes_[slot];
    node.state |= WindowNodes::kEntered;
    const Word weight = node.weight();
    if (node.complete() != 0) bring_forward(node, weight);
    const auto tell_neighbour = [this, weight](Word other, bool fresh) {
      Node& neighbour = nodes_[other];
      // It will most likely enter soon, and its elements have long left the cache.
      __builtin_prefetch(&ring_[neighbour.newest_use]);
      if (fresh && neighbour.complete() != 0) bring_forward(neighbour, weight);
    };
    if (const auto logged = logs() && node.complete() != 0 ? neighbours_.find(notes_[slot]) : std::nullopt) {
      for (const Word other : *logged) tell_neighbour(other, true);
    } else {
      for_each_neighbour(node, tell_neighbour);
    }
  }

  void place(Word start) {
    const Word size = ring_[start];
    const Word first_use = start + kHeaderWords;
    NodeTally entering;
    for (Word at = 0; at < size; ++at) {
      Node& node = node_at(first_use + 2 * at);
      element_[at] = node.index;
      uses_[at] = (ring_[first_use + 2 * at] & WindowNodes::kSlotMask) << NodeUses::kNoteShift |
                  (node.entered() ^ 1U) * Lifetimes::kFirstUse;
      if (node.entered() != 0) continue;
      enter(ring_[first_use + 2 * at] & WindowNodes::kSlotMask);
      entering.add_if(true, node.weight());
    }
    NodeTally leaving;
    for (Word at = 0; at < size; ++at) {
      Node& node = node_at(first_use + 2 * at);
      if (--node.unplaced_uses != 0 || node.complete() == 0) continue;
      nodes_.remove(ring_[first_use + 2 * at] & WindowNodes::kSlotMask);
      uses_[at] |= Lifetimes::kLastUse;
      leaving.add_if(true, node.weight());
    }
    complete_nodes_ -= leaving.count;
    eliminated_ += leaving.count;
    hand_on(ring_[start + kIndexOffset], element_.first(size));
    scorer_.assemble(ring_[start + kIndexOffset], entering, leaving);
    ring_[start] |= kMark;
    live_words_ -= stored_words(size);
    while (live_words_ != 0 && (ring_[tail_] & kMark) != 0) {
      tail_ += stored_words(ring_[tail_] & ~kMark);
      if (tail_ == wrap_) tail_ = wrap_ = 0;
    }
  }

  void hand_on(Word index, Words nodes) {
    if (!kIsBareMetal && sink_ != nullptr) return sink_->add(index, nodes, {uses_.data(), notes_.data()});
    elements_.put(index, nodes);
    for (const Word use : uses_.first(nodes.size())) {
      first_uses_->push((use & Lifetimes::kFirstUse) != 0);
      if (last_uses_) last_uses_->push((use & Lifetimes::kLastUse) != 0);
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
  // 0 if there is no trial.
  std::uint64_t trial_nodes_;
  double hopeless_ratio_;
  // The nodes that the reference has completed, and the sum of the squares of its fronts: so far, and by the
  // end of the trial.
  std::uint64_t completed_ = 0;
  double reference_squares_ = 0;
  double trial_squares_ = 0;
  std::uint64_t eliminated_ = 0;
  AssemblySink* sink_;
  BackwardBits completing_uses_;
  BackwardReader reference_;
  Writer elements_;
  std::optional<BitWriter> first_uses_;
  // In the order of the elements, and so still to be reversed.
  std::optional<BitWriter> last_uses_;
  Scorer scorer_;
  Buffer<Word> element_;
  Buffer<Word> uses_;
  NeighbourLog neighbours_;
  WindowSize size_;
  WindowNodes nodes_;
  Buffer<Word> ring_;
  // One in each slot of the nodes. It is the ticket for the neighbours until the node enters, and then the
  // sink's.
  Buffer<Word> notes_;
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

std::size_t bytes_for_full_depth(const Problem& problem, std::uint64_t front) {
  return NeighbourLog::bytes_for(std::bit_floor(log_words(problem, front))) +
         static_cast<std::size_t>(std::min(
             depth_for(problem, front) * static_cast<double>(front + 1) * window_bytes_per_node(problem),
             static_cast<double>(kMaxCount)));
}

std::optional<Candidate> sloan_pass(Workspace& workspace, const Problem& problem, Candidate& reference,
                                    const SloanRules& rules) {
  if (reference.most_nodes > workspace.spare() / WindowNodes::kBytesPerNode) return std::nullopt;
  if (reference.first_uses.empty())
    reference.first_uses = mark_first_uses(workspace, reference.elements, problem.node_count);
  std::optional<Candidate> result = SloanPass(workspace, problem, reference, rules).run();
  if (marks_last_uses(problem) && result) result->last_uses = reversed_bits(workspace, result->last_uses);
  return result;
}

}  // namespace rf

// Seen from the end of the assembly, a node enters the front at its last use, which is also what decides its
// number. So a backward pass knows the new index of every node in the front.

#include "jobs/stages/front_numbering.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/hash.h"
#include "mesh/lifetimes.h"

namespace rf {
namespace {

struct ActiveNode {
  Word old_index = kNoWord;
  Word new_index = kNoWord;
  // The least new index among its neighbours so far.
  Word first_column = kNoWord;
  // The position of its last element.
  Word last_use = 0;
};

// A hash table with linear probing, which grows with the front as far as the memory allows.
class ActiveNodes {
 public:
  explicit ActiveNodes(Workspace& workspace) : workspace_(workspace) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  // False if `count` more nodes will not fit.
  bool reserve(std::size_t count) {
    while (size_ + count > slots_.size() / kSparseness && grow()) {
    }
    return size_ + count <= slots_.size() / 4 * 3;
  }
  // A node that is not there is added, without a new index. The reference holds until `erase` or `reserve`.
  ActiveNode& operator[](Word node) {
    ActiveNode& slot = slots_[find(node)];
    size_ += slot.old_index == kNoWord ? 1 : 0;
    slot.old_index = node;
    return slot;
  }
  // Later nodes move back into the gap, unless that would put them before their home.
  void erase(Word node) {
    Word gap = find(node);
    for (Word at = (gap + 1) & mask_; slots_[at].old_index != kNoWord; at = (at + 1) & mask_) {
      if (((at - home_of(slots_[at].old_index)) & mask_) < ((at - gap) & mask_)) continue;
      slots_[gap] = slots_[at];
      gap = at;
    }
    slots_[gap] = {};
    --size_;
  }

 private:
  static constexpr std::size_t kSparseness = 6;
  static constexpr std::size_t kLeastSlots = 64;

  [[nodiscard]] Word home_of(Word node) const { return fibonacci_hash(node) >> shift_; }
  [[nodiscard]] Word find(Word node) const {
    Word at = home_of(node);
    while (slots_[at].old_index != node && slots_[at].old_index != kNoWord) at = (at + 1) & mask_;
    return at;
  }
  bool grow() {
    const std::size_t count = std::max(2 * slots_.size(), kLeastSlots);
    at_limit_ = at_limit_ || count > kMaxCount || count > workspace_.spare(1) / sizeof(ActiveNode);
    if (at_limit_ || !workspace_.ok()) return false;
    Buffer<ActiveNode> other(workspace_, count, "the front");
    if (other.empty()) return false;
    slots_.swap(other);
    mask_ = low_word(count - 1);
    shift_ = static_cast<unsigned>(std::countl_zero(mask_));
    for (const ActiveNode& node : other) {
      if (node.old_index != kNoWord) slots_[find(node.old_index)] = node;
    }
    return true;
  }

  Workspace& workspace_;
  Buffer<ActiveNode> slots_;
  std::size_t size_ = 0;
  Word mask_ = 0;
  unsigned shift_ = 0;
  bool at_limit_ = false;
};

class FrontNumberer {
 public:
  FrontNumberer(Workspace& workspace, const ElementFile& elements, Word node_count, FrontNumberingRules rules)
      : workspace_(workspace), elements_(elements), node_count_(node_count), rules_(rules) {}

  std::optional<FrontNumbering> run() {
    if (!pass_backward(pass_forward())) return std::nullopt;
    result_.numbering.new_of_node = new_indices();
    result_.front = front();
    result_.matrix = measure_skyline(workspace_, std::move(first_columns_), node_count_, reach_);
    return std::move(result_);
  }

 private:
  struct Use {
    ActiveNode* node = nullptr;
    bool is_first = false;
  };

  [[nodiscard]] Word first_unused() const { return rules_.unused_nodes_first ? 0 : used_; }
  [[nodiscard]] Word end_of_used() const { return rules_.unused_nodes_first ? node_count_ : used_; }

  // Returns a bit for each use of a node, set if it is the first.
  Spool pass_forward() {
    BitWriter first_uses(workspace_);
    Writer key(workspace_);
    FirstMeetings meetings(workspace_, node_count_, workspace_.spare(3),
                           uses_forwards(workspace_, elements_));
    Reader reader(workspace_, elements_);
    for (Record element; reader.next(element);) {
      key.push(element_index(element));
      widest_ = std::max(widest_, element_nodes(element).size());
      for (const Word node : element_nodes(element)) {
        const bool is_first = meetings.is_first(node);
        first_uses.push(is_first);
        used_ += is_first ? 1 : 0;
      }
    }
    result_.numbering.element_key = key.finish();
    return first_uses.finish();
  }

  bool pass_backward(Spool first_use_bits) {
    BackwardBits first_uses(workspace_, std::move(first_use_bits));
    BackwardReader reader(workspace_, elements_);
    Writer records(workspace_);
    Writer falling_key(workspace_);
    Writer first_columns(workspace_);
    BitWriter departures(workspace_);
    Buffer<Use> uses(workspace_, widest_ + 1, "an element");
    Buffer<Word> renamed(workspace_, widest_ + 1, "an element");
    ActiveNodes active(workspace_);

    Word position = low_word(elements_.records());
    Word next_index = end_of_used();
    const auto number = [&](ActiveNode& node) {
      node.new_index = --next_index;
      node.last_use = position;
      falling_key.push(node.old_index);
      departures.push(true);
    };
    for (Record element; reader.next(element);) {
      --position;
      const Words nodes = element_nodes(element);
      if (!active.reserve(nodes.size()) || !workspace_.ok()) return false;
      // Nodes that only this element uses come after those that it shares with earlier ones.
      for (std::size_t at = nodes.size(); at-- != 0;) {
        const std::size_t known = active.size();
        uses[at] = {&active[nodes[at]], first_uses.pop()};
        if (uses[at].is_first && active.size() != known) number(*uses[at].node);
      }
      Word least = kNoWord;
      Word destination = position;
      for (std::size_t at = nodes.size(); at-- != 0;) {
        ActiveNode& node = *uses[at].node;
        if (node.new_index == kNoWord) number(node);
        renamed[at] = node.new_index;
        least = std::min(least, node.new_index);
        destination = std::max(destination, node.last_use);
      }
      if (rules_.wants_assembly)
        records.put(rules_.wants_destinations ? destination - position : 0, renamed.first(nodes.size()));

      for (const Use& use : uses.first(nodes.size())) {
        ActiveNode& node = *use.node;
        node.first_column = std::min(node.first_column, least);
        if (!use.is_first) continue;
        first_columns.push(node.first_column);
        reach_ = std::max(reach_, node.new_index - node.first_column);
        departures.push(false);
      }
      for (std::size_t at = 0; at < nodes.size(); ++at) {
        if (uses[at].is_first) active.erase(nodes[at]);
      }
    }
    for (Word unused = 0; unused < node_count_ - used_ && workspace_.ok(); ++unused)
      first_columns.push(first_unused() + unused);

    if (rules_.wants_assembly) {
      result_.numbering.assembly = Assembly{
          .records = records.finish(), .runs_backward = true, .has_destinations = rules_.wants_destinations};
    }
    falling_key_ = falling_key.finish();
    first_columns_ = first_columns.finish();
    departures_ = departures.finish();
    return workspace_.ok();
  }

  InversePermutation new_indices() {
    Reader key(workspace_, std::move(falling_key_));
    Writer indices(workspace_);
    // A cell is one more than the new index, which leaves 0 to the unused nodes.
    KeyedTable<KeepLast> places(workspace_, node_count_, workspace_.spare());
    for (Word place = end_of_used(); !key.done(); --place) places.request(key.pop(), place);
    Word next_unused = first_unused();
    places.drain([&](Word /*node*/, Word place) { indices.push(place != 0 ? place - 1 : next_unused++); });
    return indices.finish();
  }

  // Forwards, so that the sums are rounded as in any other measurement.
  FrontFigures front() {
    FrontMeter meter;
    BackwardBits departures(workspace_, std::move(departures_));
    for (std::uint64_t left = 2 * std::uint64_t{used_}; left != 0 && workspace_.ok(); --left) {
      const Word leaving = departures.pop() ? 1 : 0;
      meter.assemble(1 - leaving, leaving);
    }
    return meter.figures();
  }

  Workspace& workspace_;
  const ElementFile& elements_;
  Word node_count_;
  FrontNumberingRules rules_;
  Word used_ = 0;
  std::size_t widest_ = 0;
  // The farthest that a row reaches left of the diagonal.
  Word reach_ = 0;
  // The node key from its last used node to its first.
  Spool falling_key_;
  Spool first_columns_;
  // From the end, a bit for each change of the front: set if a node leaves, and clear if one enters.
  Spool departures_;
  FrontNumbering result_;
};

}  // namespace

std::optional<FrontNumbering> number_in_front(Workspace& workspace, const ElementFile& elements,
                                              Word node_count, FrontNumberingRules rules) {
  return FrontNumberer(workspace, elements, node_count, rules).run();
}

}  // namespace rf

#include "mesh/prefront.h"

#include <algorithm>

#include "mesh/mesh.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// Streams left for the caller, and those that a table needs while it is filled.
constexpr std::size_t kOtherStreams = 6;

Word widest_of(Workspace& workspace, const ElementFile& elements) {
  std::size_t widest = 0;
  Reader reader(workspace, elements);
  for (Record element; reader.next(element);) widest = std::max(widest, element_nodes(element).size());
  return low_word(widest);
}

}  // namespace

Prefront::Prefront(Workspace& workspace, const ElementFile& elements, Word node_count, PrefrontDetail detail)
    : workspace_(workspace),
      front_(measure_front(workspace, elements, node_count)),
      widest_(widest_of(workspace, elements)) {
  const bool with_slots = detail != PrefrontDetail::lifetimes;
  if (detail == PrefrontDetail::destinations)
    destinations_ = Reader(workspace, destinations_of(workspace, elements, node_count));
  lifetimes_.emplace(workspace, elements, node_count, workspace.spare(kOtherStreams) / (with_slots ? 2 : 1));
  elements_ = Reader(workspace, elements);
  uses_ = Buffer<Word>(workspace, widest_ + 1, "an element");
  if (!with_slots) return;
  slots_ = Buffer<Word>(workspace, widest_ + 1, "an element");
  const std::size_t memory = workspace.spare(kOtherStreams - 2);
  free_slots_.emplace(workspace, identity(workspace, low_word(front_.max)), memory / 8);
  slot_of_node_.emplace(workspace, identity(workspace, node_count), memory - memory / 8);
}

bool Prefront::next(PrefrontElement& element) {
  Record record;
  if (!workspace_.ok() || !elements_.next(record)) return false;
  const Words nodes = element_nodes(record);
  for (std::size_t at = 0; at < nodes.size(); ++at) uses_[at] = lifetimes_->next_use(nodes[at]);
  element = {element_index(record), nodes, uses_.first(nodes.size()), {}, 0};
  if (slot_of_node_) {
    assign_slots(nodes);
    element.slots = slots_.first(nodes.size());
    element.destination = destinations_.pop();
  }
  return workspace_.ok();
}

void Prefront::assign_slots(Words nodes) {
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    if ((uses_[at] & Lifetimes::kFirstUse) != 0)
      slot_of_node_->set(nodes[at], free_slots_->get(front_size_++));
    slots_[at] = slot_of_node_->get(nodes[at]);
  }
  // Slots are freed in a second loop, since the whole element is in the front before any of its nodes leaves.
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    if ((uses_[at] & Lifetimes::kLastUse) != 0) free_slots_->set(--front_size_, slots_[at]);
  }
}

}  // namespace rf

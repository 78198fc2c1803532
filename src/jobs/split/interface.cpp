#include "jobs/split/interface.h"

#include <utility>

#include "base/hash.h"
#include "mesh/mesh.h"
#include "stream/keyed_records.h"
#include "stream/keyed_table.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the interface";

struct FindHome {
  using Cell = Word;
  static constexpr bool kTakesValue = true;
  static void note(Cell& cell, Word part) {
    cell = cell == kUnusedNode || cell == part + 1 ? part + 1 : kInterfaceNode;
  }
};

void find_homes(Workspace& workspace, const Problem& problem, const ElementParts& parts, Interface& found) {
  Writer homes(workspace);
  Reader elements(workspace, problem.elements);
  Reader part_of(workspace, parts);
  KeyedTable<FindHome> table(workspace, problem.node_count, workspace.spare());
  for (Record element; elements.next(element);) {
    const Word part = part_of.pop();
    for (const Word node : element_nodes(element)) table.request(node, part);
  }
  table.drain([&](Word /*node*/, Word home) {
    found.unused_count += home == kUnusedNode ? 1 : 0;
    found.node_count += home == kInterfaceNode ? 1 : 0;
    homes.push(home);
  });
  found.homes = homes.finish();
}

// A record for each use of a node on the interface: the node, the part, the element and the place in it.
Spool list_uses(Workspace& workspace, const Problem& problem, const ElementParts& parts, Interface& found) {
  Reader homes(workspace, with_nodes_renamed(workspace, problem.elements, found.homes));
  Reader elements(workspace, problem.elements);
  Reader part_of(workspace, parts);
  Writer uses(workspace);
  Writer counts(workspace);
  for (Record element, home; elements.next(element) && homes.next(home);) {
    const Word part = part_of.pop();
    Word count = 0;
    for (Word place = 0; place < element_nodes(element).size(); ++place) {
      if (element_nodes(home)[place] != kInterfaceNode) continue;
      uses.put(element_nodes(element)[place], part, element_index(element), place);
      ++count;
    }
    counts.push(count);
  }
  found.uses = counts.finish();
  return uses.finish();
}

// Lists the pairs of parts that share a node, and counts them.
class Neighbours {
 public:
  explicit Neighbours(Workspace& workspace)
      : workspace_(workspace),
        pairs_(workspace),
        parts_(workspace, std::min<std::size_t>(kMostPartsAtNode, workspace.frame_words()), kPurpose),
        recent_(workspace, workspace.frame_words(), std::uint64_t{0}, kPurpose) {}

  void add_part(Word part) {
    if (count_ < parts_.size()) parts_[count_] = part;
    ++count_;
  }
  void finish_node() {
    most_ = std::max(most_, count_ - 1);
    const Words parts = parts_.first(count_ <= parts_.size() ? count_ : 0);
    count_ = 0;
    for (const Word part : parts) {
      for (const Word other : parts) {
        const std::uint64_t pair = join_words(part, other);
        if (other != part && std::exchange(recent_[low_word(mix64(pair) % recent_.size())], pair) != pair)
          pairs_.put(part, other);
      }
    }
  }
  Word most() {
    Word count = 0;
    std::uint64_t last = 0;
    for (SortedRecords pairs(workspace_, pairs_.finish(), KeyWords::two); !pairs.front().empty();
         pairs.pop()) {
      const std::uint64_t pair = join_words(pairs.front()[0], pairs.front()[1]);
      if (pair != last) count = high_word(pair) == high_word(last) ? count + 1 : 1;
      last = pair;
      most_ = std::max(most_, count);
    }
    return most_;
  }

 private:
  Workspace& workspace_;
  Writer pairs_;
  Buffer<Word> parts_;
  // By hash, the pairs that were last written, which spares the sort most repeats.
  Buffer<std::uint64_t> recent_;
  Word count_ = 0;
  Word most_ = 0;
};

// Returns a record for each use that gets a new node: the element, the place in it, and that node. The first
// part at a node keeps the old one.
Spool copy_shared_nodes(Workspace& workspace, Spool unsorted, Interface& found) {
  Writer changes(workspace);
  Writer owners(workspace);
  Neighbours neighbours(workspace);
  {
    Reader homes(workspace, found.homes);
    SortedRecords uses(workspace, std::move(unsorted), KeyWords::two);
    for (Word node = 0; !homes.done() && workspace.ok(); ++node) {
      const Word home = homes.pop();
      Word owner = home == kUnusedNode ? 0 : home - 1;
      for (Word count = 0, part = kNoWord; uses.is_at(node); uses.pop()) {
        if (std::exchange(part, uses.front()[1]) != uses.front()[1]) {
          neighbours.add_part(part);
          if (++count > 1) ++found.separated_node_count;
          if (mix32(mix32(node) + count) % count == 0) owner = part;
        }
        if (count > 1) changes.put(uses.front().subspan(2), found.separated_node_count - 1);
      }
      if (home == kInterfaceNode) neighbours.finish_node();
      if (found.separated_node_count > kMaxCount)
        (void)workspace.fail(Code::bad_input, "the parts have more nodes in all than the limit of ",
                             kMaxCount);
      owners.push(owner);
    }
  }
  found.owners = owners.finish();
  found.most_neighbours = neighbours.most();
  return changes.finish();
}

ElementFile with_nodes_changed(Workspace& workspace, const Problem& problem, Spool unsorted) {
  Writer changed(workspace);
  Reader elements(workspace, problem.elements);
  Buffer<Word> nodes(workspace, problem.widest, kPurpose);
  SortedRecords changes(workspace, std::move(unsorted));
  for (Record element; workspace.ok() && elements.next(element);) {
    std::ranges::copy(element_nodes(element), nodes.begin());
    for (; changes.is_at(element_index(element)); changes.pop())
      nodes[changes.front()[1]] = changes.front()[2];
    changed.put(element_index(element), nodes.first(element_nodes(element).size()));
  }
  return changed.finish();
}

}  // namespace

Interface find_interface(Workspace& workspace, const Problem& problem, const ElementParts& parts) {
  Interface found;
  found.separated_node_count = problem.node_count;
  find_homes(workspace, problem, parts, found);
  Spool changes = copy_shared_nodes(workspace, list_uses(workspace, problem, parts, found), found);
  found.separated = with_nodes_changed(workspace, problem, std::move(changes));
  return found;
}

}  // namespace rf

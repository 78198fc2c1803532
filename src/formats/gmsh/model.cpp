// Makes the entities of a version 4 file from what each element belongs to. A mesh may have as many regions
// as elements, so all of it is done by sorting.

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>

#include "base/hash.h"
#include "formats/gmsh/write.h"
#include "stream/sorted_records.h"

namespace rf::gmsh {
namespace {

constexpr Word kGreatestTag = std::numeric_limits<std::int32_t>::max();

// Version 2 calls no group 0. meshio cannot read a file in which only some entities with elements have a
// group.
constexpr std::array<Word, 1> kNoGroup{0};

// A fact is a record of an entity's dimension and tag, one of these, and its content.
enum Fact : Word { has_groups, has_point };

std::array<Word, 2> words_of(Entity entity) {
  return {static_cast<Word>(entity.dimension), static_cast<Word>(entity.tag)};
}

Entity entity_in(Words words) {
  return {static_cast<std::int32_t>(words[0]), static_cast<std::int32_t>(words[1])};
}

struct Box {
  void add(Words coordinates) {
    for (std::size_t axis = 0; axis < least.size(); ++axis) {
      const auto value = std::bit_cast<double>(join_words(coordinates[2 * axis], coordinates[2 * axis + 1]));
      least[axis] = empty ? value : std::min(least[axis], value);
      greatest[axis] = empty ? value : std::max(greatest[axis], value);
    }
    empty = false;
  }

  Point least{};
  Point greatest{};
  bool empty = true;
};

class Model {
 public:
  Model(Workspace& workspace, const Listing& listing)
      : workspace_(workspace), listing_(listing), facts_(workspace) {}

  Slots write(Output& output) {
    declare_linked_entities();
    Slots slots;
    slots.of_elements = place_elements(tag_entities(sorted_memberships()));
    slots.of_nodes = place_nodes(sorted_uses(slots.of_elements));
    write_section(sorted_records(workspace_, facts_.finish(), KeyWords::two), output);
    return slots;
  }

 private:
  // Calls `visit(entity, node)` for both sides of every periodic pair, and `declare(entity)` of every link.
  template <class Declare, class Visit>
  void each_linked(Declare declare, Visit visit) {
    LinkReader links(workspace_, listing_.mesh().extras());
    for (PeriodicLink link; links.next_link(link);) {
      const std::array<Entity, 2> sides{{{link.dimension, link.entity}, {link.dimension, link.master}}};
      for (const Entity side : sides) declare(side);
      for (std::uint64_t left = link.pairs; left != 0 && workspace_.ok(); --left) {
        const std::array<NodeId, 2> pair = links.next_pair();
        for (std::size_t side = 0; side < sides.size(); ++side) visit(sides[side], pair[side]);
      }
    }
  }

  // A file often lacks the elements of the curves and points that its links name.
  void declare_linked_entities() {
    each_linked(
        [&](Entity entity) {
          facts_.put(words_of(entity), Word{has_groups});
          greatest_tag_ = std::max(greatest_tag_, entity.tag);
        },
        [](Entity /*entity*/, NodeId /*node*/) {});
  }

  // Records of an entity's tag, a hash that starts with its dimension, a place in the list, and the groups.
  Spool sorted_memberships() {
    Sorter sorter(workspace_, workspace_.spare(4), KeyWords::two);
    Word listed = 0;
    listing_.each_element([&](const ListedElement& element) {
      if (element.copies == 0) return;
      const auto [dimension, entity, groups] = element.membership;
      greatest_tag_ = std::max(greatest_tag_, entity);
      any_groups_ = any_groups_ || !groups.empty();
      sorter.put(static_cast<Word>(entity),
                 static_cast<Word>(dimension) << 30 | low_word(checksum(groups, 0)) >> 2, listed++, groups);
    });
    return sorter.to_spool();
  }

  // The tag of each listed element's entity. Groups belong to whole entities here, so one whose elements
  // differ in their groups is divided.
  Spool tag_entities(Spool memberships) {
    Reader reader(workspace_, std::move(memberships));
    Buffer<Word> groups(workspace_, workspace_.frame_words(), "the groups of an entity");
    Sorter tags(workspace_, workspace_.spare());
    std::size_t group_count = 0;
    std::optional<Entity> given;
    Entity entity;
    std::array<Word, 4> fresh_tags{};
    fresh_tags.fill(static_cast<Word>(greatest_tag_));
    std::uint64_t changed = 0;
    for (Record element; workspace_.ok() && reader.next(element);) {
      const Entity own{static_cast<std::int32_t>(element[1] >> 30), static_cast<std::int32_t>(element[0])};
      const Words own_groups = element.subspan(3);
      if (given != own || !std::ranges::equal(own_groups, groups.first(group_count))) {
        entity = own;
        if (std::exchange(given, own) == own || own.tag < (listing_.has_model() ? 0 : 1)) {
          entity.tag = fresh_tag(fresh_tags[element[1] >> 30]);
          ++changed;
        }
        group_count = own_groups.size();
        std::ranges::copy(own_groups, groups.begin());
        facts_.put(words_of(entity), Word{has_groups},
                   any_groups_ && own_groups.empty() ? kNoGroup : own_groups);
        if (!highest_ || entity.dimension > highest_->dimension) highest_ = entity;
      }
      tags.put(element[2], static_cast<Word>(entity.tag));
    }
    if (changed != 0 && listing_.has_model()) {
      workspace_.warn(
          "in version 4 an entity has a positive tag, and all its elements are in the same physical ",
          "groups; entities added for that: ", changed);
    }
    return tags.to_spool(1);
  }

  std::int32_t fresh_tag(Word& last) {
    if (last == kGreatestTag) (void)workspace_.fail(Code::bad_input, "no entity tag is free after ", last);
    return static_cast<std::int32_t>(++last);
  }

  Spool place_elements(Spool entity_tags) {
    Reader tags(workspace_, std::move(entity_tags));
    Writer slots(workspace_);
    listing_.each_element([&](const ListedElement& element) {
      BlockKind kind{{element.membership.dimension, 0}, element.type};
      if (Record tag; element.copies != 0 && tags.next(tag))
        kind.entity.tag = static_cast<std::int32_t>(tag[0]);
      Slot{element.tag, element.copies, kind.pack()}.push(slots);
    });
    return slots.finish();
  }

  // Records of a node's 64-bit id and an entity that touches it.
  Spool sorted_uses(const Spool& element_slots) {
    Reader slots(workspace_, element_slots);
    Sorter uses(workspace_, workspace_.spare(4), KeyWords::two);
    const auto use = [&](Entity entity, NodeId node) {
      uses.put(high_word(raw(node)), low_word(raw(node)), words_of(entity));
    };
    listing_.each_element([&](const ListedElement& element) {
      const Entity entity = BlockKind::unpack(Slot::pop(slots).block).entity;
      if (element.copies == 0) return;
      for (const NodeId node : element.source.nodes) use(entity, node);
    });
    each_linked([](Entity /*entity*/) {}, use);
    return uses.to_spool();
  }

  // As in Gmsh's own files, a node lies on the entity of lowest dimension that touches it.
  Spool place_nodes(Spool sorted) {
    Reader uses(workspace_, std::move(sorted));
    Writer slots(workspace_);
    Record use;
    bool more = uses.next(use);
    for (const SourceNode& node : nodes_in(listing_.mesh())) {
      std::optional<Entity> home;
      for (; more && NodeId{join_words(use[0], use[1])} == node.id; more = uses.next(use)) {
        const Entity entity = entity_in(use.subspan(2));
        if (entity != home) add_point(entity, node.point);
        home = std::min(home.value_or(entity), entity);
      }
      if (!home) add_point(home.emplace(highest_.value_or(Entity{3, 1})), node.point);
      Slot{listing_.tag_of(node.id), 1, BlockKind{*home}.pack()}.push(slots);
    }
    return slots.finish();
  }

  void add_point(Entity entity, const Point& point) {
    std::array<Word, 6> coordinates{};
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      coordinates[2 * axis] = high_word(raw(real_value(point[axis])));
      coordinates[2 * axis + 1] = low_word(raw(real_value(point[axis])));
    }
    facts_.put(words_of(entity), Word{has_point}, coordinates);
  }

  void write_counts(const Spool& sorted, Output& output) {
    std::array<std::uint64_t, 4> counts{};
    std::optional<Entity> previous;
    Reader facts(workspace_, sorted);
    for (Record fact; facts.next(fact);) {
      if (std::exchange(previous, entity_in(fact)) != entity_in(fact)) ++counts[fact[0]];
    }
    print(output, counts[0], " ", counts[1], " ", counts[2], " ", counts[3]);
  }

  void write_section(const Spool& sorted, Output& output) {
    output.write("$Entities\n");
    write_counts(sorted, output);
    Reader facts(workspace_, sorted);
    Buffer<Word> groups(workspace_, workspace_.frame_words(), "the groups of an entity");
    Record fact;
    for (bool more = facts.next(fact); more && workspace_.ok();) {
      const Entity entity = entity_in(fact);
      Box box;
      std::size_t group_count = 0;
      for (; more && entity_in(fact) == entity; more = facts.next(fact)) {
        const Words content = fact.subspan(3);
        if (fact[2] == has_point) {
          box.add(content);
        } else {
          group_count = content.size();
          std::ranges::copy(content, groups.begin());
        }
      }
      write_entity(entity, box, groups.first(group_count), output);
    }
    output.write("\n$EndEntities\n");
  }

  static void write_entity(Entity entity, const Box& box, Words groups, Output& output) {
    print(output, "\n", entity.tag, " ", box.least);
    if (entity.dimension != 0) print(output, " ", box.greatest);
    print(output, " ", groups.size());
    for (const Word group : groups) print(output, " ", static_cast<std::int32_t>(group));
    if (entity.dimension != 0) output.write(" 0");
  }

  Workspace& workspace_;
  const Listing& listing_;
  // For one entity, the last list of groups counts.
  Writer facts_;
  std::int32_t greatest_tag_ = 0;
  bool any_groups_ = false;
  // Where the nodes go that no element uses.
  std::optional<Entity> highest_;
};

}  // namespace

Slots write_entities(Workspace& workspace, const Listing& listing, Output& output) {
  return Model(workspace, listing).write(output);
}

}  // namespace rf::gmsh

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "base/buffer.h"

namespace rf::gmsh {

struct Entity {
  std::int32_t dimension = 0;
  std::int32_t tag = 0;

  auto operator<=>(const Entity&) const = default;
};

// The first physical tag of each entity that has one.
class Regions {
 public:
  void add(Context& context, Entity entity, std::int32_t physical) {
    if (!entries_.grow(context, count_ + 1, "the physical tags of the entities")) return;
    entries_[count_++] = {entity, physical};
    sorted_ = false;
  }

  // The physical tag, or else the entity's own.
  std::int32_t of(Entity entity) {
    const std::span<Entry> entries = entries_.first(count_);
    if (!std::exchange(sorted_, true)) std::ranges::sort(entries, {}, &Entry::entity);
    const auto found = std::ranges::lower_bound(entries, entity, {}, &Entry::entity);
    return found != entries.end() && found->entity == entity ? found->physical : entity.tag;
  }

 private:
  struct Entry {
    Entity entity;
    std::int32_t physical = 0;
  };

  Buffer<Entry> entries_;
  std::size_t count_ = 0;
  bool sorted_ = true;
};

}  // namespace rf::gmsh

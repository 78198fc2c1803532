#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "shuffled_grid.h"

namespace billion {

struct Fronts {
  std::uint32_t largest = 0;
  double rms = 0;
};

// Checks an order of a grid in one pass, with nothing in memory but the front, and no code of the library's.
// Its functions throw std::runtime_error at a fault.
//
// A point leaves the front when each of its triangles has come once since it entered. So if the front ends
// empty, the triangles around any point have come equally often, and since the grid is connected, all have.
// If their number is right too, each has come exactly once. Each point has then left exactly once, so the
// nodes are a permutation as well if they are listed as they leave.
class OrderCheck {
 public:
  explicit OrderCheck(const ShuffledGrid& grid) : grid_(grid), slots_(kSlots) {}

  // `next_node()` gives the next entry in the order of the nodes.
  template <class NextNode>
  void assemble(std::uint32_t element, NextNode next_node) {
    if (element >= grid_.element_count()) fail("there is no element " + std::to_string(element));
    ++assembled_;
    std::array<std::uint32_t, 3> leaving{};
    auto* end = leaving.data();
    for (const Corner& corner : grid_.corners(element)) {
      if (completes(corner, element)) *end++ = grid_.node_at(corner.point);
    }
    largest_ = std::max(largest_, front_);
    if (front_ > kSlots / 2) fail("the front is too large to check");
    for (; end != leaving.data(); --front_) {
      const std::uint32_t node = next_node();
      auto* const found = std::find(leaving.data(), end, node);
      if (found == end) fail("node " + std::to_string(node) + " is not listed where it leaves the front");
      *found = *--end;
      squares_ += static_cast<long double>(front_) * front_;
    }
  }

  // Call after the last element.
  [[nodiscard]] Fronts finish(const Fronts& reported) const {
    if (assembled_ != grid_.element_count() || front_ != 0) fail("not every element has come exactly once");
    const Fronts counted{largest_, static_cast<double>(std::sqrt(squares_ / grid_.node_count()))};
    if (counted.largest != reported.largest ||
        !(std::abs(counted.rms - reported.rms) <= 1e-7 * counted.rms)) {
      fail("the fronts are " + std::to_string(counted.largest) + " and " + std::to_string(counted.rms) +
           ", but were reported as " + std::to_string(reported.largest) + " and " +
           std::to_string(reported.rms));
    }
    return counted;
  }

 private:
  static constexpr int kSlotBits = 18;
  static constexpr std::uint32_t kSlots = 1U << kSlotBits;

  // It is free if no triangle has been seen.
  struct Slot {
    std::uint32_t point = 0;
    std::uint8_t seen = 0;
  };

  [[noreturn]] static void fail(const std::string& fault) {
    throw std::runtime_error("wrong order: " + fault);
  }
  static std::uint32_t home_of(std::uint32_t point) { return point * 0x9E3779B1U >> (32 - kSlotBits); }
  static std::uint32_t after(std::uint32_t place) { return (place + 1) % kSlots; }

  // Notes the use of a point, and tells whether it is the last.
  bool completes(const Corner& corner, std::uint32_t element) {
    std::uint32_t place = home_of(corner.point);
    while (slots_[place].seen != 0 && slots_[place].point != corner.point) place = after(place);
    Slot& slot = slots_[place];
    if ((slot.seen & corner.bit) != 0) fail("element " + std::to_string(element) + " comes twice");
    if (slot.seen == 0) ++front_;
    slot = {corner.point, static_cast<std::uint8_t>(slot.seen | corner.bit)};
    if (slot.seen != corner.whole_fan) return false;
    vacate(place);
    return true;
  }

  // Moves up whatever a search would no longer reach across the gap.
  void vacate(std::uint32_t gap) {
    for (std::uint32_t place = after(gap); slots_[place].seen != 0; place = after(place)) {
      if ((place - home_of(slots_[place].point)) % kSlots < (place - gap) % kSlots) continue;
      slots_[gap] = slots_[place];
      gap = place;
    }
    slots_[gap] = {};
  }

  ShuffledGrid grid_;
  std::vector<Slot> slots_;
  std::uint64_t assembled_ = 0;
  std::uint32_t front_ = 0;
  std::uint32_t largest_ = 0;
  long double squares_ = 0;
};

}  // namespace billion

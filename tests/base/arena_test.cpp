#include "base/arena.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "base/buffer.h"
#include "base/hash.h"

namespace rf {
namespace {

TEST(Arena, LeasesStayInsideAndApartAndAvailableIsExact) {
  std::vector<std::byte> memory(20001);
  const std::span<std::byte> misaligned = std::span(memory).subspan(1);
  Arena arena(misaligned);
  const std::size_t whole = arena.available();
  std::vector<std::pair<std::span<std::byte>, std::byte>> leases;
  const auto release = [&](std::size_t at) {
    const auto [bytes, stamp] = leases[at];
    EXPECT_EQ(std::ranges::count(bytes, stamp), std::ssize(bytes));
    arena.release(bytes.data());
    leases.erase(leases.begin() + static_cast<std::ptrdiff_t>(at));
  };
  Random random(1);
  for (int step = 0; step < 5000; ++step) {
    if (!leases.empty() && random.below(5) < 2) release(random.below(low_word(leases.size())));
    const std::size_t available = arena.available();
    const std::size_t size = std::max<std::size_t>(1, step % 50 == 0 ? available : random.below(900));
    auto* start = static_cast<std::byte*>(arena.acquire(size));
    ASSERT_EQ(start != nullptr, size <= available) << size << " of " << available;
    if (start == nullptr) continue;
    ASSERT_EQ(reinterpret_cast<std::uintptr_t>(start) % Arena::kAlignment, 0U);
    ASSERT_TRUE(start >= misaligned.data() && start + size <= misaligned.data() + misaligned.size());
    leases.emplace_back(std::span(start, size), static_cast<std::byte>(step));
    std::ranges::fill(leases.back().first, leases.back().second);
  }
  while (!leases.empty()) release(0);
  EXPECT_EQ(arena.used(), 0U);
  EXPECT_EQ(arena.available(), whole);
  EXPECT_LE(arena.high_water(), arena.capacity());
}

TEST(Arena, RefusesExactlyTheChosenLease) {
  std::vector<std::byte> memory(4096);
  Arena arena(memory);
  arena.refuse_after(1);
  for (const bool granted : {true, false, true}) {
    void* lease = arena.acquire(8);
    EXPECT_EQ(lease != nullptr, granted);
    if (lease != nullptr) arena.release(lease);
  }
}

TEST(Buffer, GrowsWithItsItemsAndFailsTheContextWhenRefused) {
  std::vector<std::byte> memory(4096);
  Context context(memory, nullptr);
  Buffer<Word> words(context, 10, Word{7}, "a test");
  ASSERT_TRUE(words.grow(context, 100, "a test"));
  // The size in bytes of this many words wraps round to 4.
  EXPECT_FALSE(words.grow(context, (std::uint64_t{1} << 62) + 1, "far too much"));
  EXPECT_EQ(std::ranges::count(words.first(10), 7U), 10);
  EXPECT_EQ(context.status().code(), Code::over_budget);
  EXPECT_GT(context.needed_arena(), memory.size());
  EXPECT_EQ(context.message(), "not enough memory for far too much");
}

TEST(Context, KeepsTheFirstFailureWithItsPlace) {
  Context context({}, nullptr);
  const Place place{.file = "a.msh", .line = 12};
  context.set_place(&place);
  EXPECT_EQ(context.reject("node ", NodeId{5}, " is odd").code(), Code::bad_input);
  EXPECT_EQ(context.fail(Code::io_fault, "later").code(), Code::bad_input);
  EXPECT_EQ(context.message(), "a.msh:12: node 5 is odd");
}

}  // namespace
}  // namespace rf

#include "host/memory_cap.h"

#include <algorithm>
#include <limits>

namespace rf {
namespace {

constexpr std::uint64_t kKiB = 1024;
constexpr std::uint64_t kMiB = kKiB * kKiB;

// The shared libraries of C and C++, which the command may have to load.
#ifdef REFRONT_SHARED_RUNTIME
constexpr std::uint64_t kRuntimeBytes = 3072 * kKiB;
#else
constexpr std::uint64_t kRuntimeBytes = 0;
#endif
// What stays resident beside the arena, if the static command hands back its code after each stage.
constexpr std::uint64_t kProgramBytes = 2816 * kKiB;
// Between these caps the allowance grows, until it covers the whole program with no code shed.
constexpr std::uint64_t kTightCap = 4 * kMiB;
constexpr std::uint64_t kRoomyCap = 32 * kMiB;
// The least that a message advises, since it serves nearly every mesh.
constexpr std::uint64_t kAdvisedCap = 8 * kMiB;
constexpr std::uint64_t kLargeMeshBytes = 12 * kMiB;

// Each run of pages that a stage touches, in its code, data, stacks and heap, is rounded up to whole pages.
std::uint64_t large_page_bytes() {
  constexpr std::uint64_t kSmallPageBytes = 4 * kKiB;
  constexpr std::uint64_t kRuns = 32;
  return kRuns * (std::max<std::uint64_t>(os::page_bytes(), kSmallPageBytes) - kSmallPageBytes);
}

std::uint64_t allowance_under(std::uint64_t cap) {
  cap = os::can_evict_code() ? std::clamp(cap, kTightCap, kRoomyCap) : kRoomyCap;
  return kProgramBytes + kRuntimeBytes + large_page_bytes() + (cap - kTightCap) / 8;
}

}  // namespace

std::uint64_t arena_under(std::uint64_t cap) {
  return std::min(cap - std::min(cap, allowance_under(cap)), kLargestArena);
}

std::uint64_t cap_for_arena(std::uint64_t bytes) {
  bytes = std::min(bytes, kLargestArena);
  std::uint64_t cap = std::max(kAdvisedCap, bytes / kMiB * kMiB);
  while (arena_under(cap) < bytes) cap += kMiB;
  return cap;
}

std::uint64_t default_cap() {
  // Half of a limit is left over, since a cgroup also counts the page cache, and a limit on the address space
  // counts code that is never resident.
  return std::clamp(os::memory_limit() / 2 / kMiB * kMiB, allowance_under(kTightCap) / kMiB * kMiB + 2 * kMiB,
                    256 * kMiB);
}

void evict_code_pages(std::uint64_t cap) {
  if (cap < kRoomyCap) os::evict_code_pages();
}

ArenaMemory::ArenaMemory(std::uint64_t bytes) {
  if (bytes <= std::numeric_limits<std::size_t>::max())
    bytes_ = os::reserve_memory(static_cast<std::size_t>(bytes));
}

void ArenaMemory::expect_mesh(std::uint64_t mesh_bytes) const {
  if (mesh_bytes >= kLargeMeshBytes) os::prefer_huge_pages(bytes_);
}

void ArenaMemory::expect_mesh_in(std::string_view path) const {
  if (const std::optional<os::FileFacts> facts = os::facts_of(std::string(path))) expect_mesh(facts->bytes);
}

}  // namespace rf

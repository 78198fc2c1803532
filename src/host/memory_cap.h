#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "host/os/os.h"

namespace rf {

// A cap bounds the peak resident size of the process: the arena, and an allowance for code, stack and the C
// library. The allowance is fixed and not measured, since the arena's size must not vary from run to run.

// A larger cap leaves no larger arena. With 32-bit addresses, this much is found in one piece under any
// kernel.
inline constexpr std::uint64_t kLargestArena = std::uint64_t{1} << (sizeof(std::size_t) < 8 ? 30 : 62);
// What a message advises for a job that needs more.
inline constexpr std::string_view kBeyondLargestArena =
    "a 32-bit program has at most 1 GiB, so use a 64-bit one";

// 0 if the cap does not cover the allowance.
std::uint64_t arena_under(std::uint64_t cap);
// The least cap in whole MiB, and at least 8, that leaves an arena of `bytes`, or else the largest.
std::uint64_t cap_for_arena(std::uint64_t bytes);

// 256 MiB, or less where the machine, a cgroup or a resource limit has less.
std::uint64_t default_cap();

// Under a tight cap, hands back the pages of code that have run so far. Called between stages, it keeps the
// resident code to that of one stage.
void evict_code_pages(std::uint64_t cap);

// Owns the memory of an arena. It is empty if the system refuses it.
class ArenaMemory {
 public:
  explicit ArenaMemory(std::uint64_t bytes);
  ArenaMemory(const ArenaMemory&) = delete;
  ArenaMemory& operator=(const ArenaMemory&) = delete;
  ~ArenaMemory() { os::release_memory(bytes_); }

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }
  // A large mesh is ordered faster in huge pages, which a small one would waste. They lie within the arena,
  // so the cap holds either way.
  void expect_mesh(std::uint64_t mesh_bytes) const;
  void expect_mesh_in(std::string_view path) const;

 private:
  std::span<std::byte> bytes_;
};

}  // namespace rf

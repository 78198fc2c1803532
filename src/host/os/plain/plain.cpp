// The rest of the seam with nothing but POSIX, for macOS and the BSDs. It gives the page cache no advice, and
// cannot hand back code.

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/statvfs.h>

#include <algorithm>
#include <thread>

#include "host/os/posix/posix.h"

namespace rf::os {
namespace {

// POSIX leaves the unit of the peak resident size open.
#ifdef __APPLE__
constexpr std::uint64_t kPeakUnitBytes = 1;
#else
constexpr std::uint64_t kPeakUnitBytes = 1024;
#endif

}  // namespace

File File::create_nameless(const std::string& directory) { return create_and_unlink(directory); }

// NOLINTBEGIN(readability-convert-member-functions-to-static): other systems use the handle.
bool File::is_held_in_ram() const { return false; }

std::optional<std::size_t> File::read_cached(std::uint64_t /*offset*/, std::span<std::byte> /*into*/) const {
  return std::nullopt;
}
// NOLINTEND(readability-convert-member-functions-to-static)

void File::advise(Advice /*advice*/, std::uint64_t /*begin*/, std::uint64_t /*end*/) const {}
void File::start_writeback(std::uint64_t /*begin*/, std::uint64_t /*end*/) const {}

// Nothing tells whether the file system compresses, so it has no sure bound.
std::optional<FreeSpace> free_space_in(const std::string& directory) {
  const std::optional<FileFacts> place = facts_of(directory);
  struct statvfs system {};
  if (!place || ::statvfs(directory.c_str(), &system) != 0 || system.f_blocks == 0) return std::nullopt;
  return FreeSpace{directory, place->identity.device, std::uint64_t{system.f_bavail} * system.f_frsize,
                   kUnlimited, file_size_limit()};
}

std::span<std::byte> reserve_memory(std::size_t bytes) { return map_memory(bytes, 0); }
void prefer_huge_pages(std::span<std::byte> /*memory*/) {}
void prepare_pages(std::span<std::byte> /*memory*/) {}

// A new mapping in their place frees the old pages.
void suspend_memory(std::span<std::byte> memory) {
  const std::span<std::byte> pages = whole_pages_of(memory);
  if (pages.empty()) return;
  (void)::mmap(pages.data(), pages.size(), PROT_NONE, MAP_PRIVATE | MAP_ANON | MAP_FIXED, -1, 0);
}

void keep_heap_small() {}
void trim_heap() {}

std::uint64_t memory_limit() { return resource_limit(); }
std::uint64_t spare_memory() { return kUnlimited; }

std::uint64_t peak_resident_bytes() {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * kPeakUnitBytes;
}

void evict_code_pages() {}
bool can_evict_code() { return false; }

std::size_t usable_processors() { return std::max(std::thread::hardware_concurrency(), 1U); }

}  // namespace rf::os

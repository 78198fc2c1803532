#include "host/memory_cap.h"

#include <link.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "host/os/cgroup.h"
#include "host/os/os.h"

namespace rf {
namespace {

constexpr std::uint64_t kKiB = 1024;
constexpr std::uint64_t kMiB = kKiB * kKiB;
constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

#ifdef REFRONT_SHARED_RUNTIME
constexpr std::uint64_t kLeastAllowance = 5888 * kKiB;
#else
constexpr std::uint64_t kLeastAllowance = 2816 * kKiB;
#endif
// Between these caps the allowance grows, until it covers the whole program with no code shed.
constexpr std::uint64_t kTightCap = 4 * kMiB;
constexpr std::uint64_t kRoomyCap = 32 * kMiB;
// The least that a message advises, since it serves nearly every mesh.
constexpr std::uint64_t kAdvisedCap = 8 * kMiB;

std::uint64_t resource_limit(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return ::getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : kUnlimited;
}

// A fault maps the pages around it too. Recent kernels map a whole folio of the page cache, which for a newly
// copied program may be megabytes. They stop at the edge of a mapping, so every other stripe gets a flag that
// sets it apart. A core dump leaves these pages out in any case.
void divide_mapping(std::uintptr_t first, std::uintptr_t end, std::uintptr_t page) {
  const std::uintptr_t stripe = std::max<std::uintptr_t>(32 * kKiB, page);
  for (std::uintptr_t at = (first / stripe + 1) * stripe; at < end; at += 2 * stripe)
    ::madvise(reinterpret_cast<void*>(at), std::min(stripe, end - at), MADV_DONTDUMP);
}

int shed_read_only_segments(dl_phdr_info* image, std::size_t /*size*/, void* /*unused*/) {
  const auto page = static_cast<std::uintptr_t>(::sysconf(_SC_PAGESIZE));
  for (const auto& segment : std::span(image->dlpi_phdr, image->dlpi_phnum)) {
    if (segment.p_type != PT_LOAD || (segment.p_flags & PF_W) != 0) continue;
    const std::uintptr_t start = image->dlpi_addr + segment.p_vaddr;
    const std::uintptr_t first = (start + page - 1) / page * page;
    const std::uintptr_t end = (start + segment.p_filesz) / page * page;
    if (first >= end) continue;
    divide_mapping(first, end, page);
    ::madvise(reinterpret_cast<void*>(first), end - first, MADV_DONTNEED);
  }
  return 0;
}

}  // namespace

std::uint64_t arena_under(std::uint64_t cap) {
  const std::uint64_t allowance = kLeastAllowance + (std::clamp(cap, kTightCap, kRoomyCap) - kTightCap) / 8;
  return cap - std::min(cap, allowance);
}

std::uint64_t cap_for_arena(std::uint64_t bytes) {
  std::uint64_t cap = std::max(kAdvisedCap, bytes / kMiB * kMiB);
  while (arena_under(cap) < bytes) cap += kMiB;
  return cap;
}

std::uint64_t default_cap() {
  // A cgroup also pays for the page cache, and an address space for code that is never resident.
  const std::uint64_t limit =
      std::min({Cgroups().memory_limit(), resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)});
  return std::clamp(limit / 2 / kMiB * kMiB, kLeastAllowance / kMiB * kMiB + 2 * kMiB, 256 * kMiB);
}

void evict_code_pages(std::uint64_t cap) {
  if (cap < kRoomyCap) ::dl_iterate_phdr(shed_read_only_segments, nullptr);
}

// getrusage would also count what the parent held when it forked.
std::uint64_t peak_resident_bytes() {
  constexpr std::string_view kLabel = "VmHWM:";
  const std::string status = head_of("/proc/self/status");
  if (const std::size_t found = status.find(kLabel); found != std::string::npos) {
    return std::strtoull(status.c_str() + found + kLabel.size(), nullptr, 10) * kKiB;
  }
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * kKiB;
}

ArenaMemory::ArenaMemory(std::uint64_t bytes) {
  if (bytes == 0 || bytes > std::numeric_limits<std::size_t>::max()) return;
  const auto size = static_cast<std::size_t>(bytes);
  void* start =
      ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) return;
  ::madvise(start, size, MADV_NOHUGEPAGE);
  bytes_ = {static_cast<std::byte*>(start), size};
}

ArenaMemory::~ArenaMemory() {
  if (!bytes_.empty()) ::munmap(bytes_.data(), bytes_.size());
}

}  // namespace rf

// Memory and limits in POSIX.

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "host/os/posix/posix.h"

namespace rf::os {
namespace {

std::uint64_t limit_on(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return ::getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : kUnlimited;
}

}  // namespace

std::uint64_t file_size_limit() { return limit_on(RLIMIT_FSIZE); }

std::uint64_t resource_limit() {
  const long pages = ::sysconf(_SC_PHYS_PAGES);
  const std::uint64_t machine = pages > 0 ? static_cast<std::uint64_t>(pages) * page_bytes() : kUnlimited;
  return std::min({machine, limit_on(RLIMIT_AS), limit_on(RLIMIT_DATA)});
}

std::size_t page_bytes() { return static_cast<std::size_t>(::sysconf(_SC_PAGESIZE)); }

std::span<std::byte> whole_pages_of(std::span<std::byte> memory) {
  const std::size_t page = page_bytes();
  const std::size_t misfit = (page - reinterpret_cast<std::uintptr_t>(memory.data()) % page) % page;
  if (memory.size() < misfit + page) return {};
  return memory.subspan(misfit, (memory.size() - misfit) / page * page);
}

std::span<std::byte> map_memory(std::size_t bytes, int flags) {
  void* start = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | flags, -1, 0);
  return start != MAP_FAILED ? std::span(static_cast<std::byte*>(start), bytes) : std::span<std::byte>();
}

void release_memory(std::span<std::byte> memory) {
  if (!memory.empty()) ::munmap(memory.data(), memory.size());
}

void resume_memory(std::span<std::byte> memory) {
  const std::span<std::byte> pages = whole_pages_of(memory);
  if (!pages.empty()) ::mprotect(pages.data(), pages.size(), PROT_READ | PROT_WRITE);
}

}  // namespace rf::os

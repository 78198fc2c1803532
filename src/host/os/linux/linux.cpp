// The part of the seam for which plain POSIX has no call, or a poorer one.

#include <fcntl.h>
#include <link.h>
#include <linux/magic.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/uio.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "host/os/linux/cgroup.h"
#include "host/os/posix/posix.h"

namespace rf::os {
namespace {

// The types of Btrfs, ZFS, F2FS, bcachefs and FUSE, and of NFS and SMB, whose servers may be any of those.
constexpr std::array<std::uint32_t, 8> kMayCompress{0x9123683E, 0x2FC12FC1, 0xF2F52010, 0xCA451A4E,
                                                    0x65735546, 0x6969,     0xFF534D42, 0xFE534D42};

// The field is signed, and has 32 bits on some machines.
std::uint32_t type_of(const struct statfs& system) { return static_cast<std::uint32_t>(system.f_type); }

// A page fault maps the pages around it too. Recent kernels map a whole folio of the page cache, which for a
// newly copied program may be megabytes. They stop at the edge of a mapping, so every other stripe gets a
// flag that makes it a mapping of its own. The flag is harmless, since a core dump leaves code out in any
// case.
void divide_mapping(std::uintptr_t first, std::uintptr_t end, std::uintptr_t page) {
  const std::uintptr_t stripe = std::max<std::uintptr_t>(32 << 10, page);
  for (std::uintptr_t at = (first / stripe + 1) * stripe; at < end; at += 2 * stripe)
    ::madvise(reinterpret_cast<void*>(at), std::min(stripe, end - at), MADV_DONTDUMP);
}

int shed_read_only_segments(dl_phdr_info* image, std::size_t /*size*/, void* /*unused*/) {
  const std::uintptr_t page = page_bytes();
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

File File::create_nameless(const std::string& directory) {
  File file(
      retried([&] { return ::open(directory.c_str(), O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600); }));
  // Not every file system has O_TMPFILE.
  return file.valid() ? std::move(file) : create_and_unlink(directory);
}

bool File::is_held_in_ram() const {
  struct statfs system {};
  return ::fstatfs(handle_, &system) == 0 &&
         (type_of(system) == TMPFS_MAGIC || type_of(system) == RAMFS_MAGIC);
}

std::optional<std::size_t> File::read_cached(std::uint64_t offset, std::span<std::byte> into) const {
  const iovec part{into.data(), into.size()};
  const ssize_t count = ::preadv2(handle_, &part, 1, static_cast<off_t>(offset), RWF_NOWAIT);
  if (count < 0 && errno != EAGAIN && errno != EINTR) return std::nullopt;
  return static_cast<std::size_t>(std::max<ssize_t>(count, 0));
}

// Advice that fails, as it does on a pipe, costs only time.
void File::advise(Advice advice, std::uint64_t begin, std::uint64_t end) const {
  constexpr std::array kOfAdvice{POSIX_FADV_NORMAL, POSIX_FADV_RANDOM, POSIX_FADV_WILLNEED,
                                 POSIX_FADV_DONTNEED};
  (void)::posix_fadvise(handle_, static_cast<off_t>(begin), static_cast<off_t>(end - begin),
                        kOfAdvice[raw(advice)]);
}

void File::start_writeback(std::uint64_t begin, std::uint64_t end) const {
  ::sync_file_range(handle_, static_cast<off_t>(begin), static_cast<off_t>(end - begin),
                    SYNC_FILE_RANGE_WRITE);
}

std::optional<FreeSpace> free_space_in(const std::string& directory) {
  const std::optional<FileFacts> place = facts_of(directory);
  struct statfs system {};
  // Some file systems give no sizes at all.
  if (!place || ::statfs(directory.c_str(), &system) != 0 || system.f_blocks == 0) return std::nullopt;
  const auto block_bytes = static_cast<std::uint64_t>(system.f_frsize);
  FreeSpace space{directory, place->identity.device, system.f_bavail * block_bytes,
                  (::geteuid() == 0 ? system.f_bfree : system.f_bavail) * block_bytes, file_size_limit()};
  if (std::ranges::count(kMayCompress, type_of(system)) != 0) space.most_bytes = kUnlimited;
  if (type_of(system) == MSDOS_SUPER_MAGIC)
    space.largest_file = std::min(space.largest_file, kLargestFatFile);
  return space;
}

std::span<std::byte> reserve_memory(std::size_t bytes) {
  const std::span<std::byte> memory = map_memory(bytes, MAP_NORESERVE);
  if (!memory.empty()) ::madvise(memory.data(), bytes, MADV_NOHUGEPAGE);
  return memory;
}

void prefer_huge_pages(std::span<std::byte> memory) {
  ::madvise(memory.data(), memory.size(), MADV_HUGEPAGE);
}

// Kernels before 5.14 refuse, and so does any kernel for a range that starts within a page.
void prepare_pages(std::span<std::byte> memory) {
  constexpr int kPopulateWrite = 23;
  const std::span<std::byte> pages = whole_pages_of(memory);
  if (!pages.empty()) ::madvise(pages.data(), pages.size(), kPopulateWrite);
}

// The protection keeps the pages from coming back as part of a huge page, or through `prepare_pages`.
void suspend_memory(std::span<std::byte> memory) {
  const std::span<std::byte> pages = whole_pages_of(memory);
  if (pages.empty()) return;
  ::mprotect(pages.data(), pages.size(), PROT_NONE);
  ::madvise(pages.data(), pages.size(), MADV_DONTNEED);
}

// Left to itself, glibc raises this threshold to the size of each such block that is freed. Other C libraries
// return memory without being asked.
void keep_heap_small() {
#ifdef __GLIBC__
  ::mallopt(M_MMAP_THRESHOLD, 128 << 10);
#endif
}

void trim_heap() {
#ifdef __GLIBC__
  ::malloc_trim(0);
#endif
}

std::uint64_t memory_limit() { return std::min(Cgroups().memory_limit(), resource_limit()); }
std::uint64_t spare_memory() { return Cgroups().spare_memory(); }

// getrusage comes second, since it also counts what the parent held when it forked.
std::uint64_t peak_resident_bytes() {
  if (const auto kibibytes = labelled_number(head_of("/proc/self/status"), "VmHWM:")) return *kibibytes << 10;
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) << 10;
}

void evict_code_pages() { ::dl_iterate_phdr(shed_read_only_segments, nullptr); }
bool can_evict_code() { return true; }

std::size_t usable_processors() {
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof(allowed), &allowed) != 0) return 1;
  return static_cast<std::size_t>(
      std::min(static_cast<std::uint64_t>(CPU_COUNT(&allowed)), Cgroups().processor_limit()));
}

}  // namespace rf::os

#include "host/scratch_file.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/uio.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

namespace rf {
namespace {

constexpr std::int64_t kScarceBytes = std::int64_t{4} << 20;
// Reading this much again costs a disk less than one more request.
constexpr std::uint64_t kRereadBytes = std::uint64_t{32} << 10;
constexpr std::uint64_t kLeastPageBytes = 4096;

Descriptor create_nameless(const std::string& directory) {
  Descriptor file(
      retried([&] { return ::open(directory.c_str(), O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600); }));
  if (file.valid()) return file;
  // Not every file system has O_TMPFILE.
  std::string path;
  file = Descriptor(retried([&] {
    path = directory + "/refront-scratch-XXXXXX";
    return ::mkostemp(path.data(), O_CLOEXEC);
  }));
  if (file.valid()) ::unlink(path.c_str());
  return file;
}

bool held_in_ram(const Descriptor& file) {
  struct statfs facts {};
  return ::fstatfs(file.number(), &facts) == 0 &&
         (facts.f_type == TMPFS_MAGIC || facts.f_type == RAMFS_MAGIC);
}

}  // namespace

Status ScratchFile::open(Context& context, const std::string& directory, PageCache cache) {
  directory_ = directory;
  file_ = create_nameless(directory);
  if (!file_.valid()) return context.fail(Code::io_fault, "cannot create scratch: ", fault(last_error()));
  // The system would read ahead across the end of a page, into the data of another spool.
  advise(0, 0, POSIX_FADV_RANDOM);
  if (cache == PageCache::tiny) trail_ = std::make_unique<WriteTrail>();
  if (held_in_ram(file_)) {
    context.warn("the scratch directory ", directory,
                 " is held in RAM, which the cap does not cover; name one on a disk with --scratch");
  }
  return context.status();
}

IoFault ScratchFile::write(std::uint64_t offset, std::span<const std::byte> bytes) {
  if (trail_ && cache_is_scarce()) {
    trail_->add(offset, offset + bytes.size(),
                [&](std::uint64_t begin, std::uint64_t end) { drop_from_cache(file_, begin, end); });
  }
  while (!bytes.empty()) {
    const ssize_t count = ::pwrite(file_.number(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return fault(count < 0 ? last_error() : "nothing was written");
    offset += static_cast<std::size_t>(count);
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return nullptr;
}

IoFault ScratchFile::read(std::uint64_t offset, std::span<std::byte> into) {
  while (!into.empty()) {
    const ssize_t count = ::pread(file_.number(), into.data(), into.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return fault(count < 0 ? last_error() : "the file ends early");
    offset += static_cast<std::size_t>(count);
    into = into.subspan(static_cast<std::size_t>(count));
  }
  return nullptr;
}

// Advice that fails costs only time.
void ScratchFile::advise(std::uint64_t begin, std::uint64_t end, int advice) const {
  (void)::posix_fadvise(file_.number(), static_cast<off_t>(begin), static_cast<off_t>(end - begin), advice);
}

// Returns how many bytes came without waiting for the disk. A fault is left for the plain read to report.
std::size_t ScratchFile::read_cached(std::uint64_t offset, std::span<std::byte> into) {
  const iovec part{into.data(), into.size()};
  const ssize_t count = ::preadv2(file_.number(), &part, 1, static_cast<off_t>(offset), RWF_NOWAIT);
  if (count >= 0) return static_cast<std::size_t>(count);
  if (errno != EAGAIN && errno != EINTR) {
    tells_misses_.store(false, std::memory_order_relaxed);
    advise(0, 0, POSIX_FADV_NORMAL);
  }
  return 0;
}

IoFault ScratchFile::read_with(const Foresight& foresight, std::uint64_t offset, std::span<std::byte> into) {
  constexpr std::memory_order kRelaxed = std::memory_order_relaxed;
  if (!tells_misses_.load(kRelaxed)) return read(offset, into);
  if (const std::size_t cached = read_cached(offset, into); cached != into.size()) {
    scarce_for_bytes_.store(kScarceBytes, kRelaxed);
    // Whatever the cache still holds of the range would split one request into several.
    if (foresight.end - foresight.begin <= kRereadBytes)
      advise(foresight.begin, foresight.end, POSIX_FADV_DONTNEED);
    advise(foresight.begin, foresight.end, POSIX_FADV_WILLNEED);
    if (const IoFault failed = read(offset + cached, into.subspan(cached))) return failed;
  }
  // Dropping dead bytes keeps what was read ahead from being pushed out. In an ample cache they had better
  // stay, since it is cheaper to overwrite them there.
  if (cache_is_scarce()) {
    scarce_for_bytes_.fetch_sub(static_cast<std::int64_t>(into.size()), kRelaxed);
    if (foresight.last_use || (trail_ && foresight.in_passing))
      advise(offset, offset + into.size(), POSIX_FADV_DONTNEED);
  }
  return nullptr;
}

// The system drops only the pages that lie wholly in the range.
void ScratchFile::forget(std::uint64_t begin, std::uint64_t end) {
  if (cache_is_scarce() && end >= begin + kLeastPageBytes) advise(begin, end, POSIX_FADV_DONTNEED);
}

IoFault ScratchFile::fault(const char* cause) const {
  thread_local std::string text;
  text = directory_ + ": " + cause + "; name another directory with --scratch";
  return text.c_str();
}

std::string default_scratch_directory(const std::string& output) {
  if (!output.empty() && !is_stream(output)) return directory_of(resolve_path(output));
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/var/tmp";
}

}  // namespace rf

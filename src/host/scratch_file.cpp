#include "host/scratch_file.h"

#include "host/files/file_facts.h"

namespace rf {
namespace {

using os::Advice;

constexpr std::int64_t kScarceBytes = std::int64_t{4} << 20;
// Reading this much again costs a disk less than one more request.
constexpr std::uint64_t kRereadBytes = std::uint64_t{32} << 10;
constexpr std::uint64_t kLeastPageBytes = 4096;

}  // namespace

Status ScratchFile::open(Context& context, const std::string& directory, PageCache cache) {
  if (const IoFault failed = create(directory, cache))
    return context.fail(Code::io_fault, "cannot create scratch: ", failed);
  warn_if_held_in_ram(context);
  return context.status();
}

IoFault ScratchFile::create(const std::string& directory, PageCache cache) {
  directory_ = directory;
  if (!file_.create(directory)) return fault(os::last_error());
  // The system would read ahead across the end of a page, into the data of another spool.
  file_.set_read_ahead(false);
  if (cache == PageCache::tiny) trail_ = std::make_unique<WriteTrail>();
  return nullptr;
}

void ScratchFile::warn_if_held_in_ram(Context& context) const {
  if (!file_.is_held_in_ram()) return;
  context.warn("the scratch directory ", directory_,
               " is held in RAM, which the cap does not cover; name one on a disk with --scratch");
}

IoFault ScratchFile::write(std::uint64_t offset, std::span<const std::byte> bytes) {
  if (trail_ && cache_is_scarce()) {
    trail_->add(offset, offset + bytes.size(),
                [&](std::uint64_t begin, std::uint64_t end) { file_.advise(Advice::drop, begin, end); });
  }
  return fault(file_.write_at(offset, bytes));
}

IoFault ScratchFile::read(std::uint64_t offset, std::span<std::byte> into) {
  return fault(file_.read_at(offset, into));
}

// Returns how many bytes came without waiting for the disk. A fault is left for the plain read to report.
std::size_t ScratchFile::read_cached(std::uint64_t offset, std::span<std::byte> into) {
  if (const std::optional<std::size_t> count = file_.read_cached(offset, into)) return *count;
  tells_misses_.store(false, std::memory_order_relaxed);
  file_.set_read_ahead(true);
  return 0;
}

IoFault ScratchFile::read_with(const Foresight& foresight, std::uint64_t offset, std::span<std::byte> into) {
  constexpr std::memory_order kRelaxed = std::memory_order_relaxed;
  if (!tells_misses_.load(kRelaxed)) return read(offset, into);
  if (const std::size_t cached = read_cached(offset, into); cached != into.size()) {
    scarce_for_bytes_.store(kScarceBytes, kRelaxed);
    // Whatever the cache still holds of the range would split one request into several.
    if (foresight.end - foresight.begin <= kRereadBytes)
      file_.advise(Advice::drop, foresight.begin, foresight.end);
    file_.advise(Advice::fetch, foresight.begin, foresight.end);
    if (const IoFault failed = read(offset + cached, into.subspan(cached))) return failed;
  }
  // Dropping dead bytes keeps what was read ahead from being pushed out. In an ample cache they had better
  // stay, since it is cheaper to overwrite them there.
  if (cache_is_scarce()) {
    scarce_for_bytes_.fetch_sub(static_cast<std::int64_t>(into.size()), kRelaxed);
    if (foresight.last_use || (trail_ && foresight.in_passing))
      file_.advise(Advice::drop, offset, offset + into.size());
  }
  return nullptr;
}

// The system drops only the pages that lie wholly in the range.
void ScratchFile::forget(std::uint64_t begin, std::uint64_t end) {
  if (cache_is_scarce() && end >= begin + kLeastPageBytes) file_.advise(Advice::drop, begin, end);
}

IoFault ScratchFile::fault(IoFault cause) const {
  if (cause == nullptr) return nullptr;
  // Not a std::string, since MinGW frees a thread's variables before their destructors run.
  thread_local Message text;
  text = Message().append(directory_, ": ", cause, "; name another directory with --scratch");
  return text.c_str();
}

std::string default_scratch_directory(const std::string& output) {
  if (output.empty() || is_output_stream(output)) return os::temporary_directory();
  return os::directory_of(os::resolve_path(output));
}

}  // namespace rf

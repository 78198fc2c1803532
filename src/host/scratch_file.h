#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "base/context.h"
#include "host/tiny_cache.h"
#include "host/volume_set.h"
#include "stream/storage.h"

namespace rf {

// Scratch in files that have no names, so that nothing remains however the process ends.
class ScratchFile final : public Storage {
 public:
  // Call before the first write. Warns if the directory is held in RAM.
  Status open(Context& context, const std::string& directory, PageCache cache = PageCache::ample);
  // The same in two steps, of which the first suits any thread.
  IoFault create(const std::string& directory, PageCache cache);
  void warn_if_held_in_ram(Context& context) const;

  IoFault write(std::uint64_t offset, std::span<const std::byte> bytes) override;
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override;
  // Reads ahead only when the system's cache lacks the bytes, so a machine that holds them all pays nothing.
  IoFault read_with(const Foresight& foresight, std::uint64_t offset, std::span<std::byte> into) override;
  void forget(std::uint64_t begin, std::uint64_t end) override;
  // Whether reads have lately missed the system's cache.
  [[nodiscard]] bool cache_is_scarce() const { return scarce_for_bytes_.load(std::memory_order_relaxed) > 0; }

 private:
  // Adds the directory and the remedy to a cause, if there is one.
  [[nodiscard]] IoFault fault(IoFault cause) const;
  std::size_t read_cached(std::uint64_t offset, std::span<std::byte> into);

  VolumeSet file_;
  // Whether the system can tell a miss of its cache. If not, its own read-ahead serves.
  std::atomic<bool> tells_misses_ = true;
  // The cache counts as scarce until this many more bytes have come from it without a miss.
  std::atomic<std::int64_t> scarce_for_bytes_ = 0;
  // Null unless the cache is tiny.
  std::unique_ptr<WriteTrail> trail_;
  std::string directory_;
};

// Beside `output`, since /tmp is often RAM. With no output, or a stream for one, the temporary directory.
std::string default_scratch_directory(const std::string& output);

}  // namespace rf

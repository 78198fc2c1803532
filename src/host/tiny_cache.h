#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>

// A page cache of a few MiB cannot be left to the kernel. It may go on reclaiming the pages just read ahead,
// while others that will never be read again fill most of the memory. So there, a job drops what it has
// passed.
namespace rf {

enum class PageCache : std::uint8_t { ample, tiny };

constexpr PageCache page_cache_in(std::uint64_t spare_memory) {
  return spare_memory <= std::uint64_t{32} << 20 ? PageCache::tiny : PageCache::ample;
}

// Follows the writes to a file, and tells which have fallen far enough behind. By then the kernel has written
// them in long requests, and what was to be read back at once has been. Any thread may call it.
class WriteTrail {
 public:
  static constexpr std::uint64_t kLagBytes = std::uint64_t{2} << 20;

  // Calls `drop(begin, end)` for each range that this write leaves behind.
  template <class Drop>
  void add(std::uint64_t begin, std::uint64_t end, Drop drop) {
    const std::lock_guard lock(mutex_);
    bytes_ += end - begin;
    ranges_[(oldest_ + count_++) % ranges_.size()] = {begin, end};
    for (; bytes_ > kLagBytes || count_ == ranges_.size(); --count_) {
      const Range behind = ranges_[oldest_];
      oldest_ = (oldest_ + 1) % ranges_.size();
      bytes_ -= behind.end - behind.begin;
      drop(behind.begin, behind.end);
    }
  }

 private:
  struct Range {
    std::uint64_t begin;
    std::uint64_t end;
  };

  std::mutex mutex_;
  // Enough for the lag in writes of one page each.
  std::array<Range, 512> ranges_{};
  std::size_t oldest_ = 0;
  std::size_t count_ = 0;
  std::uint64_t bytes_ = 0;
};

}  // namespace rf

#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "host/os/os.h"
#include "stream/thread_pool.h"

namespace rf {

// Prepares the first pages of the scratch and of the working memory on a thread that would be idle while the
// input is read. Clearing fresh pages takes a tenth of a large job that runs in memory.
class PageWarmer final : private Task {
 public:
  explicit PageWarmer(ThreadPool& threads) : threads_(threads) {}
  ~PageWarmer() { threads_.finish(*this); }
  PageWarmer(const PageWarmer&) = delete;
  PageWarmer& operator=(const PageWarmer&) = delete;

  // A job's scratch is about as large as its input, and its working memory at least half that.
  void start(std::span<std::byte> scratch, std::span<std::byte> working, std::uint64_t input_bytes) {
    if (input_bytes < kLeastInputBytes) return;
    const auto bytes = static_cast<std::size_t>(std::min(input_bytes, kMostBytes));
    ranges_ = {scratch.first(std::min(scratch.size(), bytes)),
               working.first(std::min(working.size(), bytes / 2))};
    threads_.start(*this);
  }

 private:
  static constexpr std::uint64_t kLeastInputBytes = std::uint64_t{12} << 20;
  // This bounds what a wrong guess wastes.
  static constexpr std::uint64_t kMostBytes = std::uint64_t{64} << 20;

  void run() override { std::ranges::for_each(ranges_, os::prepare_pages); }

  ThreadPool& threads_;
  std::array<std::span<std::byte>, 2> ranges_;
};

}  // namespace rf

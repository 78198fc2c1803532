#pragma once

#include <string>
#include <string_view>

#include "base/buffer.h"
#include "host/os/os.h"
#include "stream/thread_pool.h"

namespace rf {

// Writes a new file from its start on another thread, while the job prints what comes next. It also has the
// disk begin on each piece, which leaves little for the sync at the end.
class WriteBehind final : private Task {
 public:
  // Whether an arena has room for the two buffers.
  static bool suits(Context& context);

  // `file` must outlive this, and stay where it is.
  WriteBehind(Context& context, ThreadPool& threads, const os::File& file);
  ~WriteBehind() { threads_.finish(*this); }
  WriteBehind(const WriteBehind&) = delete;
  WriteBehind& operator=(const WriteBehind&) = delete;

  // A fault shows in a later call than the one that gave the bytes.
  [[nodiscard]] IoFault write(std::string_view bytes);
  // Returns once all the bytes are written.
  [[nodiscard]] IoFault flush();

 private:
  IoFault hand_over();
  IoFault wait();
  void run() override;

  ThreadPool& threads_;
  const os::File& file_;
  Buffer<char> filling_;
  std::size_t filled_ = 0;
  // The rest belongs to the task while that runs.
  Buffer<char> writing_;
  std::size_t count_ = 0;
  std::uint64_t written_ = 0;
  std::string fault_;
};

}  // namespace rf

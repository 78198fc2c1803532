#include "host/files/write_behind.h"

#include <span>
#include <utility>

namespace rf {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{256} << 10;
constexpr std::uint64_t kWritebackBytes = std::uint64_t{2} << 20;

}  // namespace

bool WriteBehind::suits(Context& context) {
  constexpr std::size_t kLeastBuffers = 16;
  return context.available() >= kLeastBuffers * kBufferBytes;
}

WriteBehind::WriteBehind(Context& context, ThreadPool& threads, const os::File& file)
    : threads_(threads),
      file_(file),
      filling_(context, kBufferBytes, "writing the output"),
      writing_(context, kBufferBytes, "writing the output") {}

IoFault WriteBehind::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t count = bytes.copy(filling_.data() + filled_, filling_.size() - filled_);
    bytes.remove_prefix(count);
    filled_ += count;
    if (filled_ != filling_.size()) continue;
    if (const IoFault fault = hand_over()) return fault;
  }
  return nullptr;
}

IoFault WriteBehind::flush() {
  if (const IoFault fault = wait()) return fault;
  filling_.swap(writing_);
  count_ = std::exchange(filled_, 0);
  run();
  return wait();
}

IoFault WriteBehind::wait() {
  threads_.finish(*this);
  return fault_.empty() ? nullptr : fault_.c_str();
}

IoFault WriteBehind::hand_over() {
  if (const IoFault fault = wait()) return fault;
  filling_.swap(writing_);
  count_ = std::exchange(filled_, 0);
  threads_.start(*this);
  return nullptr;
}

void WriteBehind::run() {
  if (const IoFault fault = file_.write_at(written_, std::as_bytes(writing_.first(count_)))) fault_ = fault;
  written_ += count_;
  if (count_ != 0 && written_ % kWritebackBytes == 0)
    file_.start_writeback(written_ - kWritebackBytes, written_);
}

}  // namespace rf

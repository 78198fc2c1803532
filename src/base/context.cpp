#include "base/context.h"

#include <algorithm>

namespace rf {

Status Context::out_of_memory(std::uint64_t wanted, std::string_view purpose) {
  return need_arena(std::max(kAmpleArena, 2 * (arena_.capacity() + wanted)), purpose);
}

bool Context::poll() {
  if (ok() && observer_ != nullptr && observer_->cancelled()) (void)fail(Code::cancelled, "cancelled");
  return ok();
}

void Context::name_place(Message& message) const {
  if (place_ == nullptr) return;
  if (place_->line != 0) {
    message.append(place_->file, ":", place_->line, ": ");
  } else {
    message.append(place_->file, ": byte ", place_->byte, ": ");
  }
}

}  // namespace rf

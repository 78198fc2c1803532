#pragma once

#include <refront/refront.h>

#include <algorithm>

#include "base/context.h"
#include "stream/storage.h"

namespace rf::api {

template <class Function>
struct Hook {
  Function* function = nullptr;
  void* user = nullptr;
};

// The caller's functions, as the core wants to see them. The core cannot unwind, so whatever one of them
// throws is caught here and stops the run.
class Hooks final : public Observer, public Storage {
 public:
  Hook<refront_progress_fn> on_progress;
  Hook<refront_warning_fn> on_warning;
  Hook<refront_cancel_fn> on_cancel;
  Hook<refront_read_fn> on_read;
  Hook<refront_write_fn> on_write;
  Word bytes_in_sector = 1;
  // 0 if there is no limit.
  std::uint64_t sector_count = 0;
#ifndef REFRONT_CORE_ONLY
  const volatile int* cancel_flag = nullptr;
#endif

  void progress(std::string_view stage, double fraction) override {
    // A method that runs another reports that one's fractions too.
    fraction_ = std::max(fraction_, fraction);
    call(on_progress, Message().append(stage).c_str(), fraction_);
  }
  void warn(std::string_view text) override { call(on_warning, Message().append(text).c_str()); }
  bool cancelled() override {
#ifndef REFRONT_CORE_ONLY
    // libc++ has std::atomic_ref only from version 19 on.
    if (cancel_flag != nullptr && __atomic_load_n(cancel_flag, __ATOMIC_SEQ_CST) != 0) return true;
#endif
    return call(on_cancel) != 0 || threw_;
  }

  IoFault write(std::uint64_t offset, std::span<const std::byte> bytes) override {
    return fault_if(call(on_write, offset, bytes.data(), bytes.size()) != 0 || threw_);
  }
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override {
    return fault_if(call(on_read, offset, into.data(), into.size()) != 0 || threw_);
  }
  [[nodiscard]] Word sector_bytes() const override { return bytes_in_sector; }
  [[nodiscard]] std::uint64_t capacity() const override {
    return sector_count != 0 ? sector_count * bytes_in_sector : Storage::capacity();
  }

 private:
  static IoFault fault_if(bool failed) { return failed ? "the caller's storage failed" : nullptr; }

  template <class Result, class... Parameters, class... Arguments>
  Result call(const Hook<Result(void*, Parameters...)>& hook, Arguments... arguments) {
    if (hook.function == nullptr) return Result();
#ifdef __cpp_exceptions
    try {
      return hook.function(hook.user, arguments...);
    } catch (...) {
      threw_ = true;
      return Result();
    }
#else
    return hook.function(hook.user, arguments...);
#endif
  }

  double fraction_ = 0;
  bool threw_ = false;
};

}  // namespace rf::api

#pragma once

#include <cstdint>

namespace rf {

// The first five values are the command's exit statuses.
enum class Code : std::uint8_t {
  ok = 0,
  differs = 1,
  bad_input = 2,
  over_budget = 3,
  io_fault = 4,
  cancelled = 5,
};

// The outcome of a step. The words that explain a failure are in the Context that produced it.
class [[nodiscard]] Status {
 public:
  constexpr Status() = default;
  constexpr explicit Status(Code code) : code_(code) {}
  [[nodiscard]] constexpr bool ok() const { return code_ == Code::ok; }
  [[nodiscard]] constexpr Code code() const { return code_; }

 private:
  Code code_ = Code::ok;
};

}  // namespace rf

#define RF_TRY(expression)                                              \
  do {                                                                  \
    if (const ::rf::Status rf_status = (expression); !rf_status.ok()) { \
      return rf_status;                                                 \
    }                                                                   \
  } while (false)

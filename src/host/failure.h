#pragma once

#include "base/failure.h"

namespace rf {

// The command turns a Failure into an exit status, and the library into a returned one.
template <class... Parts>
[[noreturn]] void throw_failure(Code code, const Parts&... parts) {
  throw Failure{code, Message().append(parts...)};
}

// For bad usage or bad input.
template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  throw_failure(Code::bad_input, parts...);
}

}  // namespace rf

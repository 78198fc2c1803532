#pragma once

#include "base/fixed_text.h"
#include "base/status.h"

namespace rf::api {

// Thrown within this folder, and turned into a status and a message at the C boundary.
struct Failure {
  Code code = Code::ok;
  Message message;
};

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  throw Failure{Code::bad_input, Message().append(parts...)};
}

}  // namespace rf::api

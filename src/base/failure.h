#pragma once

#include "base/fixed_text.h"
#include "base/status.h"

namespace rf {

// A failure with its cause, apart from any job. Outside the core it is thrown.
struct Failure {
  Code code = Code::ok;
  Message message;
};

}  // namespace rf

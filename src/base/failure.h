#pragma once

#include "base/fixed_text.h"
#include "base/status.h"

namespace rf {

// A failure with its cause, apart from any job. Outside the core it is thrown.
struct Failure {
  Code code = Code::ok;
  Message message;
  // With Code::over_budget, the size of an arena that will do, if one is known.
  std::uint64_t needed_arena = 0;
};

}  // namespace rf

#pragma once

// RF_ASSERT states a contract between two parts of the program. The sanitizer and fuzz builds check it, and
// abort if it is broken. Other builds compile the condition but never evaluate it.
//
// Bad input and failures must not break a contract. After a failure, streams give zeros and buffers are
// empty, so a condition on such values needs `|| !context.ok()`.
#ifdef REFRONT_ASSERTIONS

#include <cstdio>
#include <cstdlib>

namespace rf {

[[noreturn]] inline void report_broken_contract(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
  std::abort();
}

}  // namespace rf

#define RF_ASSERT(condition) \
  ((condition) ? void() : ::rf::report_broken_contract(#condition, __FILE__, __LINE__))
#else
#define RF_ASSERT(condition) (true ? void() : static_cast<void>(condition))
#endif

#pragma once

#include <charconv>

#ifdef REFRONT_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace rf {

// std::from_chars for a double, which not every standard library has.
inline std::from_chars_result real_from_chars(const char* first, const char* last, double& value) {
#ifdef REFRONT_FAST_FLOAT
  const auto result = fast_float::from_chars(first, last, value);
  return {result.ptr, result.ec};
#else
  return std::from_chars(first, last, value);
#endif
}

}  // namespace rf

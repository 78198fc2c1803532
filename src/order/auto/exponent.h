#pragma once

#include <cstdint>

namespace rf {

// The search for a small front lowers the sum of the fronts, each raised to this power. That is all that its
// stages know of an objective. With an infinite power, only the largest front counts.
enum class Exponent : std::uint8_t { one, two, infinite };

}  // namespace rf

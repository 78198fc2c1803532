#pragma once

#include <concepts>
#include <string_view>

#include "formats/engine/output.h"
#include "mesh/element.h"

namespace rf {

// Writes texts, numbers and node ids one after another. A point is its coordinates, parted by blanks.
template <class... Parts>
void print(Output& output, const Parts&... parts) {
  (print_part(output, parts), ...);
}

// Writes each item after a blank.
void print_each(Output& output, const auto& items) {
  for (const auto& item : items) print(output, " ", item);
}

inline void print_part(Output& output, std::string_view text) { output.write(text); }
inline void print_part(Output& output, char letter) { output.write({&letter, 1}); }
void print_part(Output& output, std::unsigned_integral auto number) { output.write_number(number); }
void print_part(Output& output, std::signed_integral auto number) { output.write_signed(number); }
inline void print_part(Output& output, double number) { output.write_real(number); }
inline void print_part(Output& output, NodeId id) { output.write_number(raw(id)); }
inline void print_part(Output& output, const Point& point) {
  print(output, point[0], " ", point[1], " ", point[2]);
}

}  // namespace rf

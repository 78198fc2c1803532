#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "mesh/element.h"

namespace rf::medit {

// A section of elements.
struct Kind {
  std::string_view keyword;
  std::size_t size = 0;
  // Shape::other where the order of the nodes is not fixed by the format.
  Shape shape = Shape::other;
  // The width of its "...Ordering" table, and the digits of the table that `shape` presumes.
  std::size_t ordering_columns = 0;
  std::string_view usual_ordering = {};
};

inline constexpr std::size_t kKindCount = 28;
inline constexpr std::size_t kMostElementNodes = 125;
extern const std::array<Kind, kKindCount> kKinds;

// The place in kKinds.
std::optional<std::size_t> find_kind(std::string_view keyword);

// As IdMap::define_element takes it; empty where the orders agree.
std::span<const std::uint8_t> to_gmsh_order(Shape shape);

// Any other section of fixed layout.
struct Table {
  std::string_view keyword;
  // A letter a column: v is a vertex, e an element of `kind`, n any other integer, and r a real. The reals
  // come last, and a text file may have any number for n. A * first repeats the rest for each dimension, and
  // a ! first says that there is one row and no count. s is a string. A = first says that there is no count,
  // but a row for each vertex. "~" is any run of numbers, and "l" a count and as many lines of text.
  std::string_view columns;
  std::string_view kind = {};
};

const Table* find_table(std::string_view keyword);

}  // namespace rf::medit

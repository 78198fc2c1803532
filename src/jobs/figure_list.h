#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <variant>

#include "mesh/figures.h"
#include "order/order.h"

// The figures that the command's tables, its JSON, the library and the report page all give.
namespace rf {

// A count stays an integer, since a profile can pass what a double holds exactly.
using FigureValue = std::variant<std::uint64_t, double>;

// Beyond this a double no longer holds every whole number.
inline constexpr double kLargestExact = 0x1p53;

inline FigureValue whole(double value) {
  if (value < kLargestExact) return static_cast<std::uint64_t>(value);
  return value;
}

inline double as_real(const FigureValue& value) {
  return std::visit([](auto number) { return static_cast<double>(number); }, value);
}

enum class FigureUnit : std::uint8_t { count, average, bytes };

template <class Source>
struct Figure {
  // In the JSON and for refront_figure.
  std::string_view key;
  // In the tables.
  std::string_view label;
  FigureUnit unit;
  FigureValue (*of)(const Source& source);
};

// What an order costs a solver. A matrix lacks the figures of the front.
std::span<const Figure<Figures>> figure_list(const Figures& figures);
// The part of that list which a summary shows. Where the factor is counted, the order is for a sparse solver,
// and the cost to any other would mislead.
std::span<const Figure<Figures>> summary_list(const Figures& figures);
// The work of Auda's method.
std::span<const Figure<LevelCounts>> figure_list(const LevelCounts& counts);

}  // namespace rf

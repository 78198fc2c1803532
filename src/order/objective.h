#pragma once

#include <cstddef>
#include <string_view>

#include "mesh/figures.h"
#include "order/auto/auto.h"
#include "order/auto/exponent.h"
#include "order/order.h"

// The table of objectives. It names every search, so the code for bare metal takes only an Exponent.
namespace rf {

struct ObjectiveRow {
  // What --minimize takes.
  std::string_view name;
  // The figure to make small.
  double (*figure)(const Figures& figures) = nullptr;
  // Whether a mesh's figure depends on the order of its nodes, rather than on that of its elements.
  bool measures_nodes = false;
  decltype(Method::order) search = nullptr;
  // Only search_small_front reads it.
  Exponent exponent = Exponent::two;
  // Whether the figure needs Figures::factor, which is measured only on request.
  bool measures_factor = false;
  // Whether the search fills Ordering::separator_tree.
  bool gives_tree = false;
  // Whether the search reads Problem::dof_counts. If not, it reads Problem::weights.
  bool reads_dof_counts = false;
  // Whether the search advances steadily enough for the time left to be estimated.
  bool keeps_pace = false;
  // For a figure of the nodes: whether it is the same when they are numbered in reverse.
  bool survives_reversal = false;
};

double rms_front_of(const Figures& figures);
double largest_front_of(const Figures& figures);
double profile_of(const Figures& figures);
double bandwidth_of(const Figures& figures);
double fill_of(const Figures& figures);

// An objective without a row must not compile, whatever the build's flags.
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wswitch"
constexpr ObjectiveRow row_of(Objective objective) {
  switch (objective) {
    case Objective::rms:
      return {.name = "rms",
              .figure = rms_front_of,
              .search = search_small_front,
              .exponent = Exponent::two,
              .keeps_pace = true};
    case Objective::front:
      return {.name = "front",
              .figure = largest_front_of,
              .search = search_small_front,
              .exponent = Exponent::infinite,
              .keeps_pace = true};
    case Objective::profile:
      return {.name = "profile",
              .figure = profile_of,
              .measures_nodes = true,
              .search = search_small_front,
              .exponent = Exponent::one,
              .keeps_pace = true};
    case Objective::bandwidth:
      return {.name = "bandwidth",
              .figure = bandwidth_of,
              .measures_nodes = true,
              .search = search_narrow_band,
              .survives_reversal = true};
    case Objective::fill:
      return {.name = "fill",
              .figure = fill_of,
              .measures_nodes = true,
              .search = search_small_fill,
              .measures_factor = true,
              .gives_tree = true,
              .reads_dof_counts = true};
  }
  return {};
}
#pragma GCC diagnostic pop

// The objectives have the values from 0 up to this.
inline constexpr std::size_t kObjectiveCount = [] {
  std::size_t count = 0;
  while (!row_of(static_cast<Objective>(count)).name.empty()) ++count;
  return count;
}();

inline bool beats(const Figures& ours, const Figures& theirs, Objective objective) {
  return row_of(objective).figure(ours) < row_of(objective).figure(theirs);
}

// A matrix has no elements, so all its figures are those of its nodes.
constexpr bool measures_nodes(Objective objective, bool is_matrix) {
  return is_matrix || row_of(objective).measures_nodes;
}

}  // namespace rf

#include "jobs/figure_list.h"

#include "mesh/solver_cost.h"

namespace rf {
namespace {

using enum FigureUnit;

// This many at the head of the table need elements.
constexpr std::size_t kFiguresOfTheFront = 2;
// And this many at its end are counted only on request.
constexpr std::size_t kFiguresOfTheFactor = 2;

constexpr Figure<Figures> kOrderFigures[] = {
    {"front_max", "largest front", count,
     [](const Figures& figures) -> FigureValue { return figures.front.max; }},
    {"front_rms", "rms front", average,
     [](const Figures& figures) -> FigureValue { return figures.front.rms; }},
    {"bandwidth", "bandwidth", count,
     [](const Figures& figures) -> FigureValue { return figures.matrix.bandwidth; }},
    {"profile", "profile", count,
     [](const Figures& figures) -> FigureValue { return figures.matrix.profile; }},
    {"wavefront_max", "largest wavefront", count,
     [](const Figures& figures) -> FigureValue { return figures.matrix.wavefront_max; }},
    {"wavefront_mean", "mean wavefront", average,
     [](const Figures& figures) -> FigureValue { return figures.matrix.wavefront_mean; }},
    {"wavefront_rms", "rms wavefront", average,
     [](const Figures& figures) -> FigureValue { return figures.matrix.wavefront_rms; }},
    {"front_bytes", "solver's front", bytes,
     [](const Figures& figures) { return whole(solver_cost_of(figures).front_bytes); }},
    {"factor_bytes", "solver's factor", bytes,
     [](const Figures& figures) { return whole(solver_cost_of(figures).factor_bytes()); }},
    {"operations", "solver's operations", count,
     [](const Figures& figures) { return whole(solver_cost_of(figures).operations); }},
    {"fill", "sparse factor's entries", count,
     [](const Figures& figures) -> FigureValue { return figures.factor.value_or(FactorFigures()).entries; }},
    {"fill_operations", "sparse factor's operations", count,
     [](const Figures& figures) { return whole(figures.factor.value_or(FactorFigures()).operations); }},
};

template <std::uint64_t LevelCounts::*kField>
FigureValue field(const LevelCounts& counts) {
  return counts.*kField;
}

constexpr Figure<LevelCounts> kLevelFigures[] = {
    {"components", "components", count, field<&LevelCounts::components>},
    {"iterations", "iterations", count, field<&LevelCounts::iterations>},
    {"passes", "passes", count, field<&LevelCounts::passes>},
    {"depth", "depth, in levels", count, field<&LevelCounts::depth>},
    {"width", "width, in elements", count, field<&LevelCounts::width>},
    {"active_max", "largest active set", count, field<&LevelCounts::active_max>},
    {"records_read", "records read", count, field<&LevelCounts::records_read>},
    {"records_masked", "records masked", count, field<&LevelCounts::records_masked>},
};

}  // namespace

std::span<const Figure<Figures>> figure_list(const Figures& figures) {
  return std::span(kOrderFigures)
      .first(std::size(kOrderFigures) - (figures.factor ? 0 : kFiguresOfTheFactor))
      .subspan(figures.is_matrix ? kFiguresOfTheFront : 0);
}

std::span<const Figure<Figures>> summary_list(const Figures& figures) {
  return figures.factor ? figure_list(figures).last(kFiguresOfTheFactor) : figure_list(figures);
}

std::span<const Figure<LevelCounts>> figure_list(const LevelCounts& /*counts*/) { return kLevelFigures; }

}  // namespace rf

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/report.h"
#include "jobs/renumber/renumber.h"
#include "jobs/stats/stats.h"

// The figures of a mesh, as tables and as JSON.
namespace rf::cli {

std::string figure_text(const FigureValue& value, FigureUnit unit = FigureUnit::count);

// "12 elements, 20 nodes"
std::string mesh_size(std::uint64_t elements, std::uint64_t nodes);
// The same, or "20 rows" for a matrix, and the unknowns where weights change their number.
std::string problem_size(const Figures& figures, MatrixView view = MatrixView::symmetric);

// Coupled figures go beside the others in the table, and under "coupled" in their JSON object.
void report_figures(Report& report, const StatsReport& result);
void report_change(Report& report, const RenumberReport& result);
// A line for each thing that the figures lack. Their JSON has that already.
void report_omissions(Report& report, const Omissions& omissions);
void report_levels(Report& report, const LevelCounts& counts);

}  // namespace rf::cli

#include <algorithm>
#include <cmath>

#include "cli/capped_job.h"
#include "cli/commands.h"
#include "cli/figure_report.h"
#include "host/options/given_value.h"
#include "jobs/generate/generate.h"

namespace rf::cli {
namespace {

using Cells = decltype(GenerateRequest::cells);

struct Shape {
  std::array<std::string_view, 6> names;
  GridShape shape;
  std::size_t axes;
  int elements_in_cell;
};

constexpr std::array<Shape, 4> kShapes{{
    {{"triangles", "triangle", "tri", "tris"}, GridShape::triangles, 2, 2},
    {{"quadrilaterals", "quadrilateral", "quad", "quads", "grid2"}, GridShape::quadrilaterals, 2, 1},
    {{"tetrahedra", "tetrahedron", "tet", "tets"}, GridShape::tetrahedra, 3, 6},
    {{"bricks", "brick", "hex", "hexes", "hexahedra", "grid3"}, GridShape::bricks, 3, 1},
}};

const Shape& shape_named(std::string_view name) {
  for (const Shape& shape : kShapes) {
    if (std::ranges::count(shape.names, name) != 0) return shape;
  }
  // No shape has this name, so this throws a refusal that lists the first name of each shape.
  return GivenValue("the shape", name).among(kShapes, [](const Shape& shape) { return shape.names[0]; });
}

std::optional<Cells> parse_cells(std::string_view text, std::size_t axes) {
  const auto given = static_cast<std::size_t>(std::ranges::count(text, 'x')) + 1;
  if (given != 1 && given != axes) return std::nullopt;
  Cells cells{1, 1, 1};
  for (std::size_t axis = 0; axis < axes; ++axis) {
    const std::size_t cross = text.find('x');
    cells[axis] = parse_count(text.substr(0, cross)).value_or(0);
    if (cells[axis] == 0) return std::nullopt;
    if (cross != std::string_view::npos) text.remove_prefix(cross + 1);
  }
  return cells;
}

Cells cells_of(const Request& asked, const Shape& shape) {
  if (asked.cells.empty() != asked.element_count.has_value())
    refuse("give the size with either --cells or --elements, as in --cells 100 or --elements 1e6");
  if (asked.element_count) {
    const double cells = static_cast<double>(*asked.element_count) / shape.elements_in_cell;
    const double root = shape.axes == 2 ? std::sqrt(cells) : std::cbrt(cells);
    const auto side = static_cast<std::uint64_t>(std::max(1.0, std::round(root)));
    return {side, side, shape.axes == 2 ? 1 : side};
  }
  if (const std::optional<Cells> cells = parse_cells(asked.cells, shape.axes)) return *cells;
  GivenValue("--cells", asked.cells)
      .expect(shape.axes == 2 ? "N or NxM, each at least 1" : "N or NxMxK, each at least 1");
}

void run(const Options& options, Report& report) {
  const Request asked = options.request();
  const Shape& shape = shape_named(asked.shape);
  const GenerateRequest request{shape.shape, cells_of(asked, shape), asked.shuffle_seed, asked.output};
  GenerateReport result;
  run_job(asked, report, [&](Job& job) { return generate(job.workspace(), job.files(), request, result); });
  report.json.text("output", request.output.path);
  report.json.count("nodes", result.nodes).count("elements", result.elements);
  report.line("Wrote ", request.output.path, ": ", mesh_size(result.elements, result.nodes));
}

}  // namespace

const Command kGenerateCommand{"generate", Option::kGenerate, "Write a regular grid of any size",
                               "Examples:\n"
                               "  refront generate triangles --cells 40x10 -o strip.msh\n"
                               "  refront generate bricks --elements 1e6 --shuffle -o cube.metis",
                               run};

}  // namespace rf::cli

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/json.h"
#include "mesh/figures.h"
#include "order/order.h"

namespace rf::cli {

// What a command has to say, in both forms; the options decide which is printed.
class Report {
 public:
  template <class... Parts>
  void line(const Parts&... parts) {
    (text.append(parts), ...);
    text += '\n';
  }
  // The first column is aligned left and the others right.
  void table(const std::vector<std::vector<std::string>>& rows);

  std::string text;
  Json json;
  std::vector<std::string> warnings;
};

// "1,234,567"
std::string grouped(std::uint64_t count);
std::string decimal(double value, int places);
// "7.9 MiB"
std::string readable_size(std::uint64_t bytes);
// "12 elements, 20 nodes"
std::string mesh_size(std::uint64_t elements, std::uint64_t nodes);
// The same, or "20 rows" for a matrix, and the unknowns where weights change their number.
std::string problem_size(const Figures& figures);

void add_figures(Json& json, const Figures& figures);
// Coupled figures go beside the others in the table, and under "coupled" in their JSON object.
void report_figures(Report& report, const Figures& figures, const std::optional<Figures>& coupled);
void report_change(Report& report, const Figures& before, const Figures& after,
                   const std::optional<Figures>& coupled_before = {},
                   const std::optional<Figures>& coupled_after = {});
void report_levels(Report& report, const LevelCounts& counts);

}  // namespace rf::cli

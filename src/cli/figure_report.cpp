#include "cli/figure_report.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace rf::cli {
namespace {

std::string scientific(double value) {
  std::array<char, 16> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific, 2).ptr};
}

template <class Source>
std::string text_of(const Figure<Source>& figure, const Source& source) {
  return figure_text(figure.of(source), figure.unit);
}

// A row for each figure, with its label and its value.
template <class Source>
Table rows_of(const Source& source) {
  Table rows;
  for (const Figure<Source>& figure : figure_list(source))
    rows.push_back({std::string(figure.label), text_of(figure, source)});
  return rows;
}

std::string change(double before, double after) {
  if (before == after) return "same";
  if (before == 0 || after == 0) return "";
  return decimal(std::max(before / after, after / before), 2) + (after < before ? "x less" : "x more");
}

void add_change_columns(Table& rows, const char* heading, const Figures& before, const Figures& after) {
  rows[0].insert(rows[0].end(), {heading, "after", "change"});
  auto row = rows.begin();
  for (const Figure<Figures>& figure : summary_list(before)) {
    ++row;
    row->insert(row->end(), {text_of(figure, before), text_of(figure, after),
                             change(as_real(figure.of(before)), as_real(figure.of(after)))});
  }
}

}  // namespace

std::string figure_text(const FigureValue& value, FigureUnit unit) {
  const bool is_bytes = unit == FigureUnit::bytes;
  if (const auto* count = std::get_if<std::uint64_t>(&value))
    return is_bytes ? readable_size(*count) : grouped(*count);
  if (as_real(value) < kLargestExact) return decimal(as_real(value), 1);
  return scientific(as_real(value)) + (is_bytes ? " bytes" : "");
}

std::string mesh_size(std::uint64_t elements, std::uint64_t nodes) {
  return counted(elements, "element") + ", " + counted(nodes, "node");
}

std::string problem_size(const Figures& figures, MatrixView view) {
  std::string size =
      figures.is_matrix ? counted(figures.nodes, "row") : mesh_size(figures.elements, figures.nodes);
  if (view == MatrixView::rows)
    size =
        counted(figures.elements, "row") + " as elements, " + counted(figures.nodes, "column") + " as nodes";
  if (figures.unknowns != figures.nodes) size += ", " + counted(figures.unknowns, "unknown");
  return size;
}

void report_figures(Report& report, const StatsReport& result) {
  report.json.figures(keyed_figures(result));
  const Figures& figures = result.figures;
  const std::optional<Figures>& coupled = result.coupled;
  Table rows = rows_of(figures);
  if (coupled) {
    auto row = rows.begin();
    for (const Figure<Figures>& figure : figure_list(figures)) (row++)->push_back(text_of(figure, *coupled));
    rows.insert(rows.begin(),
                Row{"", "elements", "with " + counted(coupled->elements - figures.elements, "coupling")});
  }
  report.table(rows);
}

void report_change(Report& report, const RenumberReport& result) {
  report.json.figures(keyed_figures(result));
  if (result.method->is_rectangular) {
    return report.table({{"", "before", "after"},
                         {"rectangular bandwidth", grouped(result.before.matrix.bandwidth),
                          grouped(result.after.matrix.bandwidth)}});
  }
  Table rows{{""}};
  for (const Figure<Figures>& figure : summary_list(result.before))
    rows.push_back({std::string(figure.label)});
  add_change_columns(rows, "before", result.before, result.after);
  if (result.coupled_before && result.coupled_after)
    add_change_columns(rows, "coupled: before", *result.coupled_before, *result.coupled_after);
  report.table(rows);
  report_omissions(report, result.omissions);
}

void report_omissions(Report& report, const Omissions& omissions) {
  if (omissions.ties_or_contact)
    report.line("\nThese figures lack the ties and the contact of the deck, so a solver's will be larger.");
  if (omissions.dense_rows != 0)
    report.line("\nThese figures lack ", counted(omissions.dense_rows, "dense row"), ".");
}

void report_levels(Report& report, const LevelCounts& counts) {
  report.json.figures(keyed_figures(counts));
  report.table(rows_of(counts));
}

}  // namespace rf::cli

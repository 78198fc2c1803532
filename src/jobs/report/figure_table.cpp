#include "jobs/report/figure_table.h"

#include <algorithm>
#include <array>

#include "jobs/figure_list.h"

namespace rf::page {
namespace {

// The page starts a label with a capital.
void write_label(Html& html, std::string_view label) {
  if (label.starts_with("rms")) return html("RMS", label.substr(3));
  const char capital = static_cast<char>(label[0] - 'a' + 'A');
  html(std::string_view(&capital, 1), label.substr(1));
}

void write_value(Html& html, const Figure<Figures>& figure, const Figures& figures) {
  double size = as_real(figure.of(figures));
  if (figure.unit != FigureUnit::bytes)
    return html(Amount{size, figure.unit == FigureUnit::average ? 1U : 0U});
  constexpr std::array kUnits{" bytes", " KiB", " MiB", " GiB", " TiB"};
  std::size_t unit = 0;
  for (; size >= 1024 && unit + 1 < kUnits.size(); ++unit) size /= 1024;
  html(Amount{size, unit == 0 ? 0U : 1U}, kUnits[unit]);
}

void write_change(Html& html, const Figure<Figures>& figure, const Figures& olds, const Figures& news) {
  const double before = as_real(figure.of(olds));
  const double after = as_real(figure.of(news));
  if (before == after) return html("same");
  if (before == 0 || after == 0) return;
  const double ratio = std::max(before / after, after / before);
  const std::string_view way = after < before ? "less" : "more";
  html("<span class='", way, "'>", Amount{ratio, ratio < 100 ? 2U : 0U}, "&times; ", way, "</span>");
}

void write_table(Html& html, std::string_view title, const Figures& before, const Figures& after) {
  html("<section><h2>", title,
       "</h2><p>The solver's figures are those of a symmetric factorization in double precision.</p>\n"
       "<table><tr><th><th>Before<th>After<th>Change\n");
  for (const Figure<Figures>& figure : summary_list(before)) {
    html("<tr><td>");
    write_label(html, figure.label);
    html("<td>");
    write_value(html, figure, before);
    html("<td>");
    write_value(html, figure, after);
    html("<td>");
    write_change(html, figure, before, after);
    html("\n");
  }
  html("</table></section>\n");
}

}  // namespace

void write_headlines(Html& html, const RenumberReport& report) {
  const std::span<const Figure<Figures>> all = summary_list(report.before);
  html("<div class='cards'>\n");
  for (const std::string_view key : report.before.factor ? std::array{"fill", "fill_operations", ""}
                                    : report.before.is_matrix
                                        ? std::array{"profile", "bandwidth", "operations"}
                                        : std::array{"front_max", "factor_bytes", "operations"}) {
    if (key.empty()) continue;
    const Figure<Figures>& figure = *std::ranges::find(all, key, &Figure<Figures>::key);
    html("<div>");
    write_label(html, figure.label);
    html("<b>");
    write_change(html, figure, report.before, report.after);
    html("</b>");
    write_value(html, figure, report.before);
    html(" &rarr; ");
    write_value(html, figure, report.after);
    html("</div>\n");
  }
  html("</div>\n");
}

void write_figure_tables(Html& html, const RenumberReport& report) {
  write_table(html, "The figures", report.before, report.after);
  if (report.coupled_before && report.coupled_after)
    write_table(html, "The figures with the couplings", *report.coupled_before, *report.coupled_after);
  if (report.omissions.ties_or_contact)
    html("<p>The figures lack the ties and the contact of the deck.</p>\n");
  if (report.omissions.dense_rows != 0) html("<p>The figures and the pictures lack the dense rows.</p>\n");
}

}  // namespace rf::page

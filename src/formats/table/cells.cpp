#include <algorithm>
#include <array>

#include "formats/table/table.h"
#include "formats/text/text_parts.h"

namespace rf::table {
namespace {

using namespace std::string_view_literals;

// A spreadsheet saves these in place of a value that it could not compute.
constexpr std::array kErrorValues{"#N/A"sv,  "#DIV/0!"sv, "#NAME?"sv, "#NULL!"sv,
                                  "#NUM!"sv, "#REF!"sv,   "#VALUE!"sv};

bool opens_comment(std::string_view text) {
  if (text.starts_with('#'))
    return std::ranges::none_of(kErrorValues,
                                [&](std::string_view value) { return text.starts_with(value); });
  return text.starts_with('%') || text.starts_with('!') || text.starts_with("//");
}

// The position of the quote that closes the one at the start. A doubled quote stands for itself.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != std::string_view::npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

}  // namespace

bool has_cells(std::string_view line) {
  const auto is_filler = [](char letter) { return is_blank(letter) || letter == ',' || letter == ';'; };
  return !std::ranges::all_of(line, is_filler) && !opens_comment(trimmed(line));
}

bool looks_numeric(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  if (cell.starts_with('.')) cell.remove_prefix(1);
  return !cell.empty() && is_digit(cell[0]);
}

bool Cells::next(std::string_view& cell) {
  const auto ends_cell = [&](char letter) {
    return delimiter_ == kBlanks ? is_blank(letter) : letter == delimiter_;
  };
  while (!rest_.empty() && is_blank(rest_[0]) && (delimiter_ == kBlanks || rest_[0] != delimiter_))
    rest_.remove_prefix(1);
  if (ended_ || (delimiter_ == kBlanks && (rest_.empty() || opens_comment(rest_)))) return false;
  std::size_t quoted = rest_.starts_with('"') ? closing_quote(rest_) : 0;
  if (quoted == std::string_view::npos) {
    open_ = true;
    quoted = rest_.size();
  }
  std::size_t stop = quoted;
  while (stop < rest_.size() && !ends_cell(rest_[stop])) ++stop;
  cell = trimmed(quoted != 0 ? rest_.substr(1, quoted - 1) : rest_.substr(0, stop));
  ended_ = stop == rest_.size();
  rest_.remove_prefix(std::min(stop + 1, rest_.size()));
  return true;
}

}  // namespace rf::table

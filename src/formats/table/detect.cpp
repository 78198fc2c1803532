#include <optional>

#include "formats/registry.h"
#include "formats/table/table.h"
#include "formats/text/text_parts.h"

namespace rf::table {
namespace {

// A METIS file has no signature, and looks like a table of whole numbers. Only its first line tells them
// apart.
bool opens_with_count_of_lines(Workspace& workspace, Files& files, std::string_view path) {
  Input input(workspace, files, path);
  std::optional<std::uint64_t> announced;
  std::uint64_t with_data = 0;
  std::uint64_t blank = 0;
  for (Line line; input.next_line(line);) {
    if (!has_data(before(line.text, '%'))) {
      blank += announced && !has_data(line.text) ? 1 : 0;
    } else if (announced) {
      ++with_data;
    } else if (!parse_unsigned(Fields(workspace, line.text).word(), announced.emplace())) {
      return false;
    }
  }
  // A graph has a blank line for a vertex without edges.
  return announced && *announced >= with_data && *announced <= with_data + blank;
}

bool is_table(Workspace& workspace, Files& files, std::string_view path) {
  const std::string_view extension = extension_of(path);
  if (same_letters(extension, ".csv") || same_letters(extension, ".tsv")) return true;
  Guess guess;
  {
    Input input(workspace, files, path);
    guess = guess_format(workspace, input);
  }
  if (guess.by_content == Match::certain) return false;
  // Nastran has that extension too, but it is far more often a table's.
  if (guess.by_extension) return same_letters(extension, ".dat") && guess.by_content == Match::no;
  if (guess.format == nullptr) return true;
  return guess.format->name.starts_with("metis") && !opens_with_count_of_lines(workspace, files, path);
}

}  // namespace

const Format kFormat{.name = "table",
                     .title = "plain table",
                     .extensions = {},
                     .recognise = nullptr,
                     .walk = nullptr,
                     .write = nullptr};

Status detect(Workspace& workspace, Files& files, NamedFile& input, NamedFile& output) {
  if (input.format == nullptr && is_table(workspace, files, input.path)) input.format = &kFormat;
  if (input.format != &kFormat) return workspace.status();
  if (output.format != nullptr && output.format != &kFormat)
    return workspace.fail(Code::bad_input, input.path, " is a plain table, and cannot be written as ",
                          output.format->title);
  output.format = &kFormat;
  return workspace.status();
}

}  // namespace rf::table

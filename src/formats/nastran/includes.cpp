#include "formats/nastran/includes.h"

#include <algorithm>
#include <utility>

#include "formats/engine/paths.h"
#include "formats/nastran/lines.h"
#include "formats/text/place.h"
#include "formats/text/text_parts.h"

namespace rf::nastran {
namespace {

// A quoted name that has not closed by then has lost its quote.
constexpr std::size_t kLongestStatement = std::size_t{16} << 10;

std::string_view without_separators(std::string_view text) {
  return text.substr(std::min(text.size(), text.find_first_not_of(" \t,=()")));
}

// What follows the statement's word, and the option that READFILE may have.
std::string_view operand_in(std::string_view text) {
  const std::string_view word = first_word(text);
  if (same_letters(word, "INCLUDE")) return after(word, text);
  text = without_separators(after(word, text));
  const std::string_view option = first_word(text);
  return same_letters(option, "NOPRINT") ? without_separators(after(option, text)) : text;
}

// The symbol of "SYMBOL:file". A single letter may also be a drive.
std::string_view symbol_in(std::string_view name) {
  const std::string_view symbol = before(name, ':');
  return symbol.size() < name.size() && symbol.find('/') == std::string_view::npos ? symbol : "";
}

// One file may have several paths, by "./", ".." or links, and it does not matter which of two copies is
// read.
bool have_same_lines(Walk& walk, std::string_view one_path, std::string_view other_path) {
  Input one(walk.workspace, walk.files, one_path);
  Input other(walk.workspace, walk.files, other_path);
  for (Line left, right;;) {
    const bool has_left = one.next_line(left);
    const bool has_right = other.next_line(right);
    if (!has_left || !has_right) return has_left == has_right;
    if (left.text != right.text) return false;
  }
}

}  // namespace

bool Includes::is_statement(std::string_view word) {
  return same_letters(word, "INCLUDE") || same_letters(word, "READFILE");
}

void Includes::keep_line(const Line& line) {
  for (const std::string_view part : {line.text, line.ending}) {
    if (!lines_.grow(workspace_, lines_size_ + part.size(), "an INCLUDE statement")) return;
    lines_size_ += part.copy(lines_.data() + lines_size_, part.size());
  }
}

// A quoted name may run over several lines.
Path Includes::read_name(Input& input, Line line) {
  std::string_view rest = operand_in(line.text);
  const bool quoted = rest.starts_with('\'') || rest.starts_with('"');
  const char closer = quoted ? rest[0] : '$';
  rest.remove_prefix(quoted ? 1 : 0);
  for (Path name;; rest = line.text) {
    keep_line(line);
    const std::size_t end = rest.find(closer);
    for (const char letter : trimmed(rest.substr(0, end))) name.append(letter == '\\' ? '/' : letter);
    if (!quoted || end != std::string_view::npos) return name;
    if (name.full() || lines_size_ > kLongestStatement || !input.next_line(line)) {
      (void)workspace_.reject("the file name of an INCLUDE lacks its closing quote");
      return name;
    }
  }
}

// Nastran seeks a bare name beside the including file, and one with a folder beside the deck. Other readers
// choose differently, so the other place is tried as well.
Path Includes::find_relative(std::string_view name) {
  if (is_absolute(name)) return walk_.files.exists(name) ? Path().append(name) : Path();
  Path first = Path().append(folder_of(open_paths_[depth_ - 1]), name);
  Path second = Path().append(folder_of(walk_.path), name);
  if (!folder_of(name).empty()) std::swap(first, second);
  const bool has_second = second.view() != first.view() && walk_.files.exists(second.view());
  if (!walk_.files.exists(first.view())) return has_second ? second : Path();
  if (has_second && walk_.purpose == Purpose::scan && !has_warned_ &&
      !have_same_lines(walk_, first.view(), second.view())) {
    has_warned_ = true;
    warn_here(workspace_, "two files match '", name, "'; ", first.view(), " is read, and not ",
              second.view());
  }
  return first;
}

Path Includes::find_by_symbol(std::string_view symbol, std::string_view name) {
  std::string_view folder = walk_.files.folder_of_symbol(symbol);
  if (folder.empty()) {
    Path capitals;
    for (const char letter : symbol) capitals.append(to_upper(letter));
    folder = walk_.files.folder_of_symbol(capitals.view());
  }
  if (folder.empty()) {
    if (symbol.size() > 1)
      absence_.append("; set the environment variable ", symbol, " to the folder of that symbol");
    return {};
  }
  Path path = Path().append(folder, folder.ends_with('/') || name.starts_with('/') ? "" : "/", name);
  if (walk_.files.exists(path.view())) return path;
  absence_.append(", where ", symbol, " is ", folder);
  return find_relative(path.view());
}

Path Includes::find(std::string_view name) {
  absence_ = {};
  workspace_.name_place(absence_);
  absence_.append("cannot find the included file '", name, "'");
  if (name.empty() || !workspace_.ok()) return {};
  Path path = find_relative(name);
  const std::string_view symbol = symbol_in(name);
  return path.view().empty() && !symbol.empty() ? find_by_symbol(symbol, name.substr(symbol.size() + 1))
                                                : path;
}

Path Includes::read_statement(Input& input, Line line) {
  lines_size_ = 0;
  Path path = find(read_name(input, line).view());
  const bool is_found = !path.view().empty();
  for (std::string_view lines(lines_.data(), lines_size_); !lines.empty();) {
    if (is_found) walk_.output.write("$ ");
    walk_.output.write(take_until(lines, '\n'));
    walk_.output.write("\n");
  }
  if (!is_found) return path;
  const bool is_open = std::ranges::count(std::span(open_paths_).first(depth_), path.view()) != 0;
  (void)limits_.admit(workspace_, path.view(), is_open, depth_);
  return path;
}

}  // namespace rf::nastran

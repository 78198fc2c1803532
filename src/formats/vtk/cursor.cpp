#include "formats/vtk/cursor.h"

#include <algorithm>
#include <array>

#include "formats/conversion/extras.h"
#include "formats/text/print.h"
#include "formats/text/text_parts.h"

namespace rf::vtk {
namespace {

using Kind = ValueType::Kind;

struct NamedType {
  std::string_view name;
  ValueType type;
  // The writer's platform decides the width, and the file does not record it.
  bool width_varies = false;
};

constexpr std::array<NamedType, 24> kTypes{{
    {"float", {Kind::real, 4}},
    {"double", {Kind::real, 8}},
    {"char", {Kind::signed_integer, 1}},
    {"signed_char", {Kind::signed_integer, 1}},
    {"unsigned_char", {Kind::unsigned_integer, 1}},
    {"short", {Kind::signed_integer, 2}},
    {"unsigned_short", {Kind::unsigned_integer, 2}},
    {"int", {Kind::signed_integer, 4}},
    {"unsigned_int", {Kind::unsigned_integer, 4}},
    {"long", {Kind::signed_integer, 8}, true},
    {"unsigned_long", {Kind::unsigned_integer, 8}, true},
    {"vtkIdType", {Kind::signed_integer, 4}, true},
    {"vtktypeint8", {Kind::signed_integer, 1}},
    {"vtktypeuint8", {Kind::unsigned_integer, 1}},
    {"vtktypeint16", {Kind::signed_integer, 2}},
    {"vtktypeuint16", {Kind::unsigned_integer, 2}},
    {"vtktypeint32", {Kind::signed_integer, 4}},
    {"vtktypeuint32", {Kind::unsigned_integer, 4}},
    {"vtktypeint64", {Kind::signed_integer, 8}},
    {"vtktypeuint64", {Kind::unsigned_integer, 8}},
    {"bit", {Kind::bit, 0}},
    {"string", {Kind::string, 0}},
    {"utf8_string", {Kind::string, 0}},
    {"variant", {Kind::variant, 0}},
}};

// VTK's own reader takes header lines of up to 256 bytes.
constexpr std::size_t kLookAhead = 512;
constexpr double kNewestVersion = 5.1;

}  // namespace

Status Cursor::read_preamble() {
  Workspace& workspace = walk_.workspace;
  for (const std::string_view expected : {"#", "vtk", "DataFile", "Version"}) {
    if (!same_letters(word(), expected)) {
      return workspace.reject("a legacy VTK file starts with \"# vtk DataFile Version\"");
    }
  }
  const std::string_view text = Fields(workspace, line_ahead()).word();
  if (double version = 0; parse_real(text, version) && version > kNewestVersion) {
    return workspace.reject("version ", excerpt(text).view(), " is newer than 5.1, the last that is read");
  }
  if (line_ahead().ends_with('\r')) ending_ = "\r\n";
  copy_line();
  copy_line();
  const std::string_view encoding = word();
  binary_ = same_letters(encoding, "BINARY");
  if (binary_ || same_letters(encoding, "ASCII")) return workspace.status();
  return workspace.reject("expected ASCII or BINARY after the title on the second line, found ",
                          excerpt(encoding).view());
}

void Cursor::copy(std::string_view text) {
  if (!walk_.output.wanted()) return;
  if (held_ == nullptr) return walk_.output.write(text);
  for (const char letter : text) held_->push(static_cast<unsigned char>(letter));
}

void Cursor::copy_blanks() {
  for (std::string_view next = input_.peek(1); !next.empty() && is_blank(next[0]); next = input_.peek(1)) {
    copy(next);
    input_.skip_text(1);
  }
}

void Cursor::copy_line() {
  if (Line line; input_.next_line(line)) {
    copy(line.text);
    if (line.complete) copy(line.ending);
  }
}

void Cursor::reject_end(std::string_view what) {
  (void)walk_.workspace.reject("expected ", what, ", but the file ends", width_hint());
}

std::string_view Cursor::width_hint() const {
  return assumed_width_
             ? "; binary long is read as 8 bytes and vtkIdType as 4: save a file with other widths as text"
             : "";
}

std::string_view Cursor::word() {
  std::string_view gap;
  std::string_view token;
  (void)input_.next_token(gap, token);
  copy(gap);
  copy(token);
  return token;
}

void Cursor::expect(std::string_view keyword) {
  const std::string_view found = word();
  if (found.empty()) return reject_end(keyword);
  if (same_letters(found, keyword)) return;
  (void)walk_.workspace.reject("expected ", keyword, ", found ", excerpt(found).view(), width_hint());
}

Word Cursor::count(std::string_view what) {
  const std::string_view text = word();
  if (text.empty()) reject_end(what);
  const std::uint64_t value = Fields(walk_.workspace, text).unsigned_number(what);
  if (value <= kMaxCount) return low_word(value);
  (void)walk_.workspace.reject(what, " is ", value, ", past the limit of ", kMaxCount);
  return 0;
}

ValueType Cursor::value_type() {
  const std::string_view name = word();
  const auto* found =
      std::ranges::find_if(kTypes, [&](const NamedType& type) { return same_letters(type.name, name); });
  if (found == kTypes.end()) {
    (void)walk_.workspace.reject("expected a data type such as float or int, found ", excerpt(name).view(),
                                 width_hint());
    return {};
  }
  assumed_width_ = assumed_width_ || (binary_ && found->width_varies);
  return found->type;
}

std::string_view Cursor::line_ahead() {
  const std::string_view ahead = input_.peek(kLookAhead);
  return before(ahead, '\n');
}

bool Cursor::next_is(std::string_view keyword) {
  copy_blanks();
  return same_letters(Fields(walk_.workspace, line_ahead()).word(), keyword);
}

bool Cursor::values_start_with(std::string_view keyword) {
  const std::string_view ahead = input_.peek(kLookAhead);
  return same_letters(Fields(walk_.workspace, ahead).word(), keyword);
}

void Cursor::copy_one_word_lines(std::uint64_t most, bool or_empty) {
  for (; most != 0 && !input_.at_end(); --most) {
    const std::size_t words = count_fields(line_ahead());
    if (words > 1 || (words == 0 && !or_empty)) return;
    copy_line();
  }
}

// The block is followed by its structure, not to the blank line that ends it: were that line lost, arrays
// would pass as metadata and stay in their old order.
void Cursor::copy_metadata(Word components) {
  const auto next_line_is = [&](std::string_view keyword, std::size_t words) {
    return next_is(keyword) && count_fields(line_ahead()) == words;
  };
  if (!next_line_is("METADATA", 1)) return;
  copy_line();
  while (walk_.workspace.ok()) {
    if (next_line_is("COMPONENT_NAMES", 1)) {
      if (Extras* extras = walk_.ids.extras()) extras->leave("the names of components");
      copy_line();
      copy_one_word_lines(components, true);
    } else if (next_line_is("INFORMATION", 2)) {
      word();
      for (Word keys = count("the number of keys"); keys != 0 && next_line_is("NAME", 4); --keys) {
        copy_line();
        expect("DATA");
        copy_line();
        // A key that lists strings has a line for each.
        copy_one_word_lines(kMaxCount, false);
      }
    } else {
      return;
    }
  }
}

void Cursor::begin_values() {
  if (binary_ || trimmed(line_ahead()).empty()) return copy_line();
  copy(ending_);
}

void Cursor::end_values() {
  if (Line line; !binary_ && trimmed(line_ahead()).empty()) (void)input_.next_line(line);
}

std::string_view Cursor::bytes(std::size_t count, std::string_view what) {
  const std::string_view taken = input_.take(count);
  if (taken.size() != count) reject_end(what);
  return taken;
}

std::string_view Cursor::text_line(std::string_view what) {
  Line line;
  if (!input_.next_line(line)) reject_end(what);
  return line.text;
}

std::string_view Cursor::value(ValueType type, std::string_view what) {
  if (binary_) return bytes(type.width, what);
  std::string_view gap;
  std::string_view token;
  if (!input_.next_token(gap, token)) reject_end(what);
  return token;
}

double Cursor::number_in(std::string_view value, ValueType type, std::string_view what) {
  if (!binary_) return Fields(walk_.workspace, value).real_number(what);
  const std::uint64_t bits = big_endian(value);
  if (type.kind == Kind::real) return real_from(bits, type.width);
  if (type.kind == Kind::unsigned_integer) return static_cast<double>(bits);
  return static_cast<double>(signed_from(bits, type.width));
}

std::uint64_t Cursor::natural(ValueType type, std::string_view what) {
  const std::string_view read = value(type, what);
  if (!binary_) return Fields(walk_.workspace, read).unsigned_number(what);
  if (type.kind == Kind::signed_integer && !read.empty() && (read[0] & 0x80) != 0) {
    (void)walk_.workspace.reject("expected ", what, ", found a negative number");
  }
  return big_endian(read);
}

void Cursor::write_natural(std::uint64_t number, ValueType type, bool last) {
  if (binary_) return write_integer(walk_.output, number, type.width, true);
  print(walk_.output, number, last ? ending_ : " ");
}

}  // namespace rf::vtk

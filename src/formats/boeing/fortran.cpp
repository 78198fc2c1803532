#include "formats/boeing/fortran.h"

#include <algorithm>
#include <array>

#include "formats/text.h"

namespace rf::boeing {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::uint64_t kMostPerLine = 1'000'000;
// Of the scale, the letters and the decimals together, so that a widened format fits its 20 columns.
constexpr std::size_t kLongestFixedParts = 13;

// Fortran ignores blanks and letter case, in formats and in numbers.
FieldText squeezed(std::string_view text) {
  FieldText kept;
  for (const char letter : text) {
    if (!is_blank(letter)) kept.append(to_upper(letter));
  }
  return kept;
}

std::string_view take_front(std::string_view& text, std::size_t count) {
  const std::string_view front = text.substr(0, count);
  text.remove_prefix(front.size());
  return front;
}

std::string_view take_run(std::string_view& text, std::string_view letters) {
  return take_front(text, text.find_first_not_of(letters));
}

void take_scale(std::string_view& text, FieldFormat& format) {
  const std::size_t end = text.find_first_not_of("+-0123456789");
  if (end == 0 || end == std::string_view::npos || text[end] != 'P') return;
  format.scale = FixedText<15>().append(take_front(text, end + 1), ',');
  take_run(text, ",");
}

// Whether blanks part `line` into just `count` fields. Fields that touch make a word wider than one.
bool parts_at_blanks(Context& context, std::string_view line, std::size_t count, std::size_t width) {
  for (Fields words(context, line); !words.done(); --count) {
    if (count == 0 || words.word().size() > width) return false;
  }
  return count == 0;
}

}  // namespace

std::optional<FieldFormat> FieldFormat::parse(std::string_view text) {
  const FieldText bare = squeezed(text);
  text = bare.view();
  FieldFormat format;
  take_run(text, "(");
  take_scale(text, format);
  const std::string_view repeat = take_run(text, kDigits);
  take_run(text, "(");
  take_scale(text, format);
  const std::string_view letters = take_run(text, "IFDEGSN");
  const std::string_view width = take_run(text, kDigits);
  format.letters.append(letters);
  format.decimals.append(take_run(text, ".E0123456789"));
  take_run(text, ")");

  if (format.scale.view().size() + letters.size() + format.decimals.view().size() > kLongestFixedParts)
    return {};
  std::uint64_t per_line = 1;
  std::uint64_t columns = 0;
  if (!text.empty() || letters.empty() || !parse_unsigned(width, columns)) return {};
  if (!repeat.empty() && !parse_unsigned(repeat, per_line)) return {};
  if (per_line == 0 || per_line > kMostPerLine || columns == 0 || columns > kWidestField) return {};
  format.per_line = static_cast<std::size_t>(per_line);
  format.width = static_cast<std::size_t>(columns);
  return format;
}

void FieldFormat::fit(std::size_t columns) {
  if (columns <= width) return;
  width = columns;
  per_line = std::clamp<std::size_t>(kCardColumns / width, 1, per_line);
  widened = true;
}

FieldText FieldFormat::text() const {
  return FieldText().append('(', scale.view(), per_line, letters.view(), width, decimals.view(), ')');
}

// Some writers, SciPy among them, print narrower fields than they declare, so blanks come before columns.
void ArrayReader::load_line() {
  Line line;
  if (!input_.next_line(line)) {
    (void)context_.reject("the file ends with ", left_, " of the ", what_, " still to come");
    return;
  }
  rest_ = line.text;
  left_on_line_ = static_cast<std::size_t>(std::min<std::uint64_t>(left_, format_.per_line));
  by_blanks_ = parts_at_blanks(context_, rest_, left_on_line_, format_.width);
  const std::size_t columns = std::min(rest_.size(), left_on_line_ * format_.width);
  if (const std::string_view extra = trimmed(rest_.substr(columns)); !by_blanks_ && !extra.empty()) {
    (void)context_.reject(excerpt(extra).view(), " follows the ", left_on_line_, " ", what_, " that ",
                          format_.text().view(), " puts on this line");
  }
}

std::string_view ArrayReader::field() {
  if (left_on_line_ == 0) load_line();
  if (!context_.ok()) return {};
  --left_;
  --left_on_line_;
  std::string_view text;
  if (by_blanks_) {
    Fields words(context_, rest_);
    text = words.word();
    rest_ = words.rest();
  } else {
    text = trimmed(take_front(rest_, format_.width));
  }
  if (text.empty()) reject_field(text);
  touches_ = touches_ || text.size() == format_.width;
  return text;
}

std::string_view ArrayReader::checked_field() {
  const std::string_view text = field();
  double value = 0;
  if (!parse_real(text, value) && !parse_real(squeezed(text).view(), value)) reject_field(text);
  return text;
}

std::uint64_t ArrayReader::whole_number() {
  const std::string_view text = field();
  std::uint64_t value = 0;
  if (parse_unsigned(text, value)) return value;
  reject_field(text);
  return 0;
}

void ArrayReader::reject_field(std::string_view text) {
  (void)context_.reject("expected one of the ", what_, " in the format ", format_.text().view(), ", found ",
                        text.empty() ? "a blank field" : excerpt(text).view());
}

void ArrayWriter::write(std::string_view text) {
  output_.write(padding(text, format_.width));
  output_.write(text);
  if (++on_line_ != format_.per_line) return;
  output_.write(ending_);
  on_line_ = 0;
}

std::string_view padding(std::string_view text, std::size_t width) {
  static constexpr auto kBlanks = [] {
    std::array<char, kCardColumns> blanks{};
    blanks.fill(' ');
    return blanks;
  }();
  return {kBlanks.data(), std::min(width - std::min(width, text.size()), kBlanks.size())};
}

}  // namespace rf::boeing

#include "formats/vtu/values.h"

#include <limits>

#include "formats/text/byte_order.h"
#include "formats/text/text.h"

namespace rf::vtu {

std::string_view ValueReader::next() {
  std::size_t size = 0;
  if (array_.is_text()) {
    while (size < value_.size() && (value_[size++] = bytes_.get()) != ' ') {
    }
  } else {
    while (size < array_.width) value_[size++] = bytes_.get();
  }
  return {value_.data(), size};
}

std::int64_t ValueReader::integer() {
  const std::string_view stored = next();
  if (array_.is_text()) {
    if (std::int64_t value = 0; parse_signed(trimmed(stored), value)) return value;
    (void)reject(workspace_, array_, "holds ", excerpt(trimmed(stored)).view(), ", which is not an integer");
    return 0;
  }
  const std::uint64_t bits = integer_in(stored, array_.big_endian);
  return array_.kind == Kind::signed_integer ? signed_from(bits, array_.width)
                                             : static_cast<std::int64_t>(bits);
}

double ValueReader::real() {
  if (array_.kind != Kind::real) return static_cast<double>(integer());
  const std::string_view stored = next();
  if (array_.is_text()) {
    if (double value = 0; parse_real(trimmed(stored), value)) return value;
    (void)reject(workspace_, array_, "holds ", excerpt(trimmed(stored)).view(), ", which is not a number");
    return 0;
  }
  return real_from(integer_in(stored, array_.big_endian), array_.width);
}

IntegerWriter::IntegerWriter(Workspace& workspace, Array& array, bool as_text)
    : workspace_(workspace),
      array_(array),
      as_text_(as_text || array.is_text()),
      bytes_(workspace),
      limit_(std::numeric_limits<std::int64_t>::max()) {
  if (!as_text && array.width < sizeof(limit_)) {
    limit_ = (std::int64_t{1} << (8 * array.width - (array.kind == Kind::signed_integer ? 1 : 0))) - 1;
  }
}

void IntegerWriter::put(std::int64_t value) {
  if (value > limit_) (void)reject(workspace_, array_, "has a type too narrow for the value ", value);
  least_ = bytes_.size() == 0 ? value : std::min(least_, value);
  greatest_ = bytes_.size() == 0 ? value : std::max(greatest_, value);
  if (as_text_) {
    bytes_.write(FixedText<23>().append(value, ' ').view());
  } else {
    bytes_.put_integer(static_cast<std::uint64_t>(value), array_.width, array_.big_endian);
  }
}

void IntegerWriter::finish() {
  array_.words = array_.value_count();
  if (as_text_) array_.encoding = Encoding::ascii;
  array_.values = bytes_.finish();
  array_.least = least_;
  array_.greatest = greatest_;
}

Status read_words(Workspace& workspace, Input& input, Array& array) {
  constexpr std::size_t kChunk = 256;
  ByteWriter values(workspace);
  for (std::string_view text; !(text = input.peek(kChunk)).empty();) {
    std::size_t start = 0;
    while (start < text.size() && is_blank(text[start])) ++start;
    if (start < text.size() && text[start] == '<') break;
    const std::size_t line_end = text.substr(0, start).rfind('\n');
    if (line_end != std::string_view::npos && array.words_per_line == 0) {
      array.words_per_line = array.words;
      array.line_break.append(line_end != 0 && text[line_end - 1] == '\r' ? "\r" : "",
                              text.substr(line_end, start - line_end));
    }
    // A value that may run past the end of the chunk waits for the next.
    std::size_t end = start;
    if (start + kLongestValue < kChunk) {
      while (end < text.size() && !is_blank(text[end]) && text[end] != '<') ++end;
    }
    if (end - start > kLongestValue)
      return reject(workspace, array, "holds a value of over ", kLongestValue, " characters");
    if (end != start) {
      values.write(text.substr(start, end - start));
      values.put(' ');
      ++array.words;
    }
    input.skip_text(end);
  }
  array.values = values.finish();
  return workspace.status();
}

void write_words(Workspace& workspace, const Array& array, Output& output) {
  ValueReader values(workspace, array);
  for (std::uint64_t count = 0; !values.done(); ++count) {
    const bool breaks = array.words_per_line != 0 && count % array.words_per_line == 0;
    if (count != 0) output.write(breaks ? array.line_break.view() : " ");
    const std::string_view value = values.next();
    output.write(value.substr(0, value.size() - 1));
  }
}

}  // namespace rf::vtu

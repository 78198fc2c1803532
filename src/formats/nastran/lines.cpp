#include "formats/nastran/lines.h"

#include <algorithm>

#include "formats/text.h"
#include "formats/text_parts.h"

namespace rf::nastran {
namespace {

constexpr std::size_t kSmallField = 8;
constexpr std::size_t kDataColumns = 64;

std::string_view marker_name(std::string_view field) {
  if (field.starts_with('+') || field.starts_with('*')) field.remove_prefix(1);
  return trimmed(field);
}

bool is_large(std::string_view head) { return head.starts_with('*') || head.ends_with('*'); }

}  // namespace

CardLine::CardLine(std::string_view text) {
  text = before(text, '$');
  const std::size_t comma = text.find(',');
  // A comma further on is part of some text, as in an equation or a label.
  free_ = comma < kSmallField + kDataColumns &&
          std::ranges::none_of(trimmed(text.substr(0, comma)), [](char letter) { return is_blank(letter); });
  if (free_) {
    split_at_commas(text, comma);
  } else {
    split_by_columns(text);
  }
}

void CardLine::split_at_commas(std::string_view text, std::size_t comma) {
  head_ = trimmed(text.substr(0, comma));
  large_ = is_large(head_);
  data_ = text.substr(comma + 1);
  const std::size_t last_comma = text.rfind(',');
  const std::string_view last = trimmed(text.substr(last_comma + 1));
  const bool in_tenth_field = static_cast<std::size_t>(std::ranges::count(data_, ',')) == field_count();
  double number = 0;
  const bool is_marker = in_tenth_field ? last.starts_with('+') || !parse_real(last, number)
                                        : last == "*" || (last.starts_with('+') && !parse_real(last, number));
  if (!is_marker) return;
  tail_ = last;
  data_ = data_.substr(0, last_comma - comma);
}

void CardLine::split_by_columns(std::string_view text) {
  columns_.fill(' ');
  std::size_t column = 0;
  for (const char letter : text) {
    if (column >= columns_.size()) break;
    if (letter == '\t') {
      column += kSmallField - column % kSmallField;
    } else {
      columns_[column++] = letter;
    }
  }
  const std::string_view all(columns_.data(), columns_.size());
  empty_ = trimmed(all).empty();
  head_ = trimmed(all.substr(0, kSmallField));
  large_ = is_large(head_);
  data_ = all.substr(kSmallField, kDataColumns);
  tail_ = trimmed(all.substr(kSmallField + kDataColumns));
}

CardName CardLine::name() const {
  CardName name;
  for (const char letter : head_) {
    if (letter == '*' || is_blank(letter)) break;
    name.append(to_upper(letter));
  }
  return name;
}

std::string_view CardLine::opening_marker() const { return marker_name(head_); }
std::string_view CardLine::closing_marker() const { return marker_name(tail_); }

bool CardLine::next_field(std::string_view& field) {
  if (data_.empty()) return false;
  const std::size_t length = std::min(data_.size(), free_ ? data_.find(',') : kDataColumns / field_count());
  field = trimmed(data_.substr(0, length));
  data_.remove_prefix(std::min(data_.size(), length + (free_ ? 1 : 0)));
  return true;
}

}  // namespace rf::nastran

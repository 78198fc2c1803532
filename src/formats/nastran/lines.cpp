#include "formats/nastran/lines.h"

#include <algorithm>

#include "formats/nastran/cards.h"
#include "formats/text/text_parts.h"

namespace rf::nastran {
namespace {

constexpr std::size_t kSmallField = 8;
constexpr std::size_t kDataColumns = 64;

std::string_view marker_name(std::string_view field) {
  field = trimmed(field.substr(field.empty() ? 0 : 1));
  // A sign that has slipped from the first column.
  while (field.starts_with('+') || field.starts_with('*')) field.remove_prefix(1);
  return field;
}

bool is_large(std::string_view head) { return head.starts_with('*') || head.ends_with('*'); }

CardName name_in(std::string_view head) {
  CardName name;
  for (const char letter : head) {
    if (letter == '*' || is_blank(letter)) break;
    name.append(to_upper(letter));
  }
  return name;
}

// `text` begins with no blank. Removes a field, and the blanks and the one comma that may follow it.
std::string_view take_free_field(std::string_view& text) {
  std::size_t at = 0;
  while (at < text.size() && text[at] != ',' && !is_blank(text[at])) ++at;
  const std::string_view field = text.substr(0, at);
  text = trimmed(text.substr(at));
  if (text.starts_with(',')) text = trimmed(text.substr(1));
  return field;
}

bool is_indented(std::string_view text) {
  const std::string_view first_field = text.substr(0, kSmallField);
  return !has_data(before(first_field, '\t'));
}

}  // namespace

std::string_view without_comment(std::string_view text) {
  const std::string_view data = trimmed(text);
  return data.starts_with('#') || data.starts_with("//") ? std::string_view() : before(text, '$');
}

std::string_view first_word(std::string_view text) {
  text = trimmed(text);
  const auto in_word = [](char letter) { return is_digit(letter) || is_letter(letter); };
  return {text.begin(), std::ranges::find_if_not(text, in_word)};
}

std::string_view after(std::string_view word, std::string_view text) {
  return trimmed({word.data() + word.size(), text.data() + text.size()});
}

CardLine::CardLine(std::string_view text) {
  text = without_comment(text);
  const std::size_t comma = text.find(',');
  // A comma further on is part of some text, as in an equation or a label.
  const bool has_commas = comma < kSmallField + kDataColumns && count_fields(text.substr(0, comma)) <= 2;
  if (!has_commas) split_by_columns(text);
  if (has_commas || !fits_columns()) split_freely(text);
  rewind();
}

// False if the first field holds more than a name, so that blanks alone must part the fields.
bool CardLine::fits_columns() const {
  if (continues()) return true;
  if (is_digit(head_[0]) || (head_[0] == '=' && columns_[kSmallField - 1] != ' ')) return false;
  return count_fields(head_.substr(0, head_.size() - (head_.ends_with('*') ? 1 : 0))) == 1;
}

void CardLine::split_freely(std::string_view text) {
  free_ = true;
  tail_ = {};
  data_ = trimmed(text);
  head_ = take_free_field(data_);
  if (!head_.empty() && is_indented(text)) {
    lacks_head_ = is_letter(head_[0]) ? card_type(name_in(head_).view()).role == Role::unknown
                                      : head_.find_first_of("+*=") != 0;
  } else {
    lacks_head_ = !head_.empty() && is_digit(head_[0]);
  }
  if (lacks_head_) {
    head_ = {};
    data_ = trimmed(text);
  }
  large_ = is_large(head_);
  ends_in_comma_ = trimmed(text).ends_with(',');

  // A spreadsheet pads a line with commas, even after its marker.
  std::size_t count = 0;
  std::string_view last;
  std::string_view rest = data_.substr(0, data_.find_last_not_of(", \t") + 1);
  for (; !rest.empty(); ++count) last = take_free_field(rest);
  double number = 0;
  const bool is_marker = count == field_count() + 1
                             ? last.starts_with('+') || !parse_real(last, number)
                             : last == "*" || (last.starts_with('+') && !parse_real(last, number));
  if (!is_marker) return;
  tail_ = last;
  data_ = {data_.data(), last.data()};
  ends_in_comma_ = false;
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
  tail_ = all.substr(kSmallField + kDataColumns);
}

CardName CardLine::name() const { return name_in(head_); }

std::string_view CardLine::tail() const { return trimmed(tail_); }
std::string_view CardLine::opening_marker() const { return continues() ? marker_name(head_) : ""; }
std::string_view CardLine::closing_marker() const { return marker_name(tail_); }

bool CardLine::next_field(std::string_view& field) {
  if (unread_.empty()) return false;
  if (free_) {
    field = take_free_field(unread_);
  } else {
    field = trimmed(unread_.substr(0, kDataColumns / field_count()));
    unread_.remove_prefix(kDataColumns / field_count());
  }
  return true;
}

}  // namespace rf::nastran

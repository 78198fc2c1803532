#include "formats/nastran/replication.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "formats/text/text_parts.h"

namespace rf::nastran {
namespace {

using Value = FixedText<31>;

// For the whole deck, or a few bytes would stand for billions of cards.
constexpr std::uint64_t kMostLines = 10'000'000;

Value value_of(std::string_view text) { return Value().append(text); }

// The length of the "n)" or ")" with which `field` begins, or 0.
std::size_t position_length(std::string_view field) {
  const std::size_t digits = field.find_first_not_of("0123456789");
  return digits <= 2 && field[digits] == ')' ? digits + 1 : 0;
}

bool is_rule(std::string_view field) {
  return field.find_first_of("=*%/") == 0 || position_length(field) != 0;
}

bool replicates(std::string_view text, CardLine& line) {
  if (line.head().find_first_of("=)") == 0 || line.head().starts_with("*(")) return true;
  const auto is_sign = [](char letter) {
    return letter == '=' || letter == '*' || letter == '%' || letter == ')' || letter == '/';
  };
  // The first columns may hold the star of a large field.
  if (std::ranges::none_of(text.substr(std::min(text.size(), line.head().size())), is_sign)) return false;
  bool found = line.tail().starts_with(')');
  for (std::string_view field; !found && line.next_field(field);) found = is_rule(field);
  line.rewind();
  return found;
}

// What follows the sign of a rule, without its brackets.
std::string_view operand_of(std::string_view rule) {
  rule.remove_prefix(1);
  return rule.starts_with('(') && rule.ends_with(')') ? rule.substr(1, rule.size() - 2) : rule;
}

// Blank is 0. Sums of the integers stay far from overflow.
bool parse_operand(std::string_view text, std::int64_t& value) {
  return text.empty() || (text.size() < 16 && parse_signed(text, value));
}
bool parse_operand(std::string_view text, double& value) { return text.empty() || parse_real(text, value); }

// Fewer digits than a double has, so that 0.1 and 0.2 make 0.3.
Value real_text(double value) {
  std::array<char, 32> digits{};
  const std::string_view text(
      digits.data(),
      std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::general, 15).ptr);
  return Value().append(text, text.find_first_of(".en") == std::string_view::npos ? "." : "");
}

// A rule that cannot be applied stays in the field, where it matters only if the field is read.
Value incremented(std::string_view old, std::string_view rule) {
  const std::string_view step = operand_of(rule);
  if (std::int64_t from = 0, by = 0; !step.empty() && parse_operand(old, from) && parse_operand(step, by))
    return Value().append(from + by);
  if (double from = 0, by = 0; !step.empty() && parse_operand(old, from) && parse_operand(step, by))
    return real_text(from + by);
  return value_of(rule);
}

// The increment that leads from `old` to the operand of `rule` in `count` lines.
Value increment_towards(std::string_view old, std::string_view rule, std::uint64_t count) {
  const auto steps = static_cast<std::int64_t>(std::max<std::uint64_t>(count, 1));
  if (std::int64_t from = 0, to = 0;
      parse_operand(old, from) && parse_operand(operand_of(rule), to) && (to - from) % steps == 0) {
    return Value().append("*", (to - from) / steps);
  }
  if (double from = 0, to = 0; parse_operand(old, from) && parse_operand(operand_of(rule), to))
    return Value().append("*", real_text((to - from) / static_cast<double>(steps)).view());
  return value_of(rule);
}

// Only the sign remains of a marker that ends in no number.
Value next_marker(std::string_view marker) {
  const std::size_t stem = marker.find_last_not_of("0123456789") + 1;
  const std::string_view digits = marker.substr(stem);
  std::uint64_t number = 0;
  if (!parse_unsigned(digits, number)) return value_of(marker.substr(0, 1));
  const Value next = Value().append(number + 1);
  Value result = value_of(marker.substr(0, stem));
  for (std::size_t width = next.view().size(); width < digits.size(); ++width) result.append('0');
  return result.append(next.view());
}

bool is_continuation(std::string_view head) { return head.find_first_of("+*") == 0; }
bool is_large(std::string_view head) { return head.starts_with('*') || head.ends_with('*'); }

Value head_of(const CardLine& line) { return value_of(line.head().empty() ? "+" : line.head()); }
Value tail_of(const CardLine& line) {
  return line.closing_marker().empty() ? Value() : Value().append("+", line.closing_marker());
}

}  // namespace

// False if the line has too many fields.
bool Replicator::read_pattern(CardLine& line, Image& pattern) {
  pattern[0] = head_of(line);
  std::size_t at = 1;
  const auto place = [&](std::string_view field) {
    if (at < pattern.size()) pattern[at] = value_of(field);
    return at++ < pattern.size() || field.empty();
  };
  const auto read_field = [&](std::string_view field) {
    if (const std::size_t length = position_length(field)) {
      std::uint64_t position = kTail + 1;
      if (length > 1 && (!parse_unsigned(field.substr(0, length - 1), position) || position < 2))
        return false;
      at = static_cast<std::size_t>(position - 1);
      field.remove_prefix(length);
      if (field.empty()) return true;
    }
    const std::string_view value = field.substr(0, field.find_last_not_of('/') + 1);
    if ((field.empty() || !value.empty()) && !place(value)) return false;
    for (std::size_t slashes = field.size() - value.size(); slashes != 0; --slashes) {
      if (at > kTail || !place(pattern[at - 1].view())) return false;
    }
    return true;
  };
  for (std::string_view field; line.next_field(field);) {
    if (!read_field(field)) return false;
  }
  if (is_rule(line.tail())) {
    at = kTail;
    return read_field(line.tail());
  }
  if (!line.closing_marker().empty()) pattern[kTail] = tail_of(line);
  return true;
}

void Replicator::recall() {
  if (std::exchange(is_split_, true)) return;
  previous_ = {};
  pattern_.fill(value_of("="));
  CardLine line({text_.data(), text_size_});
  if (line.empty()) return previous_.fill(value_of("="));
  previous_[0] = head_of(line);
  std::size_t at = 1;
  for (std::string_view field; at < kTail && line.next_field(field);) previous_[at++] = value_of(field);
  previous_[kTail] = tail_of(line);
}

bool Replicator::read(std::string_view text, CardLine& line) {
  text = without_comment(text);
  if (replicates(text, line)) {
    Image pattern;
    if (read_pattern(line, pattern)) {
      recall();
      begin(pattern);
      return true;
    }
    if (line.head().starts_with('=')) (void)context_.reject("a replicated line has at most ten fields");
    line.rewind();
  }
  while (text.size() > text_.size() && is_blank(text.back())) text.remove_suffix(1);
  text_size_ = text.size() <= text_.size() ? text.copy(text_.data(), text_.size()) : 0;
  is_split_ = false;
  return false;
}

void Replicator::begin(const Image& pattern) {
  const std::string_view head = pattern[0].view();
  const bool is_count = head.starts_with('=') && head != "=" && head != "==";
  lines_left_ = 1;
  if (is_count && !parse_unsigned(operand_of(head), lines_left_))
    (void)context_.reject("expected a number of lines to replicate, found ", excerpt(head).view());
  if (lines_left_ > kMostLines - lines_in_all_)
    (void)context_.reject("more replicated lines than the limit of ", kMostLines);
  if (!context_.ok()) return;
  lines_in_all_ += lines_left_;

  const auto is_given = [](const Value& field) { return !field.view().empty(); };
  if (is_count && std::none_of(pattern.begin() + 1, pattern.end(), is_given)) return;
  pattern_ = pattern;
  has_applied_ = false;
  if (is_count || head.starts_with("*(")) pattern_[0] = value_of("=");
  if (head == ")") pattern_[0] = is_given(previous_[kTail]) ? previous_[kTail] : value_of("+");
  bool copies_rest = false;
  for (std::size_t at = 0; at < pattern_.size(); ++at) {
    Value& rule = pattern_[at];
    copies_rest = copies_rest || rule.view() == "==";
    if (copies_rest) rule = value_of("=");
    if (rule.view().starts_with('%'))
      rule = increment_towards(previous_[at].view(), rule.view(), lines_left_);
  }
}

void Replicator::skip_rest() {
  if (std::exchange(lines_left_, 0) == 0) return;
  for (std::size_t at = 1; at < kTail; ++at) {
    if (pattern_[at].view().starts_with('*')) previous_[at] = pattern_[at];
  }
}

bool Replicator::repeats_bare_continuation() const {
  return pattern_[0].view() == "=" && previous_[0].view() == "+";
}

bool Replicator::next(std::string_view& text) {
  if (lines_left_ == 0 || !context_.ok()) return false;
  --lines_left_;
  const bool repeats = std::exchange(has_applied_, true);
  Value& head = previous_[0];
  if (pattern_[0].view() != "=" && !repeats) {
    head = pattern_[0];
  } else if (is_continuation(head.view())) {
    head = next_marker(head.view());
  }
  if (head.view() == "=") {
    (void)context_.reject("there is no line before this one to replicate");
    return false;
  }
  for (std::size_t at = 1; at < kTail; ++at) {
    if (const std::string_view rule = pattern_[at].view(); rule != "=")
      previous_[at] = rule.starts_with('*') ? incremented(previous_[at].view(), rule) : pattern_[at];
  }
  Value& tail = previous_[kTail];
  const std::string_view tail_rule = pattern_[kTail].view();
  tail = !tail_rule.empty() && (repeats || is_rule(tail_rule)) ? next_marker(tail.view()) : pattern_[kTail];

  made_ = {};
  made_.append(head.view(), ",");
  for (std::size_t at = 1; at <= (is_large(head.view()) ? 4 : 8); ++at)
    made_.append(previous_[at].view(), ",");
  text = made_.append(tail.view().empty() ? "+" : tail.view()).view();
  return true;
}

}  // namespace rf::nastran

#include "formats/text/text.h"

#include <charconv>
#include <limits>

#include "formats/text/real_chars.h"

namespace rf {
namespace {

std::string_view without_plus(std::string_view text) {
  return text.size() > 1 && text[0] == '+' && text[1] != '-' ? text.substr(1) : text;
}

template <class Number>
bool parse_whole(std::string_view text, Number& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
}

// As parse_whole, but a value beyond a double's range is still a number: it becomes 0 or infinite.
bool parse_decimal(std::string_view text, double& value) {
  const auto [end, error] = real_from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return false;
  if (error == std::errc::result_out_of_range) {
    const bool tiny = text.find('-', 1) != std::string_view::npos;
    value = (tiny ? 0 : std::numeric_limits<double>::infinity()) * (text[0] == '-' ? -1 : 1);
  }
  return true;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

bool same_letters(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, to_upper, to_upper);
}

bool parse_unsigned(std::string_view text, std::uint64_t& value) {
  return parse_whole(without_plus(text), value);
}

bool parse_signed(std::string_view text, std::int64_t& value) {
  return parse_whole(without_plus(text), value);
}

bool parse_real(std::string_view text, double& value) {
  text = without_plus(text);
  if (parse_decimal(text, value)) return true;
  const std::size_t mark = text.find_first_of("dD+-", 1);
  if (mark == std::string_view::npos) return false;
  FixedText<63> standard;
  standard.append(text.substr(0, mark), 'e', text.substr(to_upper(text[mark]) == 'D' ? mark + 1 : mark));
  return !standard.full() && parse_decimal(standard.view(), value);
}

FixedText<48> excerpt(std::string_view text) {
  constexpr std::size_t kShown = 40;
  FixedText<48> shown;
  shown.append('"');
  for (const char letter : text.substr(0, kShown))
    shown.append(letter >= ' ' && letter <= '~' ? letter : '?');
  return shown.append(text.size() > kShown ? "...\"" : "\"");
}

void Fields::reject_last(std::string_view what) {
  if (last().empty()) {
    (void)context_.reject("expected ", what, ", but the line ends");
  } else {
    (void)context_.reject("expected ", what, ", found ", excerpt(last()).view());
  }
}

std::uint64_t Fields::number_by_digit(std::string_view what) {
  const char* stop = next_;
  std::uint64_t value = 0;
  for (; stop != end_ && is_digit(*stop); ++stop) value = value * 10 + static_cast<unsigned>(*stop - '0');
  if (stop == next_ || stop - next_ > 18 || (stop != end_ && !is_blank(*stop))) return unusual_number(what);
  take(next_, stop);
  return value;
}

std::uint64_t Fields::unusual_number(std::string_view what) {
  if (std::uint64_t value = 0; parse_unsigned(word(), value)) return value;
  if (!last().empty() && std::ranges::all_of(last(), is_digit)) {
    (void)context_.reject("expected ", what, ", found ", excerpt(last()).view(),
                          ", which is past the limit of ", std::numeric_limits<std::uint64_t>::max());
  } else {
    reject_last(what);
  }
  return 0;
}

std::int64_t Fields::signed_number(std::string_view what) {
  if (std::int64_t value = 0; parse_signed(word(), value)) return value;
  reject_last(what);
  return 0;
}

double Fields::real_number(std::string_view what) {
  // The common case is split and converted in one pass.
  double value = 0;
  (void)done();
  if (const auto [stop, error] = real_from_chars(next_, end_, value);
      error == std::errc() && (stop == end_ || is_blank(*stop))) {
    take(next_, stop);
    return value;
  }
  if (parse_real(word(), value)) return value;
  reject_last(what);
  return 0;
}

const char* Fields::after_digits(const char* start) const {
  for (unsigned count = digits::kBytes; count == digits::kBytes && start != end_; start += count) {
    const char* from = std::min(start, last_load_);
    count = digits::count(digits::load(from) >> 8 * (start - from));
  }
  return start;
}

// A plain decimal fraction needs no conversion to be known for a number.
void Fields::pass_real(std::string_view what) {
  if (!done() && last_load_ != nullptr) {
    const char* start = next_ + (*next_ == '-' ? 1 : 0);
    const char* point = after_digits(start);
    const char* stop = point != end_ && *point == '.' ? after_digits(point + 1) : point;
    if (point != start && (stop == end_ || is_blank(*stop))) return take(next_, stop);
  }
  real_number(what);
}

void Fields::expect_end(std::string_view what) {
  if (!done()) (void)context_.reject("unexpected ", excerpt(word()).view(), " after ", what);
}

}  // namespace rf

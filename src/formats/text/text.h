#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "base/context.h"
#include "formats/text/digits.h"

namespace rf {

constexpr bool is_blank(char letter) { return static_cast<unsigned char>(letter) <= ' ' && letter != '\0'; }
constexpr bool is_digit(char letter) { return static_cast<unsigned char>(letter - '0') < 10; }
constexpr char to_upper(char letter) {
  return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

std::string_view trimmed(std::string_view text);
// Equality that ignores the case of ASCII letters.
bool same_letters(std::string_view left, std::string_view right);

// Each takes the whole of `text` or returns false. A leading plus sign is allowed.
[[nodiscard]] bool parse_unsigned(std::string_view text, std::uint64_t& value);
[[nodiscard]] bool parse_signed(std::string_view text, std::int64_t& value);
// Also takes Fortran's exponents: 1.5D3 and 1.5+3.
[[nodiscard]] bool parse_real(std::string_view text, double& value);

// The start of `text`, short and printable enough for a message.
FixedText<48> excerpt(std::string_view text);

// Splits a line at blanks. The typed readers reject a missing or malformed field, naming `what` was
// expected, and then return 0.
class Fields {
 public:
  Fields(Context& context, std::string_view text)
      : context_(context),
        next_(text.data()),
        end_(text.data() + text.size()),
        last_load_(text.size() >= digits::kBytes ? end_ - digits::kBytes : nullptr) {}

  [[nodiscard]] bool done() {
    while (next_ != end_ && is_blank(*next_)) ++next_;
    return next_ == end_;
  }
  // Empty at the end.
  std::string_view word() {
    (void)done();
    const char* start = next_;
    while (next_ != end_ && !is_blank(*next_)) ++next_;
    take(start, next_);
    return last();
  }
  std::uint64_t unsigned_number(std::string_view what) {
    std::uint64_t value = 0;
    const char* stop = done() ? nullptr : short_number(next_, value);
    if (stop == nullptr) return number_by_digit(what);
    take(next_, stop);
    return value;
  }
  // The same `count` times, but quicker. Calls `visit(at, value, field)` for each.
  template <class Visit>
  void unsigned_numbers(std::size_t count, std::string_view what, Visit visit) {
    std::size_t at = 0;
    for (const char* stop = next_; at < count && end_ - stop > 1 && is_blank(*stop) && !is_blank(stop[1]);
         ++at) {
      const char* start = stop + 1;
      std::uint64_t value = 0;
      stop = short_number(start, value);
      if (stop == nullptr) break;
      take(start, stop);
      visit(at, value, std::string_view(start, stop));
    }
    for (; at < count; ++at) {
      const std::uint64_t value = unsigned_number(what);
      visit(at, value, last());
    }
  }
  std::int64_t signed_number(std::string_view what);
  double real_number(std::string_view what);
  // Only checks it, which is quicker.
  void pass_real(std::string_view what);
  // Rejects anything that follows `what`.
  void expect_end(std::string_view what);

  // The field just read, as a view into the line.
  [[nodiscard]] std::string_view last() const { return {last_start_, last_stop_}; }
  [[nodiscard]] std::string_view rest() const { return {next_, end_}; }

 private:
  // `start` opens a field. Returns its end, or null unless it is a number that digits::load takes at once.
  const char* short_number(const char* start, std::uint64_t& value) const {
    if (last_load_ == nullptr) return nullptr;
    const char* from = std::min(start, last_load_);
    const std::uint64_t bytes = digits::load(from) >> 8 * (start - from);
    const unsigned length = digits::count(bytes);
    if (length == 0 || (start + length != end_ && !is_blank(start[length]))) return nullptr;
    value = digits::value(bytes, length);
    return start + length;
  }
  [[nodiscard]] const char* after_digits(const char* start) const;
  void take(const char* start, const char* stop) {
    last_start_ = start;
    last_stop_ = next_ = stop;
  }
  std::uint64_t number_by_digit(std::string_view what);
  std::uint64_t unusual_number(std::string_view what);
  void reject_last(std::string_view what);

  Context& context_;
  const char* next_;
  const char* end_;
  // The last place from which digits::load stays within the text, if there is one.
  const char* last_load_;
  // Not a view: copying one whole just after its halves were stored stalls the processor.
  const char* last_start_ = nullptr;
  const char* last_stop_ = nullptr;
};

}  // namespace rf

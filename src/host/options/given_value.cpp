#include "host/options/given_value.h"

#include <cctype>
#include <charconv>
#include <cmath>
#include <string>
#include <type_traits>

#include "formats/registry.h"
#include "formats/text/real_chars.h"
#include "order/registry.h"

namespace rf {
namespace {

// Below this, a double holds every whole number.
constexpr double kLargestExact = 0x1p53;

// Removes a number from the front of `text`.
template <class Number>
std::optional<Number> take_number(std::string_view& text) {
  Number value{};
  std::from_chars_result result{};
  if constexpr (std::is_integral_v<Number>) {
    result = std::from_chars(text.data(), text.data() + text.size(), value);
  } else {
    result = real_from_chars(text.data(), text.data() + text.size(), value);
  }
  if (result.ec != std::errc()) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(result.ptr - text.data()));
  return value;
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  std::optional<double> bytes = take_number<double>(text);
  if (!bytes) return std::nullopt;
  std::string unit;
  for (const char letter : text) unit += static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  if (const std::size_t power = std::string_view("KMGT").find(unit[0]); power != std::string_view::npos) {
    *bytes = std::ldexp(*bytes, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.substr(1) == "IB" ? 2 : 1);
  }
  if ((!unit.empty() && unit != "B") || !(*bytes >= 0 && *bytes < kLargestExact)) return std::nullopt;
  return static_cast<std::uint64_t>(*bytes);
}

}  // namespace

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::string_view rest = text;
  if (const auto whole = take_number<std::uint64_t>(rest); whole && rest.empty()) return whole;
  const std::optional<double> real = take_number<double>(text);
  if (!real || !text.empty() || !(*real >= 0 && *real < kLargestExact) || *real != std::floor(*real)) {
    return std::nullopt;
  }
  return static_cast<std::uint64_t>(*real);
}

std::uint64_t GivenValue::count(std::uint64_t least, std::uint64_t most) const {
  const std::optional<std::uint64_t> count = parse_count(text_);
  if (!count || *count < least || *count > most)
    expect(Message().append("a whole number from ", least, " to ", most).view());
  return *count;
}

std::uint64_t GivenValue::bytes() const {
  const std::optional<std::uint64_t> size = parse_size(text_);
  if (!size) expect("a size such as 8M or 1.5G");
  return *size;
}

double GivenValue::share() const {
  std::string_view rest = text_;
  const double share = take_number<double>(rest).value_or(-1) / (rest == "%" ? 100 : 1);
  if ((!rest.empty() && rest != "%") || !(share >= 0 && share < 1))
    expect("a share below 100%, such as 3% or 0.03");
  return share;
}

const Format* GivenValue::format() const {
  // This ignores case.
  if (const Format* found = find_format(text_)) return found;
  return among(all_formats(), [](const Format* one) { return one->name; });
}

const Method* GivenValue::method() const {
  // This also knows "none", which is not listed.
  if (const Method* found = find_method(text_)) return found;
  return &among(all_methods(), [](const Method& one) { return one.name; });
}

void GivenValue::expect(std::string_view wanted) const {
  refuse(option_, " cannot be '", text_, "'; give ", wanted);
}

}  // namespace rf

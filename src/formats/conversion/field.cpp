#include "formats/conversion/field.h"

#include <array>
#include <cmath>

#include "formats/text/byte_order.h"
#include "formats/text/text.h"

namespace rf {

std::optional<NumberType> NumberType::named(std::string_view name) {
  for (const Kind kind : {Kind::signed_integer, Kind::unsigned_integer, Kind::real}) {
    for (const std::uint8_t bytes : std::array<std::uint8_t, 4>{1, 2, 4, 8}) {
      if (const NumberType type{kind, bytes}; type.name().view() == name) return type;
    }
  }
  return std::nullopt;
}

FixedText<7> NumberType::name() const {
  constexpr std::array<std::string_view, 3> kStems{"Int", "UInt", "Float"};
  return FixedText<7>().append(kStems[raw(kind)], 8 * bytes);
}

std::optional<Value> NumberType::parse(std::string_view text) const {
  if (std::uint64_t natural = 0; kind == Kind::unsigned_integer && parse_unsigned(text, natural)) {
    return Value{natural};
  }
  if (std::int64_t whole = 0; kind == Kind::signed_integer && parse_signed(text, whole)) {
    return static_cast<Value>(whole);
  }
  double real = 0;
  if (!parse_real(text, real)) return std::nullopt;
  if (kind == Kind::real) return real_value(real);
  constexpr double kLargestExact = 0x1p53;
  const double least = kind == Kind::signed_integer ? -kLargestExact : 0;
  if (real != std::trunc(real) || real < least || real > kLargestExact) return std::nullopt;
  return static_cast<Value>(static_cast<std::int64_t>(real));
}

Value NumberType::widen(std::uint64_t bits) const {
  if (kind == Kind::real) return real_value(real_from(bits, bytes));
  return kind == Kind::signed_integer ? static_cast<Value>(signed_from(bits, bytes)) : Value{bits};
}

void NumberType::write(Output& output, Value value) const {
  if (kind == Kind::real) return output.write_real(std::bit_cast<double>(raw(value)));
  if (kind == Kind::signed_integer) return output.write_signed(static_cast<std::int64_t>(value));
  output.write_number(raw(value));
}

}  // namespace rf

#include "host/netcdf4/hdf5/value_types.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace rf::netcdf4 {
namespace {

struct NumberType {
  ValueType type;
  hid_t little_endian;
  hid_t big_endian;
  // The bits of netCDF's default.
  std::uint64_t fill;
};

// The identifiers are new each time that the library is opened.
std::array<NumberType, 10> number_types() {
  return {{{ValueType::int32, H5T_STD_I32LE, H5T_STD_I32BE, 0x8000'0001},
           {ValueType::real64, H5T_IEEE_F64LE, H5T_IEEE_F64BE, 0x479E'0000'0000'0000},
           {ValueType::int64, H5T_STD_I64LE, H5T_STD_I64BE, 0x8000'0000'0000'0002},
           {ValueType::real32, H5T_IEEE_F32LE, H5T_IEEE_F32BE, 0x7CF0'0000},
           {ValueType::int8, H5T_STD_I8LE, H5T_STD_I8BE, 0x81},
           {ValueType::int16, H5T_STD_I16LE, H5T_STD_I16BE, 0x8001},
           {ValueType::uint8, H5T_STD_U8LE, H5T_STD_U8BE, 0xFF},
           {ValueType::uint16, H5T_STD_U16LE, H5T_STD_U16BE, 0xFFFF},
           {ValueType::uint32, H5T_STD_U32LE, H5T_STD_U32BE, 0xFFFF'FFFF},
           {ValueType::uint64, H5T_STD_U64LE, H5T_STD_U64BE, 0xFFFF'FFFF'FFFF'FFFE}}};
}

NumberType number_type(ValueType type) {
  const auto types = number_types();
  return *std::ranges::find(types, type, &NumberType::type);
}

template <class Value, class Swap>
void swap_each(std::span<char> values, Swap swap) {
  for (std::size_t at = 0; at + sizeof(Value) <= values.size(); at += sizeof(Value)) {
    Value value = 0;
    std::memcpy(&value, &values[at], sizeof(Value));
    value = swap(value);
    std::memcpy(&values[at], &value, sizeof(Value));
  }
}

}  // namespace

std::optional<ValueType> value_type_of(hid_t type) {
  if (H5Tget_class(type) == H5T_STRING && H5Tget_size(type) == 1) return ValueType::text;
  for (const NumberType& number : number_types()) {
    if (H5Tequal(type, number.little_endian) > 0 || H5Tequal(type, number.big_endian) > 0) return number.type;
  }
  return std::nullopt;
}

hid_t hdf5_type_of(ValueType type, H5T_order_t order) {
  const NumberType number = number_type(type);
  return order == H5T_ORDER_BE ? number.big_endian : number.little_endian;
}

void swap_unless_big_endian(hid_t type, std::span<char> values) {
  if (H5Tget_order(type) != H5T_ORDER_LE) return;
  const std::size_t width = H5Tget_size(type);
  if (width == 2) swap_each<std::uint16_t>(values, [](auto value) { return __builtin_bswap16(value); });
  if (width == 4) swap_each<std::uint32_t>(values, [](auto value) { return __builtin_bswap32(value); });
  if (width == 8) swap_each<std::uint64_t>(values, [](auto value) { return __builtin_bswap64(value); });
}

std::string fill_value_of(const Variable& variable) {
  const std::size_t width = width_of(variable.type);
  const auto own = std::ranges::find(variable.attributes, "_FillValue", &Attribute::name);
  if (own != variable.attributes.end() && own->values.size() == width) return own->values;
  const std::uint64_t bits = variable.type == ValueType::text ? 0 : number_type(variable.type).fill;
  std::string value;
  for (std::size_t left = width; left-- != 0;) value += static_cast<char>(bits >> 8 * left);
  return value;
}

}  // namespace rf::netcdf4

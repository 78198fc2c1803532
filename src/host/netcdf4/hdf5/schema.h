#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rf::netcdf4 {

// With the codes of the classic formats.
enum class ValueType : std::uint8_t {
  int8 = 1,
  text,
  int16,
  int32,
  real32,
  real64,
  uint8,
  uint16,
  uint32,
  int64,
  uint64
};

constexpr std::size_t width_of(ValueType type) {
  switch (type) {
    case ValueType::int8:
    case ValueType::text:
    case ValueType::uint8:
      return 1;
    case ValueType::int16:
    case ValueType::uint16:
      return 2;
    case ValueType::int32:
    case ValueType::uint32:
    case ValueType::real32:
      return 4;
    default:
      return 8;
  }
}

struct Attribute {
  std::string name;
  ValueType type = ValueType::text;
  // Big-endian.
  std::string values;
};

struct Dimension {
  std::string name;
  std::uint64_t length = 0;
  // The number by which netCDF knows it, if the file says.
  std::optional<int> netcdf_id;
};

struct Variable {
  std::string name;
  // Its name in HDF5, which differs if a dimension has the same.
  std::string dataset;
  ValueType type = ValueType::text;
  // Indices into the schema's.
  std::vector<std::size_t> dimensions;
  std::vector<Attribute> attributes;
};

// All of a netCDF file but the values of its variables.
struct Schema {
  std::deque<Dimension> dimensions;
  std::optional<std::size_t> record_dimension;
  std::vector<Attribute> attributes;
  std::deque<Variable> variables;

  [[nodiscard]] bool has_records(const Variable& variable) const {
    return !variable.dimensions.empty() && variable.dimensions.front() == record_dimension;
  }
};

}  // namespace rf::netcdf4

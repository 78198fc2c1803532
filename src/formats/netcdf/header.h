#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "formats/engine/input.h"

// The header of a netCDF file in one of the classic formats: CDF-1, CDF-2 with its 64-bit offsets, and CDF-5.
// All their numbers are big-endian.
namespace rf::netcdf {

enum class Version : std::uint8_t { classic = 1, wide_offsets = 2, wide_data = 5 };

// Empty if the file starts otherwise.
std::optional<Version> version_of(std::string_view head);
constexpr std::size_t count_bytes(Version version) { return version == Version::wide_data ? 8 : 4; }
constexpr std::size_t offset_bytes(Version version) { return version == Version::classic ? 4 : 8; }

// Those after `float64` came with CDF-5.
enum class Type : std::uint8_t {
  int8 = 1,
  text,
  int16,
  int32,
  float32,
  float64,
  uint8,
  uint16,
  uint32,
  int64,
  uint64
};

std::size_t bytes_of(Type type);
constexpr bool is_real(Type type) { return type == Type::float32 || type == Type::float64; }
constexpr bool is_integer(Type type) { return type != Type::text && !is_real(type); }

enum class List : std::uint8_t { dimensions = 10, variables = 11, attributes = 12 };

// Names and values are padded to whole words.
constexpr std::uint64_t padded(std::uint64_t bytes) { return (bytes + 3) / 4 * 4; }

// A part of one of the header's pools.
struct Slice {
  Word start = 0;
  Word size = 0;
};

struct Dimension {
  Slice name;
  // 0 for the record dimension.
  std::uint64_t length = 0;
};

struct Variable {
  Slice name;
  // Without the record dimension.
  Slice dimensions;
  // The text of the first attribute that `Header` was asked to keep.
  Slice label;
  Type type = Type::text;
  bool has_records = false;
  // Of its data, or of its part of the first record, without padding.
  std::uint64_t begin = 0;
  std::uint64_t bytes = 0;
  // Where its entry in the header ends, which is with `begin`.
  std::uint64_t entry_end = 0;
};

// It holds the lists of dimensions and variables, but of the attributes only a label for each variable.
class Header {
 public:
  // Reads from the start of `input`. It refuses a header whose variables overlap.
  Header(Workspace& workspace, Input& input, std::span<const std::string_view> label_names);

  [[nodiscard]] Version version() const { return version_; }
  [[nodiscard]] std::span<const Dimension> dimensions() const { return dimensions_.first(dimension_count_); }
  // The data of the fixed ones lies in this order, and so does that of the others within a record.
  [[nodiscard]] std::span<const Variable> variables() const { return variables_.first(variable_count_); }
  [[nodiscard]] std::string_view text(Slice slice) const { return {texts_.data() + slice.start, slice.size}; }
  // Places in `dimensions`.
  [[nodiscard]] Words dimensions_of(const Variable& variable) const {
    return {axes_.data() + variable.dimensions.start, variable.dimensions.size};
  }
  // Null if there is none.
  [[nodiscard]] const Variable* find_variable(std::string_view name) const;

  [[nodiscard]] std::uint64_t record_count() const { return record_count_; }
  [[nodiscard]] std::uint64_t record_bytes() const { return record_bytes_; }
  // Where the first entry of a variable starts, which is just after their count.
  [[nodiscard]] std::uint64_t first_entry() const { return first_entry_; }
  // Where the fixed variables end, or the header if there are none.
  [[nodiscard]] std::uint64_t fixed_end() const { return fixed_end_; }
  // Where the last value of the file ends.
  [[nodiscard]] std::uint64_t data_end() const { return data_end_; }

 private:
  std::uint64_t read_number(std::size_t bytes);
  std::uint64_t read_count() { return read_number(count_bytes(version_)); }
  std::uint64_t read_list(List list);
  Type read_type();
  Slice keep_text(std::string_view text);
  std::string_view read_name();
  void read_dimensions();
  Slice read_attributes(std::span<const std::string_view> label_names);
  void read_variable(std::span<const std::string_view> label_names);
  std::uint64_t checked_product(std::uint64_t one, std::uint64_t other);
  void lay_out();

  Workspace& workspace_;
  // Only the constructor uses it.
  Input& input_;
  Version version_ = Version::classic;
  Buffer<Dimension> dimensions_;
  std::size_t dimension_count_ = 0;
  Buffer<Variable> variables_;
  std::size_t variable_count_ = 0;
  Buffer<char> texts_;
  Word text_bytes_ = 0;
  Buffer<Word> axes_;
  Word axis_count_ = 0;
  std::uint64_t record_count_ = 0;
  std::uint64_t record_bytes_ = 0;
  std::uint64_t first_entry_ = 0;
  std::uint64_t fixed_end_ = 0;
  std::uint64_t data_end_ = 0;
};

}  // namespace rf::netcdf

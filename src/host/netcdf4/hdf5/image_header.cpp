#include "host/netcdf4/hdf5/image_header.h"

#include <algorithm>
#include <limits>
#include <string>

#include "host/netcdf4/translator.h"

namespace rf::netcdf4 {
namespace {

enum class ListTag : std::uint8_t { absent = 0, dimensions = 10, variables = 11, attributes = 12 };

constexpr std::size_t kCodeBytes = 4;
constexpr std::size_t kCountBytes = 8;
constexpr std::uint64_t kLongestName = 256;
constexpr std::uint64_t kTooLarge = std::numeric_limits<std::uint64_t>::max();

// These saturate, since the lengths come from the file.
std::uint64_t sum(std::uint64_t a, std::uint64_t b) { return a > kTooLarge - b ? kTooLarge : a + b; }
std::uint64_t product(std::uint64_t a, std::uint64_t b) {
  return b != 0 && a > kTooLarge / b ? kTooLarge : a * b;
}
std::uint64_t padded(std::uint64_t bytes) { return sum(bytes, (4 - bytes % 4) % 4); }

std::string encode_number(std::uint64_t value, std::size_t width = kCountBytes) {
  std::string bytes;
  while (width-- != 0) bytes += static_cast<char>(value >> 8 * width);
  return bytes;
}

std::string encode_values(std::string_view values, std::size_t width = 1) {
  return encode_number(values.size() / width)
      .append(values)
      .append(static_cast<std::size_t>(padded(values.size()) - values.size()), '\0');
}

std::string encode_type(ValueType type) {
  return encode_number(static_cast<std::uint64_t>(type), kCodeBytes);
}

std::string encode_list_head(ListTag tag, std::size_t count) {
  return encode_number(static_cast<std::uint64_t>(count != 0 ? tag : ListTag::absent), kCodeBytes) +
         encode_number(count);
}

std::string encode_attributes(const std::vector<Attribute>& attributes) {
  std::string bytes = encode_list_head(ListTag::attributes, attributes.size());
  for (const Attribute& attribute : attributes) {
    bytes += encode_values(attribute.name) + encode_type(attribute.type);
    bytes += encode_values(attribute.values, width_of(attribute.type));
  }
  return bytes;
}

std::uint64_t record_count_of(const Schema& schema) {
  return schema.record_dimension ? schema.dimensions[*schema.record_dimension].length : 0;
}

// All that comes before the list of variables.
std::string encode_opening(const Schema& schema) {
  std::string bytes = std::string(kCdf5Signature) + encode_number(record_count_of(schema));
  bytes += encode_list_head(ListTag::dimensions, schema.dimensions.size());
  for (std::size_t at = 0; at < schema.dimensions.size(); ++at) {
    const Dimension& dimension = schema.dimensions[at];
    bytes +=
        encode_values(dimension.name) + encode_number(at == schema.record_dimension ? 0 : dimension.length);
  }
  return bytes + encode_attributes(schema.attributes);
}

// Of one record, if it has records.
std::uint64_t bytes_of(const Schema& schema, const Variable& variable) {
  std::uint64_t bytes = width_of(variable.type);
  for (const std::size_t dimension : variable.dimensions) {
    if (dimension != schema.record_dimension) bytes = product(bytes, schema.dimensions[dimension].length);
  }
  return bytes;
}

// All of its entry but the offset of its values, which comes last.
std::string encode_variable(const Schema& schema, const Variable& variable) {
  std::string bytes = encode_values(variable.name) + encode_number(variable.dimensions.size());
  for (const std::size_t dimension : variable.dimensions) bytes += encode_number(dimension);
  return bytes + encode_attributes(variable.attributes) + encode_type(variable.type) +
         encode_number(padded(bytes_of(schema, variable)));
}

std::uint64_t record_bytes_of(const Schema& schema) {
  const auto has_records = [&](const Variable& variable) { return schema.has_records(variable); };
  // The records of a lone variable are not padded.
  const bool is_padded = std::ranges::count_if(schema.variables, has_records) > 1;
  std::uint64_t total = 0;
  for (const Variable& variable : schema.variables) {
    const std::uint64_t bytes = has_records(variable) ? bytes_of(schema, variable) : 0;
    total = sum(total, is_padded ? padded(bytes) : bytes);
  }
  return total;
}

std::uint64_t end_of_values(const Schema& schema, const Variable& variable, std::uint64_t start,
                            std::uint64_t record_bytes) {
  const std::uint64_t records = schema.has_records(variable) ? record_count_of(schema) : 1;
  if (records == 0) return 0;
  return sum(sum(start, product(records - 1, record_bytes)), bytes_of(schema, variable));
}

class HeaderCursor {
 public:
  explicit HeaderCursor(const RandomAccessFile& image) : image_(image) {}

  std::string take(std::uint64_t count) {
    std::string bytes(static_cast<std::size_t>(count), '\0');
    image_.read(position_, bytes);
    position_ += count;
    return bytes;
  }
  bool take_if(std::string_view expected) { return take(expected.size()) == expected; }
  std::uint64_t take_number(std::size_t width = kCountBytes) {
    std::uint64_t value = 0;
    for (const char byte : take(width)) value = value << 8 | static_cast<unsigned char>(byte);
    return value;
  }

 private:
  const RandomAccessFile& image_;
  std::uint64_t position_ = 0;
};

// Reads ahead, with a cursor of its own.
std::optional<Variable> added_variable(HeaderCursor cursor, const Schema& schema) {
  const std::uint64_t name_bytes = cursor.take_number();
  if (name_bytes > kLongestName) return std::nullopt;
  const std::string name = cursor.take(padded(name_bytes)).substr(0, static_cast<std::size_t>(name_bytes));
  if (cursor.take_number() != 1) return std::nullopt;
  const std::uint64_t dimension = cursor.take_number();
  if (dimension >= schema.dimensions.size() || dimension == schema.record_dimension) return std::nullopt;
  if (!cursor.take_if(encode_attributes({}))) return std::nullopt;
  const auto type = static_cast<ValueType>(cursor.take_number(kCodeBytes));
  if (type != ValueType::int32 && type != ValueType::int64) return std::nullopt;
  return Variable{name, name, type, {static_cast<std::size_t>(dimension)}, {}};
}

}  // namespace

ImageLayout plan_layout(const Schema& schema) {
  std::uint64_t end = encode_opening(schema).size() + kCodeBytes + kCountBytes;
  for (const Variable& variable : schema.variables)
    end += encode_variable(schema, variable).size() + kCountBytes;
  ImageLayout layout{std::vector<std::uint64_t>(schema.variables.size()), record_bytes_of(schema)};
  for (const bool records : {false, true}) {
    if (records) layout.total_bytes = sum(end, product(record_count_of(schema), layout.record_bytes));
    for (std::size_t at = 0; at < schema.variables.size(); ++at) {
      if (schema.has_records(schema.variables[at]) != records) continue;
      layout.starts[at] = end;
      end = sum(end, padded(bytes_of(schema, schema.variables[at])));
    }
  }
  return layout;
}

void write_header(const Schema& schema, const ImageLayout& layout, RandomAccessFile& image) {
  image.append(encode_opening(schema) + encode_list_head(ListTag::variables, schema.variables.size()));
  for (std::size_t at = 0; at < schema.variables.size(); ++at)
    image.append(encode_variable(schema, schema.variables[at]) + encode_number(layout.starts[at]));
  image.resize(layout.total_bytes);
}

std::optional<ImageLayout> read_layout(const RandomAccessFile& image, Schema& schema) {
  HeaderCursor cursor(image);
  if (!cursor.take_if(encode_opening(schema))) return std::nullopt;
  cursor.take(kCodeBytes);
  const std::uint64_t count = cursor.take_number();
  if (count < schema.variables.size()) return std::nullopt;
  ImageLayout layout{{}, record_bytes_of(schema), image.size()};
  for (std::size_t at = 0; at < count; ++at) {
    if (at == schema.variables.size()) {
      std::optional<Variable> added = added_variable(cursor, schema);
      if (!added) return std::nullopt;
      schema.variables.push_back(std::move(*added));
    }
    const Variable& variable = schema.variables[at];
    if (!cursor.take_if(encode_variable(schema, variable))) return std::nullopt;
    layout.starts.push_back(cursor.take_number());
    if (end_of_values(schema, variable, layout.starts.back(), layout.record_bytes) > image.size())
      return std::nullopt;
  }
  return layout;
}

}  // namespace rf::netcdf4

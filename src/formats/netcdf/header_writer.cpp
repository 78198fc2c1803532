#include "formats/netcdf/header_writer.h"

#include <algorithm>

#include "formats/binary/arrays.h"
#include "formats/text/byte_order.h"

namespace rf::netcdf {
namespace {

constexpr std::string_view kNulls("\0\0\0", 3);

std::string_view padding_after(std::uint64_t bytes) {
  return kNulls.substr(0, low_word(padded(bytes) - bytes));
}

// Copies the input up to `offset`.
void copy_to(Workspace& workspace, Input& input, Output& output, std::uint64_t offset) {
  binary::copy_bytes(workspace, input, output, offset - input.offset(), "the netCDF header");
}

}  // namespace

void HeaderWriter::number(std::uint64_t value, std::size_t bytes) {
  write_integer(output_, value, bytes, true);
  bytes_ += bytes;
}

void HeaderWriter::counted_text(std::string_view text) {
  count(text.size());
  output_.write(text);
  output_.write(padding_after(text.size()));
  bytes_ += padded(text.size());
}

void HeaderWriter::begin() {
  number(integer_in("CDF", true) << 8 | raw(version_), 4);
  count(0);
}

void HeaderWriter::list(List list, std::uint64_t entries) {
  number(entries != 0 ? raw(list) : 0, 4);
  count(entries);
}

void HeaderWriter::dimension(std::string_view name, std::uint64_t length) {
  counted_text(name);
  count(length);
}

void HeaderWriter::text_attribute(std::string_view name, std::string_view value) {
  counted_text(name);
  number(raw(Type::text), 4);
  counted_text(value);
}

void HeaderWriter::attribute(std::string_view name, Type type, Word bits) {
  counted_text(name);
  number(raw(type), 4);
  count(1);
  number(bits, 4);
}

void HeaderWriter::begin_variable(std::string_view name, Words dimensions) {
  counted_text(name);
  count(dimensions.size());
  for (const Word dimension : dimensions) count(dimension);
}

void HeaderWriter::end_variable(Type type, std::uint64_t data_bytes, std::uint64_t begin) {
  number(raw(type), 4);
  count(version_ == Version::wide_data ? padded(data_bytes)
                                       : std::min<std::uint64_t>(padded(data_bytes), kNoWord));
  number(begin, offset_bytes(version_));
}

std::string_view padding_before_added(const Header& header) { return padding_after(header.fixed_end()); }
std::string_view padding_after_added(const Header& header) {
  return padding_after(padding_before_added(header).size());
}

void copy_header_adding(Workspace& workspace, Input& input, Output& output, const Header& header,
                        const AddedVariable& added) {
  const Version version = header.version();
  const std::uint64_t data_bytes = header.dimensions()[added.dimension].length * sizeof(Word);
  const auto write_entry = [&](Output& into, std::uint64_t begin) {
    HeaderWriter writer(into, version);
    writer.begin_variable(added.name, {&added.dimension, 1});
    writer.list(List::attributes, 0);
    writer.end_variable(Type::int32, data_bytes, begin);
    return writer.bytes();
  };
  Output nowhere;
  const std::uint64_t entry_bytes = write_entry(nowhere, 0);
  const std::uint64_t added_begin = padded(header.fixed_end()) + entry_bytes;
  const std::uint64_t inserted =
      padding_before_added(header).size() + data_bytes + padding_after_added(header).size();

  copy_to(workspace, input, output, header.first_entry() - count_bytes(version));
  write_integer(output, header.variables().size() + 1, count_bytes(version), true);
  copy_to(workspace, input, nowhere, header.first_entry());
  bool fits = version != Version::classic || added_begin <= kMaxCount;
  for (const Variable& variable : header.variables()) {
    const std::uint64_t begin = variable.begin + entry_bytes + (variable.has_records ? inserted : 0);
    copy_to(workspace, input, output, variable.entry_end - offset_bytes(version));
    write_integer(output, begin, offset_bytes(version), true);
    copy_to(workspace, input, nowhere, variable.entry_end);
    // Only the last variable of these formats may be larger.
    const bool is_too_large = !variable.has_records && std::max(variable.bytes, data_bytes) > kNoWord - 3;
    fits = fits && (version != Version::classic || begin <= kMaxCount) &&
           (version == Version::wide_data || !is_too_large);
  }
  write_entry(output, added_begin);
  if (fits) return;
  (void)workspace.fail(Code::bad_input, input.place().file, ": this kind of netCDF file has no room for ",
                       added.name, "; convert it with `nccopy -k cdf5` first");
}

void copy_header_to_compare(Workspace& workspace, Input& input, Output& output, const Header& header,
                            const Variable* omitted) {
  Output nowhere;
  copy_to(workspace, input, output, header.first_entry() - count_bytes(header.version()));
  copy_to(workspace, input, nowhere, header.first_entry());
  for (const Variable& variable : header.variables()) {
    copy_to(workspace, input, &variable != omitted ? output : nowhere,
            variable.entry_end - offset_bytes(header.version()));
    copy_to(workspace, input, nowhere, variable.entry_end);
  }
}

}  // namespace rf::netcdf

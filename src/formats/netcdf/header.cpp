#include "formats/netcdf/header.h"

#include <algorithm>
#include <array>

#include "formats/binary/arrays.h"
#include "formats/text/byte_order.h"

namespace rf::netcdf {
namespace {

constexpr std::string_view kHeader = "the netCDF header";
// The first two are the netCDF library's limits.
constexpr std::uint64_t kLongestName = 256;
constexpr std::uint64_t kMostAxes = 1024;
constexpr Word kMostPooled = Word{1} << 30;
// Sums of a few such sizes cannot overflow.
constexpr std::uint64_t kLargestSize = std::uint64_t{1} << 60;

}  // namespace

std::optional<Version> version_of(std::string_view head) {
  if (head.size() < 4 || !head.starts_with("CDF") || (head[3] != 1 && head[3] != 2 && head[3] != 5))
    return {};
  return static_cast<Version>(head[3]);
}

std::size_t bytes_of(Type type) {
  constexpr std::array<std::uint8_t, 12> kBytes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
  return kBytes[raw(type)];
}

Header::Header(Workspace& workspace, Input& input, std::span<const std::string_view> label_names)
    : workspace_(workspace), input_(input) {
  const std::optional<Version> version = version_of(input.take(4));
  if (!version) {
    (void)workspace.reject("this is not a netCDF file of a classic format, which starts with CDF");
    return;
  }
  version_ = *version;
  record_count_ = read_count();
  if (record_count_ == ~std::uint64_t{0} >> (64 - 8 * count_bytes(version_)))
    (void)workspace.reject("the file does not say how many time steps it has, so it is unfinished");
  read_dimensions();
  read_attributes({});
  std::uint64_t left = read_list(List::variables);
  first_entry_ = input.offset();
  for (; left != 0 && workspace.ok(); --left) read_variable(label_names);
  if (workspace.ok()) lay_out();
  if (!workspace.ok()) dimension_count_ = variable_count_ = 0;
}

const Variable* Header::find_variable(std::string_view name) const {
  const std::span<const Variable> all = variables();
  const auto found = std::ranges::find(all, name, [this](const Variable& one) { return text(one.name); });
  return found != all.end() ? &*found : nullptr;
}

std::uint64_t Header::read_number(std::size_t bytes) {
  return integer_in(binary::take_whole(workspace_, input_, bytes, kHeader), true);
}

std::uint64_t Header::read_list(List list) {
  const std::uint64_t tag = read_number(4);
  const std::uint64_t count = read_count();
  if (tag != raw(list) && (tag != 0 || count != 0))
    (void)workspace_.reject(kHeader, " is damaged: expected the tag ", unsigned{raw(list)}, ", found ", tag);
  return workspace_.ok() ? count : 0;
}

Type Header::read_type() {
  const std::uint64_t code = read_number(4);
  if (code != 0 && code <= raw(version_ == Version::wide_data ? Type::uint64 : Type::float64))
    return static_cast<Type>(code);
  (void)workspace_.reject(kHeader, " is damaged: there is no type ", code);
  return Type::text;
}

Slice Header::keep_text(std::string_view text) {
  if (text_bytes_ > kMostPooled) (void)workspace_.reject(kHeader, " has too many names");
  if (!workspace_.ok() || !texts_.grow(workspace_, text_bytes_ + text.size(), kHeader)) return {};
  std::ranges::copy(text, texts_.data() + text_bytes_);
  text_bytes_ += low_word(text.size());
  return {text_bytes_ - low_word(text.size()), low_word(text.size())};
}

std::string_view Header::read_name() {
  const std::uint64_t length = read_count();
  if (length == 0 || length > kLongestName) {
    (void)workspace_.reject(kHeader, " is damaged: it has a name of ", length, " bytes");
    return {};
  }
  return binary::take_whole(workspace_, input_, low_word(padded(length)), kHeader)
      .substr(0, low_word(length));
}

void Header::read_dimensions() {
  for (std::uint64_t left = read_list(List::dimensions); left != 0 && workspace_.ok(); --left) {
    const Slice name = keep_text(read_name());
    const std::uint64_t length = read_count();
    if (dimensions_.grow(workspace_, dimension_count_ + 1, kHeader))
      dimensions_[dimension_count_++] = {name, length};
  }
}

Slice Header::read_attributes(std::span<const std::string_view> label_names) {
  Slice label;
  Output nowhere;
  for (std::uint64_t left = read_list(List::attributes); left != 0 && workspace_.ok(); --left) {
    const bool is_label = std::ranges::count(label_names, read_name()) != 0;
    const Type type = read_type();
    const std::uint64_t bytes = checked_product(read_count(), bytes_of(type));
    if (!is_label || label.size != 0 || type != Type::text || bytes > kLongestName) {
      binary::copy_bytes(workspace_, input_, nowhere, padded(bytes), kHeader);
      continue;
    }
    const std::string_view value =
        binary::take_whole(workspace_, input_, low_word(padded(bytes)), kHeader).substr(0, low_word(bytes));
    label = keep_text(value.substr(0, value.find('\0')));
  }
  return label;
}

void Header::read_variable(std::span<const std::string_view> label_names) {
  Variable variable;
  variable.name = keep_text(read_name());
  variable.dimensions.start = axis_count_;
  std::uint64_t values = 1;
  const std::uint64_t rank = read_count();
  if (rank > kMostAxes || axis_count_ > kMostPooled)
    (void)workspace_.reject(kHeader, " is damaged: a variable has ", rank, " dimensions");
  for (std::uint64_t axis = 0; axis < rank && workspace_.ok(); ++axis) {
    const std::uint64_t dimension = read_count();
    const bool is_known = dimension < dimension_count_;
    if (is_known && dimensions_[low_word(dimension)].length == 0 && axis == 0) {
      variable.has_records = true;
    } else if (!is_known || dimensions_[low_word(dimension)].length == 0) {
      (void)workspace_.reject(kHeader, " is damaged: a variable cannot have dimension number ", dimension);
    } else if (axes_.grow(workspace_, axis_count_ + 1, kHeader)) {
      axes_[axis_count_++] = low_word(dimension);
      values = checked_product(values, dimensions_[low_word(dimension)].length);
    }
  }
  variable.dimensions.size = axis_count_ - variable.dimensions.start;
  variable.label = read_attributes(label_names);
  variable.type = read_type();
  variable.bytes = checked_product(values, bytes_of(variable.type));
  // The stated size follows from the rest, and may have too few bits.
  read_count();
  variable.begin = checked_product(read_number(offset_bytes(version_)), 1);
  variable.entry_end = input_.offset();
  if (variables_.grow(workspace_, variable_count_ + 1, kHeader)) variables_[variable_count_++] = variable;
}

std::uint64_t Header::checked_product(std::uint64_t one, std::uint64_t other) {
  if (other == 0 || one <= kLargestSize / other) return one * other;
  (void)workspace_.reject(kHeader, " is damaged: its counts exceed the size of any file");
  return 0;
}

void Header::lay_out() {
  std::uint64_t end = input_.offset();
  std::uint64_t first_record = 0;
  std::size_t record_variables = 0;
  for (const bool of_records : {false, true}) {
    for (const Variable& variable : variables()) {
      if (variable.has_records != of_records) continue;
      if (variable.begin < end) (void)workspace_.reject(kHeader, " is damaged: its variables overlap");
      end = variable.begin + variable.bytes;
      if (!of_records) continue;
      if (record_variables++ == 0) first_record = variable.begin;
      record_bytes_ += padded(variable.bytes);
    }
    if (!of_records) fixed_end_ = end;
  }
  // A lone variable has no padding between its records.
  if (record_variables == 1) record_bytes_ = end - first_record;
  if (record_variables == 0) record_count_ = 0;
  if (record_count_ > 1 && end - first_record > record_bytes_)
    (void)workspace_.reject(kHeader, " is damaged: its time steps overlap");
  data_end_ = record_count_ == 0 ? fixed_end_ : end + checked_product(record_count_ - 1, record_bytes_);
}

}  // namespace rf::netcdf

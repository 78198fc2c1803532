#include "formats/vtu/schema.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "formats/text/text.h"
#include "formats/vtk/cell_types.h"
#include "formats/vtu/compressors.h"

namespace rf::vtu {
namespace {

// The arrays of <Cells>, in the order of Role.
constexpr std::array<std::string_view, 9> kCellArrays{
    "connectivity",      "offsets",           "types",        "faces",
    "faceoffsets",       "face_connectivity", "face_offsets", "polyhedron_to_faces",
    "polyhedron_offsets"};

}  // namespace

std::uint64_t Schema::number(const Tag& tag, std::string_view name, std::uint64_t limit) {
  const std::string_view text = tag.attribute(name).value_or("");
  std::uint64_t value = 0;
  if (!parse_unsigned(text, value)) {
    (void)workspace_.reject("<", tag.name, "> needs a number as ", name, ", found ", excerpt(text).view());
  } else if (value > limit) {
    (void)workspace_.reject(name, " is ", value, "; the limit is ", limit);
  }
  return value;
}

Status Schema::start_element(const Tag& tag) {
  if (tag.name == "Piece") {
    if (std::exchange(has_piece_, true)) {
      return workspace_.reject(
          "a second <Piece>: each piece numbers its own points, so they have no common "
          "order; merge the pieces, or save each in a file of its own");
    }
    document_.point_count = number(tag, "NumberOfPoints", kMaxCount);
    document_.cell_count = number(tag, "NumberOfCells", kMaxCount);
  } else if (tag.name == "AppendedData") {
    const std::string_view encoding = tag.attribute("encoding").value_or("");
    document_.appended_as_base64 = encoding == "base64";
    if (encoding != "base64" && encoding != "raw")
      return workspace_.reject("unknown encoding ", excerpt(encoding).view());
  }
  return workspace_.status();
}

Status Schema::start_file(const Tag& tag) {
  if (tag.name != "VTKFile") return workspace_.reject("expected <VTKFile>, found ", excerpt(tag.text).view());
  const std::string_view type = tag.attribute("type").value_or("");
  if (type != "UnstructuredGrid") {
    return workspace_.reject("the file is of type ", excerpt(type).view(),
                             "; only an UnstructuredGrid can be renumbered");
  }
  const std::string_view order = tag.attribute("byte_order").value_or("LittleEndian");
  if (order != "LittleEndian" && order != "BigEndian")
    return workspace_.reject("unknown byte_order ", excerpt(order).view());
  const std::string_view header = tag.attribute("header_type").value_or("UInt32");
  if (header != "UInt32" && header != "UInt64")
    return workspace_.reject("unknown header_type ", excerpt(header).view());
  document_.framing = {.big_endian = order == "BigEndian", .header_width = header == "UInt64" ? 8U : 4U};
  const std::string_view named = tag.attribute("compressor").value_or("");
  for (const Compressor* compressor : {&kZlib, &kLz4, &kLzma}) {
    if (named == compressor->class_name) document_.framing.compressor = compressor;
  }
  if (!named.empty() && document_.framing.compressor == nullptr) foreign_compressor_ = excerpt(named);
  return workspace_.status();
}

Status Schema::find_role(const Tag& tag, std::string_view parent, Array& array) {
  if (parent == "Points") {
    array.role = Role::points;
  } else if (parent == "Cells") {
    const auto* found = std::ranges::find(kCellArrays, tag.attribute("Name").value_or(""));
    if (found == kCellArrays.end())
      return reject(workspace_, array, "in <Cells> is unknown, and may hold ids");
    array.role = static_cast<Role>(raw(Role::connectivity) + (found - kCellArrays.begin()));
  } else if (parent == "PointData" || parent == "CellData") {
    array.role = parent == "PointData" ? Role::point_data : Role::cell_data;
  } else if (parent != "FieldData") {
    return reject(workspace_, array, "stands in the unknown element <", parent, ">, and may hold ids");
  }
  if (array.role < Role::point_data && document_.find(array.role) != nullptr) {
    return reject(workspace_, array, "is given twice; a mesh that changes with time is not supported");
  }
  return workspace_.status();
}

Status Schema::start_array(const Tag& tag, std::string_view parent, const Place& place, bool after_appended) {
  if (document_.array_count == Document::kMostArrays) {
    return workspace_.reject("more arrays than the limit of ", Document::kMostArrays);
  }
  if (!document_.slots.grow(workspace_, document_.array_count + 1, "the list of arrays"))
    return workspace_.status();
  Array& array = document_.slots[document_.array_count];
  array.name = excerpt(tag.attribute("Name").value_or(parent));
  array.may_hold_regions = vtk::names_regions(tag.attribute("Name").value_or(""));
  array.place = place;
  array.big_endian = document_.framing.big_endian;
  RF_TRY(find_role(tag, parent, array));
  ++document_.array_count;

  const std::string_view type_name = tag.attribute("type").value_or("");
  const std::optional<NumberType> type = NumberType::named(type_name);
  if (type && (type->is_integer() || type->bytes >= sizeof(float))) {
    // The kinds of number come first, and alike, in both enumerations.
    array.kind = static_cast<Kind>(type->kind);
    array.width = type->bytes;
  } else if (type_name == "String" || type_name == "Bit") {
    array.kind = type_name == "Bit" ? Kind::bit : Kind::string;
  } else {
    return reject(workspace_, array, "has the unknown type ", excerpt(type_name).view());
  }
  if (!tag.attribute("NumberOfComponents").value_or("").empty()) {
    array.components = std::max<std::uint64_t>(1, number(tag, "NumberOfComponents", kMaxCount));
  }
  // Without a format, VTK goes by whether there is an offset.
  const std::string_view format = tag.attribute("format").value_or(tag.attribute("offset") ? "appended" : "");
  if (format.empty() || same_letters(format, "ascii")) return workspace_.status();
  if (format != "binary" && format != "appended")
    return reject(workspace_, array, "has the unknown format ", excerpt(format).view());
  if (!foreign_compressor_.view().empty()) {
    return reject(workspace_, array, "is compressed by ", foreign_compressor_.view(),
                  "; save the file with zlib, LZ4, LZMA or no compression");
  }
  array.encoding = format == "binary" ? Encoding::base64 : Encoding::appended;
  if (array.encoding == Encoding::base64) return workspace_.status();
  if (after_appended) return reject(workspace_, array, "comes after <AppendedData>");
  array.offset = number(tag, "offset", ~std::uint64_t{0});
  return workspace_.status();
}

}  // namespace rf::vtu

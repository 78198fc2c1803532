#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "formats/conversion/field.h"
#include "formats/format.h"
#include "formats/text/place.h"
#include "stream/byte_spool.h"

namespace rf::vtu {

// What an array means. The roles before `point_data` occur once at most.
enum class Role : std::uint8_t {
  points,
  connectivity,
  offsets,
  types,
  faces,
  face_ends,
  // Since VTK 9.4, polyhedra point into a list of faces.
  listed_faces,
  listed_face_ends,
  polyhedra,
  polyhedron_ends,
  point_data,
  cell_data,
  field_data,
};

enum class Encoding : std::uint8_t { ascii, base64, appended };
enum class Kind : std::uint8_t { signed_integer, unsigned_integer, real, string, bit };

struct Compressor;

// How binary arrays are stored throughout a file.
struct Framing {
  bool big_endian = false;
  const Compressor* compressor = nullptr;
  unsigned header_width = 4;
};

struct Array {
  [[nodiscard]] bool is_text() const { return encoding == Encoding::ascii; }
  [[nodiscard]] bool holds_integers() const {
    return kind == Kind::signed_integer || kind == Kind::unsigned_integer;
  }
  [[nodiscard]] std::uint64_t value_count() const { return is_text() ? words : values.size / width; }

  // For messages.
  FixedText<48> name;
  bool may_hold_regions = false;
  // Where the array's tag stands.
  Place place;
  Role role = Role::field_data;
  Encoding encoding = Encoding::ascii;
  Kind kind = Kind::real;
  unsigned width = 1;
  bool big_endian = false;
  std::uint64_t components = 1;
  // Decoded. In text, a space follows each value.
  Bytes values;
  // Of integers that have been rewritten.
  std::int64_t least = 0;
  std::int64_t greatest = 0;

  // Text only: the number of values, and the layout of the first line, which all lines get.
  std::uint64_t words = 0;
  std::uint64_t words_per_line = 0;
  FixedText<39> line_break;

  // Binary only.
  std::uint64_t offset = 0;
  std::uint64_t block_size = 0;
  Bytes header;
};

// What has been cut out of the XML.
enum class Hole : Word { data, offset, least, greatest, appended_data };

// A file taken apart into its arrays and the XML around them.
struct Document {
  static constexpr std::size_t kMostArrays = 10000;

  std::span<Array> arrays() { return slots.first(array_count); }
  // Null if the file has none.
  Array* find(Role role) {
    const auto found = std::ranges::find(arrays(), role, &Array::role);
    return found != arrays().end() ? &*found : nullptr;
  }

  Framing framing;
  bool appended_as_base64 = false;
  std::uint64_t point_count = 0;
  std::uint64_t cell_count = 0;
  Buffer<Array> slots;
  std::size_t array_count = 0;
  // For a conversion, the whole name of each array in turn, and a zero after it.
  Bytes names;
  Bytes xml;
  // For each hole, its position in `xml` (two words), its kind and its array.
  Spool holes;
};

// Rejects the file at the array's tag, once the input has been closed.
template <class... Parts>
Status reject(Workspace& workspace, const Array& array, const Parts&... parts) {
  const PlaceOverride at_tag(workspace, array.place);
  return workspace.reject("array ", array.name.view(), " ", parts...);
}

// The indices of the appended arrays, by offset.
Buffer<Word> appended_order(Workspace& workspace, Document& document);

Status read_document(Walk& walk, Document& document);
// Null if no array holds them.
const Array* find_regions(Document& document);
// The Name of an array, from the text of that attribute.
Field::Name unescaped(std::string_view attribute);
// Hands the point, cell and field data of a checked document to `extras`.
void report_fields(Workspace& workspace, Document& document, Extras& extras);
// Reports the ids and moves the values. For a comparison, it writes what moves as records instead.
Status renumber_document(Walk& walk, Document& document);
Status write_document(Walk& walk, Document& document);

}  // namespace rf::vtu

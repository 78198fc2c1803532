// Takes a file apart into a Document.

#include <array>

#include "formats/text.h"
#include "formats/text_parts.h"
#include "formats/vtu/binary.h"
#include "formats/vtu/tag.h"
#include "formats/vtu/values.h"

namespace rf::vtu {
namespace {

struct Type {
  std::string_view name;
  Kind kind;
  unsigned width;
};

constexpr std::array<Type, 12> kTypes{{{"Int8", Kind::signed_integer, 1},
                                       {"UInt8", Kind::unsigned_integer, 1},
                                       {"Int16", Kind::signed_integer, 2},
                                       {"UInt16", Kind::unsigned_integer, 2},
                                       {"Int32", Kind::signed_integer, 4},
                                       {"UInt32", Kind::unsigned_integer, 4},
                                       {"Int64", Kind::signed_integer, 8},
                                       {"UInt64", Kind::unsigned_integer, 8},
                                       {"Float32", Kind::real, 4},
                                       {"Float64", Kind::real, 8},
                                       {"String", Kind::string, 1},
                                       {"Bit", Kind::bit, 1}}};

// The arrays of <Cells>, in the order of Role.
constexpr std::array<std::string_view, 9> kCellArrays{
    "connectivity",      "offsets",           "types",        "faces",
    "faceoffsets",       "face_connectivity", "face_offsets", "polyhedron_to_faces",
    "polyhedron_offsets"};

constexpr std::size_t kDeepest = 16;
constexpr std::size_t kChunk = 256;

// Whether renumbering changes the values themselves, and so their stated range.
bool is_recomputed(Role role) {
  return role == Role::connectivity || role == Role::offsets || role == Role::faces ||
         role == Role::face_ends || role == Role::listed_faces || role == Role::polyhedron_ends;
}

class Parser {
 public:
  Parser(Walk& walk, Document& document)
      : workspace_(walk.workspace),
        input_(walk.workspace, walk.files, walk.path),
        document_(document),
        xml_(walk.workspace),
        holes_(walk.workspace) {}

  Status run() {
    while (copy_blanks()) RF_TRY(input_.peek(1) == "<" ? read_tag() : read_text());
    if (depth_ != 0) return workspace_.reject("the file ends inside <", parent(), ">");
    if (!has_piece_) return workspace_.reject("the file has no <Piece> of an unstructured grid");
    for (const Array& array : document_.arrays()) {
      if (array.encoding == Encoding::appended && !has_appended_) {
        return reject(workspace_, array, "is appended, but there is no <AppendedData>");
      }
    }
    document_.xml = xml_.finish();
    document_.holes = holes_.finish();
    return workspace_.status();
  }

 private:
  [[nodiscard]] std::string_view parent() const { return depth_ != 0 ? open_[depth_ - 1].view() : ""; }
  [[nodiscard]] bool in_array() const { return parent() == "DataArray" || parent() == "Array"; }

  void copy(std::string_view text) {
    xml_.write(text);
    input_.skip_text(text.size());
  }
  // False at the end of the file.
  bool copy_blanks() {
    for (std::string_view next; !(next = input_.peek(1)).empty(); copy(next)) {
      if (!is_blank(next[0])) return true;
    }
    return false;
  }
  void add_hole(Hole hole) {
    holes_.push64(xml_.size());
    holes_.push(raw(hole));
    holes_.push(low_word(document_.array_count - 1));
  }
  std::uint64_t number(const Tag& tag, std::string_view name, std::uint64_t limit) {
    const std::string_view text = tag.attribute(name).value_or("");
    std::uint64_t value = 0;
    if (!parse_unsigned(text, value)) {
      (void)workspace_.reject("<", tag.name, "> needs a number as ", name, ", found ", excerpt(text).view());
    } else if (value > limit) {
      (void)workspace_.reject(name, " is ", value, "; the limit is ", limit);
    }
    return value;
  }

  Status read_tag() {
    Tag tag;
    RF_TRY(peek_tag(workspace_, input_, tag));
    const bool is_array = tag.opens && (tag.name == "DataArray" || tag.name == "Array");
    const bool is_appended = tag.opens && !tag.closes && tag.name == "AppendedData";
    if (tag.text.starts_with("<![") && in_array())
      return workspace_.reject("CDATA in an array is not supported");
    if (tag.opens) RF_TRY(is_array ? start_array(tag) : start_element(tag));
    if (tag.opens && !tag.closes) {
      if (depth_ == kDeepest) return workspace_.reject("elements nest deeper than the limit of ", kDeepest);
      (open_[depth_++] = {}).append(tag.name);
    } else if (tag.closes && !tag.opens) {
      if (depth_ == 0 || parent() != Name().append(tag.name).view()) {
        return workspace_.reject("unexpected ", excerpt(tag.text).view(), depth_ != 0 ? " inside " : "",
                                 parent());
      }
      --depth_;
    }
    is_array ? copy_array_tag(tag) : copy(tag.text);
    return is_appended ? read_appended() : workspace_.status();
  }

  Status start_element(const Tag& tag) {
    if (depth_ == 0) return start_file(tag);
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

  Status start_file(const Tag& tag) {
    if (tag.name != "VTKFile")
      return workspace_.reject("expected <VTKFile>, found ", excerpt(tag.text).view());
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
    const std::string_view compressor = tag.attribute("compressor").value_or("");
    document_.framing = {order == "BigEndian", !compressor.empty(), header == "UInt64" ? 8U : 4U};
    if (!compressor.empty() && compressor != "vtkZLibDataCompressor")
      foreign_compressor_ = excerpt(compressor);
    return workspace_.status();
  }

  Status find_role(const Tag& tag, Array& array) {
    if (parent() == "Points") {
      array.role = Role::points;
    } else if (parent() == "Cells") {
      const auto* found = std::ranges::find(kCellArrays, tag.attribute("Name").value_or(""));
      if (found == kCellArrays.end())
        return reject(workspace_, array, "in <Cells> is unknown, and may hold ids");
      array.role = static_cast<Role>(raw(Role::connectivity) + (found - kCellArrays.begin()));
    } else if (parent() == "PointData" || parent() == "CellData") {
      array.role = parent() == "PointData" ? Role::point_data : Role::cell_data;
    } else if (parent() != "FieldData") {
      return reject(workspace_, array, "stands in the unknown element <", parent(), ">, and may hold ids");
    }
    if (array.role < Role::point_data && document_.find(array.role) != nullptr) {
      return reject(workspace_, array, "is given twice; a mesh that changes with time is not supported");
    }
    return workspace_.status();
  }

  Status start_array(const Tag& tag) {
    if (document_.array_count == Document::kMostArrays) {
      return workspace_.reject("more arrays than the limit of ", Document::kMostArrays);
    }
    if (!document_.slots.grow(workspace_, document_.array_count + 1, "the list of arrays"))
      return workspace_.status();
    Array& array = document_.slots[document_.array_count];
    array.name = excerpt(tag.attribute("Name").value_or(parent()));
    array.place = input_.place();
    array.big_endian = document_.framing.big_endian;
    RF_TRY(find_role(tag, array));
    ++document_.array_count;
    has_data_ = false;

    const std::string_view type_name = tag.attribute("type").value_or("");
    const auto* type = std::ranges::find(kTypes, type_name, &Type::name);
    if (type == kTypes.end())
      return reject(workspace_, array, "has the unknown type ", excerpt(type_name).view());
    array.kind = type->kind;
    array.width = type->width;
    if (!tag.attribute("NumberOfComponents").value_or("").empty()) {
      array.components = std::max<std::uint64_t>(1, number(tag, "NumberOfComponents", kMaxCount));
    }
    const std::string_view format = tag.attribute("format").value_or("");
    if (format == "ascii") return workspace_.status();
    if (format != "binary" && format != "appended")
      return reject(workspace_, array, "has the unknown format ", excerpt(format).view());
    if (!foreign_compressor_.view().empty()) {
      return reject(workspace_, array, "is compressed by ", foreign_compressor_.view(),
                    "; save the file with zlib or no compression");
    }
    array.encoding = format == "binary" ? Encoding::base64 : Encoding::appended;
    if (array.encoding == Encoding::base64) return workspace_.status();
    if (has_appended_) return reject(workspace_, array, "comes after <AppendedData>");
    array.offset = number(tag, "offset", ~std::uint64_t{0});
    return workspace_.status();
  }

  void copy_array_tag(const Tag& tag) {
    const Array& array = document_.arrays().back();
    const char* copied = tag.text.data();
    tag.each_attribute([&](std::string_view key, std::string_view value) {
      const bool is_range =
          (key == "RangeMin" || key == "RangeMax") && !value.empty() && is_recomputed(array.role);
      if (!is_range && (key != "offset" || array.encoding != Encoding::appended)) return;
      xml_.write({copied, value.data()});
      copied = value.data() + value.size();
      const Hole bound = key == "RangeMin" ? Hole::least : Hole::greatest;
      add_hole(is_range ? bound : Hole::offset);
    });
    xml_.write({copied, tag.text.data() + tag.text.size()});
    input_.skip_text(tag.text.size());
  }

  Status read_text() {
    input_.skip_text(0);
    if (depth_ == 0)
      return workspace_.reject("expected an XML tag, found ", excerpt(input_.peek(kChunk)).view());
    Array* array = in_array() ? &document_.arrays().back() : nullptr;
    if (array == nullptr || array->role == Role::field_data) {
      const std::string_view text = input_.peek(kChunk);
      copy(before(text, '<'));
      return workspace_.status();
    }
    if (array->encoding == Encoding::appended || std::exchange(has_data_, true)) {
      return workspace_.reject("array ", array->name.view(), " has more text after its data");
    }
    add_hole(Hole::data);
    return array->is_text() ? read_words(*array)
                            : read_binary(workspace_, input_, document_.framing, true, *array);
  }

  // The blanks after the last value stay in the XML, unless there are very many.
  Status read_words(Array& array) {
    ByteWriter values(workspace_);
    for (std::string_view text; !(text = input_.peek(kChunk)).empty();) {
      std::size_t start = 0;
      while (start < text.size() && is_blank(text[start])) ++start;
      if (start < text.size() && text[start] == '<') break;
      const std::size_t line_end = text.substr(0, start).rfind('\n');
      if (line_end != std::string_view::npos && array.words_per_line == 0) {
        array.words_per_line = array.words;
        array.line_break.append(line_end != 0 && text[line_end - 1] == '\r' ? "\r" : "",
                                text.substr(line_end, start - line_end));
      }
      // A value that may run past the end of the chunk waits for the next.
      std::size_t end = start;
      if (start + kLongestValue < kChunk) {
        while (end < text.size() && !is_blank(text[end]) && text[end] != '<') ++end;
      }
      if (end - start > kLongestValue)
        return reject(workspace_, array, "holds a value of over ", kLongestValue, " characters");
      if (end != start) {
        values.write(text.substr(start, end - start));
        values.put(' ');
        ++array.words;
      }
      input_.skip_text(end);
    }
    array.values = values.finish();
    return workspace_.status();
  }

  Status read_appended() {
    if (std::exchange(has_appended_, true)) return workspace_.reject("a second <AppendedData>");
    if (!copy_blanks() || input_.peek(1) != "_") return workspace_.reject("appended data must start with _");
    copy("_");
    add_hole(Hole::appended_data);
    const std::uint64_t start = input_.offset();
    const bool base64 = document_.appended_as_base64;
    for (const Word index : appended_order(workspace_, document_)) {
      Array& array = document_.slots[index];
      while (base64 && input_.offset() - start < array.offset && !input_.at_end() &&
             is_blank(input_.peek(1)[0])) {
        input_.skip_text(1);
      }
      if (input_.offset() - start != array.offset) {
        return reject(workspace_, array, "has offset ", array.offset, ", but the data before it ends at ",
                      input_.offset() - start, "; were the file's line endings or blanks changed?");
      }
      RF_TRY(read_binary(workspace_, input_, document_.framing, base64, array));
    }
    if (copy_blanks() && input_.peek(2) != "</")
      return workspace_.reject("appended data goes on after the last array");
    return workspace_.status();
  }

  using Name = FixedText<31>;

  Workspace& workspace_;
  Input input_;
  Document& document_;
  ByteWriter xml_;
  Writer holes_;
  std::array<Name, kDeepest> open_{};
  std::size_t depth_ = 0;
  // Writers name their compressor even in a file of text, so it matters only once an array is binary.
  FixedText<48> foreign_compressor_;
  bool has_piece_ = false;
  bool has_appended_ = false;
  bool has_data_ = false;
};

}  // namespace

Buffer<Word> appended_order(Workspace& workspace, Document& document) {
  const std::span<const Array> arrays = document.arrays();
  const auto count =
      static_cast<std::size_t>(std::ranges::count(arrays, Encoding::appended, &Array::encoding));
  if (count == 0) return {};
  Buffer<Word> order(workspace, count, "the list of arrays");
  for (Word index = 0, at = 0; at < order.size(); ++index) {
    if (arrays[index].encoding == Encoding::appended) order[at++] = index;
  }
  std::ranges::sort(order, {}, [&](Word index) { return std::pair(arrays[index].offset, index); });
  return order;
}

Status read_document(Walk& walk, Document& document) { return Parser(walk, document).run(); }

}  // namespace rf::vtu

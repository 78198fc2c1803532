// Takes a file apart into a Document.

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "formats/conversion/extras.h"
#include "formats/text/text_parts.h"
#include "formats/vtu/binary.h"
#include "formats/vtu/schema.h"
#include "formats/vtu/tag.h"
#include "formats/vtu/values.h"

namespace rf::vtu {
namespace {

constexpr std::size_t kDeepest = 16;
constexpr std::size_t kChunk = 256;
constexpr std::string_view kCommentOpening = "<!--";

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
        schema_(walk.workspace, document),
        xml_(walk.workspace),
        holes_(walk.workspace),
        extras_(walk.ids.extras()),
        warns_(walk.purpose == Purpose::scan) {
    if (extras_ != nullptr) names_.emplace(workspace_);
  }

  Status run() {
    while (copy_blanks()) RF_TRY(input_.peek(1) == "<" ? read_tag() : read_text());
    if (depth_ != 0) return workspace_.reject("the file ends inside <", parent(), ">");
    if (!schema_.has_piece()) return workspace_.reject("the file has no <Piece> of an unstructured grid");
    for (const Array& array : document_.arrays()) {
      if (array.encoding == Encoding::appended && !has_appended_) {
        return reject(workspace_, array, "is appended, but there is no <AppendedData>");
      }
    }
    if (names_) document_.names = names_->finish();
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
      has_crlf_ = has_crlf_ || next[0] == '\r';
    }
    return false;
  }
  void add_hole(Hole hole) {
    holes_.push64(xml_.size());
    holes_.push(raw(hole));
    holes_.push(low_word(document_.array_count - 1));
  }
  // In pieces, so that it may be longer than a tag.
  Status copy_comment() {
    constexpr std::string_view kClosing = "-->";
    copy(kCommentOpening);
    for (std::string_view text; (text = input_.peek(kChunk)).size() >= kClosing.size();) {
      const std::size_t end = text.find(kClosing);
      copy(text.substr(
          0, end != std::string_view::npos ? end + kClosing.size() : text.size() - kClosing.size() + 1));
      if (end != std::string_view::npos) return workspace_.status();
    }
    return workspace_.reject("the file ends inside a comment");
  }
  Status read_tag() {
    if (input_.peek(kCommentOpening.size()) == kCommentOpening) return copy_comment();
    Tag tag;
    RF_TRY(peek_tag(workspace_, input_, tag));
    const bool is_array = tag.opens && (tag.name == "DataArray" || tag.name == "Array");
    const bool is_appended = tag.opens && !tag.closes && tag.name == "AppendedData";
    if (tag.text.starts_with("<![") && in_array())
      return workspace_.reject("CDATA in an array is not supported");
    if (is_array) {
      RF_TRY(schema_.start_array(tag, parent(), input_.place(), has_appended_));
      has_data_ = false;
      if (names_) keep_name(tag);
    } else if (tag.opens) {
      RF_TRY(depth_ == 0 ? schema_.start_file(tag) : schema_.start_element(tag));
    }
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

  void keep_name(const Tag& tag) {
    names_->write(before(unescaped(tag.attribute("Name").value_or("")).view(), '\0'));
    names_->put('\0');
    if (tag.attribute("ComponentName0")) extras_->leave("the names of components");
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
    return array->is_text() ? read_words(workspace_, input_, *array)
                            : read_binary(workspace_, input_, document_.framing, true, *array);
  }

  Status read_appended() {
    if (std::exchange(has_appended_, true)) return workspace_.reject("a second <AppendedData>");
    if (!copy_blanks() || input_.peek(1) != "_") return workspace_.reject("appended data must start with _");
    copy("_");
    add_hole(Hole::appended_data);
    const std::uint64_t start = input_.offset();
    const Array* previous = nullptr;
    for (const Word index : appended_order(workspace_, document_)) {
      Array& array = document_.slots[index];
      if (previous != nullptr && previous->offset == array.offset) {
        array.header = duplicate(previous->header);
        array.values = duplicate(previous->values);
        continue;
      }
      RF_TRY(reach(array, input_.offset() - start));
      RF_TRY(read_binary(workspace_, input_, document_.framing, document_.appended_as_base64, array));
      previous = &array;
    }
    RF_TRY(reach_closing_tag());
    if (unused_bytes_ != 0 && warns_) {
      workspace_.warn(input_.place().file, " has ", unused_bytes_,
                      " bytes of appended data that no array refers to; they are not carried over");
    }
    return workspace_.status();
  }

  Bytes duplicate(const Bytes& bytes) {
    ByteWriter copy(workspace_);
    for (ByteReader reader(workspace_, bytes); !reader.done();) copy.put(reader.get());
    return copy.finish();
  }

  void drop(std::string_view bytes) {
    unused_bytes_ += bytes.size() - static_cast<std::size_t>(std::ranges::count_if(bytes, is_blank));
    input_.skip_text(bytes.size());
  }

  // `passed` counts from the start of the appended data, as the array's offset does.
  Status reach(const Array& array, std::uint64_t passed) {
    if (passed > array.offset) {
      return reject(workspace_, array, "has offset ", array.offset, ", but the data before it ends at ",
                    passed, "; were the file's line endings or blanks changed?");
    }
    for (std::uint64_t left = array.offset - passed; left != 0;) {
      const std::string_view gap =
          input_.peek(static_cast<std::size_t>(std::min<std::uint64_t>(left, kChunk)));
      if (gap.empty())
        return reject(workspace_, array, "has offset ", array.offset, ", past the end of the file");
      left -= gap.size();
      drop(gap);
    }
    return workspace_.status();
  }

  Status reach_closing_tag() {
    constexpr std::string_view kClosing = "</AppendedData";
    const bool had_crlf = has_crlf_;
    if (!copy_blanks() || input_.peek(kClosing.size()) == kClosing) return workspace_.status();
    // Saving raw data as text lengthens it and spoils it, and only these spare bytes may show that.
    if (had_crlf && !document_.appended_as_base64) {
      return workspace_.reject(
          "appended data goes on after the last array; were the file's line endings changed?");
    }
    for (std::string_view text; !(text = input_.peek(kChunk)).empty() && !text.starts_with(kClosing);)
      drop(text.substr(0, text.find('<', 1)));
    // meshio looks for a line break before the closing tag.
    xml_.write("\n");
    return workspace_.status();
  }

  using Name = FixedText<31>;

  Workspace& workspace_;
  Input input_;
  Document& document_;
  Schema schema_;
  ByteWriter xml_;
  Writer holes_;
  Extras* extras_;
  bool warns_;
  // Bytes of appended data that no array refers to, blanks aside.
  std::uint64_t unused_bytes_ = 0;
  bool has_crlf_ = false;
  std::optional<ByteWriter> names_;
  std::array<Name, kDeepest> open_{};
  std::size_t depth_ = 0;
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

Status read_document(Walk& walk, Document& document) {
  RF_TRY(Parser(walk, document).run());
  return unpack(walk.workspace, document);
}

}  // namespace rf::vtu

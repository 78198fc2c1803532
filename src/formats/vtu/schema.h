#pragma once

#include <cstdint>
#include <string_view>

#include "formats/vtu/document.h"
#include "formats/vtu/tag.h"

namespace rf::vtu {

// Checks what the opening tags of a file say, and notes it in a Document.
class Schema {
 public:
  Schema(Workspace& workspace, Document& document) : workspace_(workspace), document_(document) {}

  // For the outermost tag.
  Status start_file(const Tag& tag);
  // Adds an array, as yet without values. `after_appended` says that <AppendedData> has passed.
  Status start_array(const Tag& tag, std::string_view parent, const Place& place, bool after_appended);
  // For any other tag.
  Status start_element(const Tag& tag);

  [[nodiscard]] bool has_piece() const { return has_piece_; }

 private:
  std::uint64_t number(const Tag& tag, std::string_view name, std::uint64_t limit);
  Status find_role(const Tag& tag, std::string_view parent, Array& array);

  Workspace& workspace_;
  Document& document_;
  // Writers name their compressor even in a file of text, so it matters only once an array is binary.
  FixedText<48> foreign_compressor_;
  bool has_piece_ = false;
};

}  // namespace rf::vtu

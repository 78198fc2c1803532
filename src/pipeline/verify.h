#pragma once

#include <cstdint>
#include <string_view>

#include "formats/format.h"

namespace rf {

// An empty path means that there is no such key.
struct VerifyRequest {
  NamedFile before;
  NamedFile after;
  std::string_view node_key_path;
  std::string_view element_key_path;
};

struct VerifyReport {
  std::uint64_t nodes = 0;
  std::uint64_t elements = 0;
  // False when the formats differ, so that only the meshes could be compared.
  bool whole_content = false;
  bool is_matrix = false;
  // A matrix whose rows, counted as nodes, and columns, counted as elements, have a key each.
  bool is_rectangular = false;
};

// Fails with Code::differs, and a message that says where, unless the two files mean the same.
Status verify(Workspace& workspace, Files& files, const VerifyRequest& request, VerifyReport& report);

}  // namespace rf

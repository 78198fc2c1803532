#include "formats/binary/arrays.h"

#include <algorithm>

namespace rf::binary {

std::string_view take_whole(Workspace& workspace, Input& input, std::size_t bytes, std::string_view what) {
  const std::string_view taken = input.take(bytes);
  if (taken.size() == bytes) return taken;
  (void)workspace.reject("the file is cut off, or a count is too large: it ends within ", what);
  return {};
}

void copy_bytes(Workspace& workspace, Input& input, Output& output, std::uint64_t bytes,
                std::string_view what) {
  if (!output.wanted() && bytes > 1) {
    input.skip_known_text(bytes - 1, 0);
    bytes = 1;
  }
  for (std::size_t count = 0; bytes != 0 && workspace.ok(); bytes -= count) {
    count = static_cast<std::size_t>(std::min<std::uint64_t>(bytes, workspace.frame_words()));
    output.write(take_whole(workspace, input, count, what));
  }
}

}  // namespace rf::binary

#include <array>

#include "formats/text/utf16.h"
#include "host/codecs/codings.h"

namespace rf {
namespace {

constexpr std::uint32_t kByteOrderMark = 0xFEFF;

bool is_high_surrogate(std::uint32_t unit) { return (unit & 0xFC00) == 0xD800; }
bool is_low_surrogate(std::uint32_t unit) { return (unit & 0xFC00) == 0xDC00; }

}  // namespace

void decode_utf16(Workspace& workspace, ByteSource& source, const ByteSink& sink) {
  const std::size_t low = utf16_order(source.peek(kSignatureBytes)) == std::endian::big ? 1 : 0;
  const auto unit_at = [low](std::string_view bytes, std::size_t at) -> std::uint32_t {
    if (at + 2 > bytes.size()) return 0;
    return static_cast<std::uint8_t>(bytes[at + low]) + 256U * static_cast<std::uint8_t>(bytes[at + 1 - low]);
  };
  if (unit_at(source.peek(), 0) == kByteOrderMark) source.skip(2);

  std::array<char, 1024> text{};
  std::size_t length = 0;
  for (std::uint64_t line = 1; !source.peek().empty();) {
    const std::string_view bytes = source.peek(kLongestCharacter);
    std::uint32_t code = unit_at(bytes, 0);
    const bool pair = is_high_surrogate(code) && is_low_surrogate(unit_at(bytes, 2));
    if (pair) {
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit_at(bytes, 2) & 0x3FF);
    } else if (code == 0 || is_high_surrogate(code) || is_low_surrogate(code)) {
      (void)workspace.fail(
          Code::bad_input, source.path(), ":", line, ": the file begins as UTF-16 text, but ",
          bytes.size() < 2 ? "ends within a character" : "holds something else here", "; save it as UTF-8");
      return;
    }
    source.skip(pair ? 4 : 2);
    if (code == '\n') ++line;
    length += store_utf8(code, text.data() + length);
    if (length + kLongestCharacter > text.size()) sink({text.data(), std::exchange(length, 0)});
  }
  sink({text.data(), length});
}

}  // namespace rf

#include <array>

#include "formats/text/utf16.h"
#include "host/codecs/codings.h"

namespace rf {
namespace {

constexpr std::uint32_t kByteOrderMark = 0xFEFF;
constexpr std::size_t kLongestCharacter = 4;

bool is_high_surrogate(std::uint32_t unit) { return (unit & 0xFC00) == 0xD800; }
bool is_low_surrogate(std::uint32_t unit) { return (unit & 0xFC00) == 0xDC00; }

// Returns how many bytes it stored.
std::size_t store_utf8(std::uint32_t code, char* into) {
  constexpr std::array<std::uint32_t, kLongestCharacter> kLead{0x00, 0xC0, 0xE0, 0xF0};
  std::size_t more = 0;
  for (const std::uint32_t limit : {0x80U, 0x800U, 0x10000U}) more += code >= limit ? 1 : 0;
  for (std::size_t at = more; at > 0; --at, code >>= 6) into[at] = static_cast<char>(0x80 | (code & 0x3F));
  into[0] = static_cast<char>(kLead[more] | code);
  return more + 1;
}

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

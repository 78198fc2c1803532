// Bytes changed at random seldom make a number at a limit or move a whole line, so half the mutations do.

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/hash.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer defines it.
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

namespace rf::fuzz {
namespace {

constexpr const char* kDigits = "0123456789";
constexpr std::array kBoundaryNumbers{"",
                                      "0",
                                      "-1",
                                      "255",
                                      "65536",
                                      "99999999",
                                      "2147483647",
                                      "2147483648",
                                      "4294967294",
                                      "4294967295",
                                      "4294967296",
                                      "1000000000000000000",
                                      "9223372036854775807",
                                      "9223372036854775808",
                                      "18446744073709551615",
                                      "1e308",
                                      "nan"};

void replace_number(std::string& text, Random& random) {
  const std::size_t inside = text.find_first_of(kDigits, random.below(low_word(text.size())));
  if (inside == std::string::npos) return;
  const std::size_t start = text.find_last_not_of(kDigits, inside) + 1;
  text.replace(start, text.find_first_not_of(kDigits, inside) - start,
               random.below(2) == 0 ? kBoundaryNumbers[random.below(kBoundaryNumbers.size())]
                                    : std::to_string(random.below(13)));
}

std::size_t some_line_start(const std::string& text, Random& random) {
  return text.rfind('\n', random.below(low_word(text.size() + 1))) + 1;
}

// Drops, repeats or moves one line.
void shift_line(std::string& text, Random& random) {
  const std::size_t start = some_line_start(text, random);
  const std::string line = text.substr(start, std::min(text.find('\n', start), text.size()) + 1 - start);
  const Word luck = random.below(3);
  if (luck != 0) text.erase(start, line.size());
  if (luck != 1) text.insert(some_line_start(text, random), line);
}

}  // namespace
}  // namespace rf::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer declares it.
extern "C" [[gnu::visibility("default")]] std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data,
                                                                              std::size_t size,
                                                                              std::size_t room,
                                                                              unsigned seed) {
  rf::Random random(seed);
  const rf::Word luck = random.below(6);
  if (size == 0 || luck >= 3) return LLVMFuzzerMutate(data, size, room);
  char* bytes = reinterpret_cast<char*>(data);
  std::string text(bytes, size);
  (luck == 0 ? rf::fuzz::shift_line : rf::fuzz::replace_number)(text, random);
  return text.copy(bytes, room);
}

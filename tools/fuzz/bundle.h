#pragma once

#include <span>
#include <string>
#include <string_view>

namespace rf::fuzz {

// One input holds a file with its companions and includes. Each is its name on a line and then its bytes,
// and they are parted by this.
inline constexpr std::string_view kFileBreak = "\n\f\f\n";

// Writes a bundle for each sample that scans, into the existing folder `directory`/TARGET.
void write_seeds(const std::string& directory, std::span<char* const> samples);

}  // namespace rf::fuzz

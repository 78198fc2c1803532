#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

#include "host/os/os.h"

namespace rf {

inline bool is_regular(const std::optional<os::FileFacts>& facts) {
  return facts && facts->kind == os::FileKind::regular;
}

// Whether `path` is a standard stream, device, pipe or socket, which cannot be read twice or replaced.
inline bool is_stream(const std::string& path) {
  if (os::is_standard_input(path)) return true;
  const std::optional<os::FileFacts> facts = os::facts_of(path);
  return facts && facts->kind != os::FileKind::regular && facts->kind != os::FileKind::directory;
}

// Whether an output is written where it is, and not replaced by a new file.
inline bool is_output_stream(const std::string& path) { return os::names_open_file(path) || is_stream(path); }

// Whether the resolved path `destination` is a step of a path's `os::link_chain`.
inline bool leads_through(const std::vector<std::string>& chain, const std::string& destination) {
  return std::ranges::any_of(chain,
                             [&](const std::string& step) { return os::same_path(step, destination); });
}

// Where the output `path` goes if nothing outside its folder may change: at the end of its symbolic links, or
// else in place of the link that leaves the folder.
inline std::string resolve_within_folder(const std::string& path) {
  const std::vector<std::string> chain = os::link_chain(path);
  const std::string folder = os::directory_of(chain.front());
  const auto outside = std::ranges::find_if(
      chain, [&](const std::string& step) { return !os::same_path(os::directory_of(step), folder); });
  return *std::prev(outside);
}

// Only regular files and pipes have one, since a terminal, a socket or the null device can serve several
// purposes at once.
inline std::optional<os::FileIdentity> identity_of(const std::optional<os::FileFacts>& facts) {
  if (is_regular(facts) || (facts && facts->kind == os::FileKind::pipe)) return facts->identity;
  return std::nullopt;
}

// These two see through a standard stream, to what it is redirected to.
inline std::optional<os::FileIdentity> identity_of_input(const std::string& path) {
  return identity_of(os::is_standard_input(path) ? os::File::copy_of(os::StandardStream::input).facts()
                                                 : os::facts_of(path));
}

inline std::optional<os::FileIdentity> identity_of_output(const std::string& path) {
  return identity_of(os::is_standard_output(path) ? os::File::copy_of(os::StandardStream::output).facts()
                                                  : os::facts_of(path));
}

}  // namespace rf

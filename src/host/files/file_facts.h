#pragma once

#include <optional>
#include <string>

#include "host/os/os.h"

namespace rf {

inline bool is_regular(const std::optional<os::FileFacts>& facts) {
  return facts && facts->kind == os::FileKind::regular;
}

// Whether `path` is a standard stream, device, pipe or socket, which cannot be read twice or replaced.
inline bool is_stream(const std::string& path) {
  if (os::is_standard_input(path) || os::is_standard_output(path)) return true;
  const std::optional<os::FileFacts> facts = os::facts_of(path);
  return facts && facts->kind != os::FileKind::regular && facts->kind != os::FileKind::directory;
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

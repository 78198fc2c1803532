#pragma once

#include <cstdlib>

namespace rf::test {

// The command under test. tools/checks/platforms names a script that runs another machine's in an emulator.
inline const char* command_path() {
  const char* chosen = std::getenv("REFRONT_COMMAND");
  return chosen != nullptr ? chosen : REFRONT_COMMAND;
}

}  // namespace rf::test

#pragma once

#include <span>

#include "base/status.h"

// Arm semihosting: a debugger or an emulator lends the firmware its files, in place of an SD card.
// semihosting.cpp also supplies the calls of device.h.
namespace rf::semihosting {

// Fills `text` with words parted by spaces, and a closing zero. False if they do not fit.
[[nodiscard]] bool command_line(std::span<char> text);
[[noreturn]] void exit(Code code);

}  // namespace rf::semihosting

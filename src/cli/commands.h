#pragma once

#include "cli/command.h"

namespace rf::cli {

Command renumber_command();
Command stats_command();
Command verify_command();
Command convert_command();
Command apply_command();
Command generate_command();
Command split_command();
Command compare_command();
Command methods_command();

}  // namespace rf::cli

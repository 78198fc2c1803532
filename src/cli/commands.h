#pragma once

#include "cli/command.h"

namespace rf::cli {

extern const Command kRenumberCommand;
extern const Command kStatsCommand;
extern const Command kVerifyCommand;
extern const Command kConvertCommand;
extern const Command kApplyCommand;
extern const Command kGenerateCommand;
extern const Command kSplitCommand;
extern const Command kCompareCommand;
extern const Command kMethodsCommand;

}  // namespace rf::cli

#pragma once

#include <span>
#include <string>
#include <vector>

#include "host/options/options.h"

// The command line as plain tables, so that only parser.cpp needs CLI11.
namespace rf::cli {

class Report;

struct Command {
  const char* name;
  // Picks its options out of `all_options`.
  Option::Commands bit;
  const char* summary;
  const char* examples;
  // Throws Failure.
  void (*run)(const Options& options, Report& report);
};

// Null if the help or the version was asked for, and has been printed. Throws Failure.
const Command* parse(std::span<const Command> commands, const std::vector<std::string>& words,
                     Options& options);

}  // namespace rf::cli

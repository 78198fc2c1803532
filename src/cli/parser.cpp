#include <CLI/CLI.hpp>

#include "cli/command.h"
#include "host/failure.h"

namespace rf::cli {
namespace {

void add_option(CLI::App& app, const Option& option, Options& options) {
  const char* group = option.commands == Option::kEveryCommand ? "Common options" : "Options";
  if (option.value == nullptr) {
    const auto store = [&options, &option] { options.given[&option] = "yes"; };
    app.add_flag_callback(option.names, store, option.help)->group(group);
    return;
  }
  const bool needs_value = option.value[0] != '[';
  const CLI::callback_t store = [&options, &option, needs_value](const CLI::results_t& values) {
    std::string& joined = options.given[&option];
    for (const std::string& value : values)
      joined.append(joined.empty() ? "" : ",").append(option.kept_text(value));
    if (needs_value && joined.empty())
      throw CLI::ValidationError(std::string(option.name()), "the value is empty");
    return true;
  };
  CLI::Option* added = app.add_option(option.names, store, option.help);
  added->type_name(option.value)->required(option.is(Option::kRequired))->group(group);
  if (option.is(Option::kRepeatable)) added->take_all();
  if (!needs_value) added->expected(0, 1);
}

void check_command_name(std::span<const Command> commands, std::string_view word) {
  if (word == "-h" || word == "--help" || word == "--version") return;
  std::string names;
  for (const Command& command : commands) {
    if (word == command.name) return;
    names.append(names.empty() ? "" : ", ").append(command.name);
  }
  const std::string fault =
      word.empty() ? "no command is given" : "'" + std::string(word) + "' is not a command";
  refuse(fault, "; start with one of ", names, ", or see refront --help");
}

}  // namespace

const Command* parse(std::span<const Command> commands, const std::vector<std::string>& words,
                     Options& options) {
  check_command_name(commands, words.size() > 1 ? words[1] : "");
  CLI::App app(
      "Reorders the elements and renumbers the nodes of a finite element mesh, under a hard memory cap.",
      "refront");
  app.set_version_flag("--version", "refront " REFRONT_VERSION);
  app.require_subcommand(1);
  // A word that starts with a slash is a path, on Windows too.
  app.allow_windows_style_options(false);
  app.footer(
      "Examples:\n"
      "  refront generate triangles --elements 1e6 --shuffle -o big.msh\n"
      "  refront renumber big.msh -o out.msh --memory 8M\n"
      "  refront verify big.msh out.msh\n"
      "  refront renumber --help\n\n"
      "Exit status: 0 done, 1 the files differ, 2 bad usage or input, 3 the cap is too small, 4 I/O fault.");
  app.get_formatter()->column_width(28);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  const Command* chosen = nullptr;
  for (const Command& command : commands) {
    CLI::App* parser = app.add_subcommand(command.name, command.summary);
    parser->group("Commands")->footer(command.examples);
    if (words[1] != command.name) continue;
    chosen = &command;
    for (const Option& option : all_options()) {
      if ((option.commands & command.bit) != 0) add_option(*parser, option, options);
    }
  }
  try {
    // CLI11 takes a list from its end.
    app.parse(std::vector<std::string>(words.rbegin(), words.rend() - 1));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    refuse(error.what(), "; see refront ", words[1], " --help");
  }
  return chosen;
}

}  // namespace rf::cli

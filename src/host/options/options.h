#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

namespace rf {

class GivenValue;
struct Method;
struct Request;

// One entry in the table that the command, its help and the library all read.
struct Option {
  // The commands that take it.
  enum Commands : unsigned {
    kRenumber = 1,
    kStats = 2,
    kVerify = 4,
    kConvert = 8,
    kGenerate = 16,
    kSplit = 32,
    kCompare = 64,
    kMethods = 128,
    kApply = 256,
    kEveryCommand = 511,
  };
  enum Trait : unsigned {
    kRequired = 1,
    // The command takes it several times, and joins the values with commas.
    kRepeatable = 2,
    kNotInLibrary = 4,
    // Its value is the path of a file that the job reads, or writes. No output may replace an input.
    kInput = 8,
    kOutput = 16,
    // That file is the job's mesh, and not a side file.
    kMesh = 32,
    // It makes auda the default method.
    kSelectsAuda = 64,
    // Its value is the path of a folder.
    kFolder = 128,
  };

  // "--name" or "-n,--name". A bare word is an operand.
  const char* names;
  // What stands for the value in the help: null for a switch, and in [brackets] if it may be left out.
  const char* value;
  unsigned commands;
  const char* help;
  // Checks the value and stores it. Null for one that the command only asks for with Options::has.
  void (*apply)(Request& request, GivenValue given);
  unsigned traits = 0;
  // If not null, the option is refused under any method for which this is false.
  bool (*suits)(const Method& method) = nullptr;

  // The last of its names.
  [[nodiscard]] std::string_view name() const {
    const std::string_view all = names;
    return all.substr(all.rfind(',') + 1);
  }
  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }
  // What is kept of a value that the user gives.
  [[nodiscard]] std::string kept_text(std::string_view text) const;
  // The library's functions take operands as arguments.
  [[nodiscard]] bool in_library() const {
    return (commands & (kRenumber | kStats | kVerify | kApply | kSplit)) != 0 && !is(kRequired) &&
           !is(kNotInLibrary);
  }
};

// In the order of the help. Two entries may have one name if no command takes both.
std::span<const Option> all_options();

// The options that were given for a job. Its functions throw Failure.
class Options {
 public:
  // Each option's text, in the order of the table. That of a switch is "yes" or "no".
  std::map<const Option*, std::string> given;

  // For the library, which leaves out the dashes. Checks the value at once; an empty one removes the option.
  // It sets every entry of that name, since the command is not yet known.
  void set(std::string_view bare_name, std::string_view value);
  // The options that one command takes, and with them its `arguments`, by their full names. Empty ones are
  // left out.
  using Arguments = std::map<std::string_view, std::string_view>;
  [[nodiscard]] Options for_command(Option::Commands command, const Arguments& arguments) const;
  [[nodiscard]] bool has(std::string_view name) const;
  // Empty if it was not given.
  [[nodiscard]] std::string_view text_of(std::string_view name) const;
  // Checks each value, and that they go together. The request's text is a view of `given`.
  [[nodiscard]] Request request() const;
};

}  // namespace rf

#pragma once

#include <gmock/gmock.h>
#include <sys/wait.h>

#include "cli/program.h"
#include "host/directory.h"

// Runs the real command through a shell.
namespace rf::test {

// Three quadrilaterals in a strip, the middle one last.
constexpr const char* kStrip = "3\n1 2 4 3\n5 6 8 7\n3 4 6 5\n";

struct Outcome {
  int status;
  std::string out;
  std::string errors;
};

// Of the first member named `key` that follows `after`.
inline double number_in(const std::string& json, const std::string& key, const std::string& after = "") {
  const std::string label = '"' + key + "\": ";
  const std::size_t found = json.find(label, json.find(after));
  EXPECT_NE(found, std::string::npos) << key << " in " << json;
  return found == std::string::npos ? -1 : std::stod(json.substr(found + label.size()));
}

class Command : public testing::Test {
 protected:
  // `before` is shell text that precedes the command.
  Outcome refront(const std::string& arguments, const std::string& before = "") {
    const std::string script = "cd '" + directory.path() + "' && export TMPDIR=. && { " + before + " '" +
                               command_path() + "' " + arguments + "; } >'" + logs_ / "out" + "' 2>'" +
                               logs_ / "errors" + "'";
    const int status = std::system(script.c_str());
    return {WEXITSTATUS(status), logs_.read("out"), logs_.read("errors")};
  }
  std::string succeed(const std::string& arguments, const std::string& before = "") {
    const Outcome outcome = refront(arguments, before);
    EXPECT_EQ(outcome.status, 0) << arguments << '\n' << outcome.errors;
    return outcome.out;
  }
  // Also checks that the failure changes nothing on disk.
  std::string fail(int status, const std::string& arguments, const std::string& before = "") {
    directory.write("out.metis", "precious");
    const std::set<std::string> names = directory.names();
    const Outcome outcome = refront(arguments, before);
    EXPECT_EQ(outcome.status, status) << arguments << '\n' << outcome.errors;
    EXPECT_TRUE(directory.read("out.metis") == "precious") << arguments;
    EXPECT_EQ(directory.names(), names) << arguments;
    return outcome.errors;
  }
  void SetUp() override { directory.write("strip.metis", kStrip); }

  Directory directory;

 private:
  Directory logs_;
};

}  // namespace rf::test

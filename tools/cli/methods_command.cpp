#include "cli/commands.h"
#include "cli/report.h"
#include "pipeline/methods.h"

namespace rf::cli {
namespace {

void run(const Arguments& /*arguments*/, Report& report) {
  std::vector<Json> listed;
  for (const Method& method : all_methods()) {
    report.line(method.name, listed.empty() ? " (default)" : "", "\n  ", method.summary,
                "\n  Memory: ", method.memory);
    listed.emplace_back()
        .text("name", method.name)
        .text("summary", method.summary)
        .text("memory", method.memory)
        .flag("streams", method.streams);
  }
  report.json.objects("methods", listed);
}

}  // namespace

Command methods_command() {
  return {"methods",
          "List what --method takes, and what each needs in memory",
          {},
          "Example:\n  refront methods --json",
          run};
}

}  // namespace rf::cli

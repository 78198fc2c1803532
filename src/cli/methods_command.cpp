#include <algorithm>

#include "cli/commands.h"
#include "cli/report.h"
#include "order/registry.h"

namespace rf::cli {
namespace {

void run(const Options& /*options*/, Report& report) {
  std::size_t width = 0;
  for (const Method& method : all_methods()) width = std::max(width, method.name.size());
  for (const bool streams : {true, false}) {
    report.line(streams ? "These stream, so a small cap serves for any size of mesh:"
                        : "\nThese hold a whole graph, and name the cap they need if it does not fit:");
    for (const Method& method : all_methods()) {
      if (method.streams != streams) continue;
      report.line("  ", method.name, std::string(width + 2 - method.name.size(), ' '), method.summary,
                  &method == &all_methods().front() ? " (default)" : "");
    }
  }
  std::vector<Json> listed;
  for (const Method& method : all_methods()) {
    listed.emplace_back()
        .text("name", method.name)
        .text("summary", method.summary)
        .text("memory", method.memory)
        .flag("streams", method.streams);
  }
  report.json.objects("methods", listed);
}

}  // namespace

const Command kMethodsCommand{"methods", Option::kMethods,
                              "List what --method takes, and which methods stream",
                              "Example:\n  refront methods --json", run};

}  // namespace rf::cli

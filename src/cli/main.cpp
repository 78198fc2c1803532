#include <array>
#include <cstdio>
#include <new>
#include <utility>

#include "cli/commands.h"
#include "cli/log.h"
#include "cli/report.h"
#include "host/failure.h"
#include "host/os/os.h"

namespace rf::cli {
namespace {

const std::array kCommands{kRenumberCommand, kStatsCommand, kVerifyCommand,  kConvertCommand, kApplyCommand,
                           kGenerateCommand, kSplitCommand, kCompareCommand, kMethodsCommand};

// The report keeps out of the way of a file that is written to standard output.
std::FILE* report_stream(const Options& options) {
  for (const auto& [option, value] : options.given) {
    if (value == "-" && option->is(Option::kOutput)) return stderr;
  }
  const std::optional<os::FileFacts> standard = os::File::copy_of(os::StandardStream::output).facts();
  if (!standard || standard->kind == os::FileKind::character_device) return stdout;
  for (const auto& [option, value] : options.given) {
    const std::optional<os::FileFacts> named = os::facts_of(value);
    if (named && named->identity == standard->identity) return stderr;
  }
  return stdout;
}

bool print(std::FILE* stream, const std::string& text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

// `object` is the text of a JSON object with other members. The list becomes its last.
bool print_with_list(std::FILE* stream, const std::string& object, const LongList& list) {
  constexpr std::size_t kBatchBytes = 16'384;
  std::string text = object.substr(0, object.rfind("\n}")).append(",\n  \"").append(list.key).append("\": [");
  for (std::size_t at = 0; at < list.count; ++at) {
    text.append(at == 0 ? "\n    " : ",\n    ").append(list.object_at(at).line());
    if (text.size() >= kBatchBytes && !print(stream, std::exchange(text, {}))) return false;
  }
  return print(stream, text + "\n  ]\n}\n");
}

// The cap is a promise, so a breach is never silent. Under a sanitizer it bounds only the arena.
void warn_if_over_cap([[maybe_unused]] Report& report, [[maybe_unused]] std::uint64_t peak) {
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  const std::uint64_t cap = report.cost->cap;
  if (peak <= cap) return;
  report.warnings.insert(report.warnings.begin(), "the process took " + grouped(peak) +
                                                      " bytes, which is over its cap of " + grouped(cap));
  log(Severity::warning, report.warnings.front());
#endif
}

void report_cost(Report& report, const Cost& cost) {
  const std::uint64_t peak = os::peak_resident_bytes();
  report.json.real("seconds", cost.seconds)
      .count("memory_cap_bytes", cost.cap)
      .count("peak_memory_bytes", peak);
  std::string line =
      decimal(cost.seconds, 2) + " s; memory " + readable_size(peak) + " of " + readable_size(cost.cap);
  if (cost.scratch) {
    report.json.figures(cost.figures).flag("scratch_compressed", cost.compressed);
    line += "; scratch " + readable_size(cost.scratch->peak_bytes) + " (" +
            readable_size(cost.scratch->bytes_written) + " written, " +
            readable_size(cost.scratch->bytes_read) + " read)";
  }
  report.line(line);
  warn_if_over_cap(report, peak);
}

void report_folder(Json& json, const FolderAccount& folder) {
  std::vector<Json> left;
  for (const LeftFile& file : folder.left())
    left.push_back(Json().text("path", folder.path_of(file)).text("reason", name_of(file.suspicion)));
  json.texts("files_carried", folder.carried())
      .objects("files_left", left)
      .count("files_left_count", folder.left_count());
}

void set_severity(const Options& options) {
  set_least_severity(options.has("--verbose") ? Severity::detail
                     : options.has("--quiet") ? Severity::error
                                              : Severity::warning);
}

int run(const std::vector<std::string>& words) {
  Options options;
  Report report;
  std::FILE* stream = stdout;
  int status = 0;
  try {
    const Command* command = parse(kCommands, words, options);
    if (command == nullptr) return 0;
    set_severity(options);
    stream = report_stream(options);
    command->run(options, report);
    // A command such as `compare` may have silenced the log, so the user's setting is restored.
    set_severity(options);
    if (report.cost) report_cost(report, *report.cost);
  } catch (const Failure& failure) {
    os::raise_caught_signal();
    status = raw(failure.code);
    log(Severity::error, failure.message.view());
    report.json.count("status", raw(failure.code)).text("error", failure.message.view());
  }
  os::raise_caught_signal();
  if (options.has("--json")) {
    if (report.folder) report_folder(report.json, *report.folder);
    report.text = report.json.texts("warnings", report.warnings).str() + '\n';
  } else if (options.has("--quiet")) {
    report.text.clear();
  }
  const bool has_list = options.has("--json") && report.long_list;
  const bool is_printed =
      has_list ? print_with_list(stream, report.text, *report.long_list) : print(stream, report.text);
  if (is_printed || status != 0) return status;
  log(Severity::error, std::string("cannot print the report: ") + os::last_error());
  return static_cast<int>(Code::io_fault);
}

}  // namespace
}  // namespace rf::cli

int main(int count, char** words) {
  rf::os::catch_signals();
  rf::os::keep_heap_small();
  rf::os::prepare_standard_streams();
  try {
    return rf::cli::run(rf::os::arguments(count, words));
  } catch (const std::bad_alloc&) {
    std::fputs("refront: error: the system has no memory left; run with a smaller --memory\n", stderr);
    return static_cast<int>(rf::Code::over_budget);
  }
}

// Each run is a job of its own, since a workspace does not recover from a failure.

#include <algorithm>
#include <chrono>

#include "cli/capped_job.h"
#include "cli/commands.h"
#include "cli/figure_report.h"
#include "cli/log.h"
#include "host/files/replayed_files.h"
#include "host/memory_cap.h"
#include "jobs/renumber/renumber.h"
#include "jobs/stats/stats.h"
#include "order/registry.h"

namespace rf::cli {
namespace {

// The cap in the form that --memory takes, rounded up.
std::string as_option(std::uint64_t cap) {
  return cap % (1 << 20) == 0 ? std::to_string(cap >> 20) + 'M' : std::to_string((cap + 1023) >> 10) + 'K';
}

Row row_of(std::string_view name, const Figures& figures) {
  Row row{std::string(name), grouped(figures.matrix.bandwidth), grouped(figures.matrix.profile),
          grouped(figures.matrix.wavefront_max), decimal(figures.matrix.wavefront_rms, 1)};
  if (!figures.is_matrix)
    row.insert(row.begin() + 1, {grouped(figures.front.max), decimal(figures.front.rms, 1)});
  if (figures.factor) {
    row.insert(row.end(), {grouped(figures.factor->entries), figure_text(whole(figures.factor->operations))});
  }
  return row;
}

struct Outcome {
  Code code = Code::ok;
  std::string error;
  Figures figures;
  double seconds = 0;
  // The cap of the run, or after Code::over_budget the one that it asked for.
  std::uint64_t cap = 0;
};

class Comparison {
 public:
  Comparison(const Request& request, Report& report)
      : request_(request),
        report_(report),
        cap_(request.memory.value_or(default_cap())),
        recordings_(request.scratch_directory.empty() ? default_scratch_directory({})
                                                      : std::string(request.scratch_directory)) {}

  void run() {
    const auto start = std::chrono::steady_clock::now();
    measure_input();
    // Every run would repeat the input's warnings.
    if (!request_.verbose) set_least_severity(Severity::error);
    for (const Method* method : request_.methods) add(*method, try_method(*method));
    report_.table(rows_);
    report_omissions(report_, omissions_);
    report_.line(notes_.empty() ? "" : "\n", notes_);
    report_.json.objects("methods", results_);
    report_.cost = {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), cap_};
  }

 private:
  // A fault here is the file's, and ends the command.
  void measure_input() {
    StatsReport result;
    Report own;
    run_job(request_, own, [&](Job& job) {
      ReplayedFiles replayed(job.workspace(), job.files(), recordings_);
      return stats(job.workspace(), replayed, request_.for_stats(), result);
    });
    report_.warnings = own.warnings;
    Figures figures = result.coupled.value_or(result.figures);
    figures.factor = result.fill;
    omissions_ = result.omissions;
    report_.input(request_.input.path, result.input_format->name,
                  problem_size(result.figures, request_.input.matrix) +
                      (result.coupled ? "; the figures include the couplings" : ""));
    report_.json.flag("with_couplings", result.coupled.has_value())
        .object("before", Json().figures(keyed_figures(figures)))
        .figures(keyed_figures(omissions_));
    rows_ = {{"", "bandwidth", "profile", "wavefront", "rms wavefront", "seconds", "memory"},
             row_of("(input)", figures)};
    if (!result.figures.is_matrix) rows_[0].insert(rows_[0].begin() + 1, {"front", "rms front"});
    if (request_.fill) rows_[0].insert(rows_[0].end() - 2, {"fill", "fill operations"});
  }

  // Sorts take whatever memory they are given, so the arena's peak says nothing of a method's need. A method
  // that holds the graph is therefore started under the least cap, and run again under the one it asks for.
  Outcome try_method(const Method& method) {
    for (std::uint64_t cap = method.streams ? cap_ : std::min(cap_, cap_for_arena(0));;) {
      Outcome outcome = run_once(method, cap);
      if (outcome.code != Code::over_budget || cap == cap_ || outcome.cap <= cap) return outcome;
      cap = std::min(cap_, outcome.cap);
    }
  }

  Outcome run_once(const Method& method, std::uint64_t cap) {
    Request request = request_;
    request.memory = cap;
    request.method = &method;
    request.warns_of_growth = false;
    if (request.fill) request.objective = Objective::fill;
    RenumberReport result;
    std::uint64_t needed_arena = 0;
    const auto work = [&](Job& job) {
      Workspace& workspace = job.workspace();
      workspace.detail("method ", method.name);
      ReplayedFiles replayed(workspace, job.files(), recordings_);
      if (method.is_rectangular && request.input.matrix == MatrixView::rows)
        return workspace.fail(Code::bad_input, "it takes the columns as elements, and not the rows");
      const Status status = renumber(workspace, replayed, request, result);
      needed_arena = workspace.needed_arena();
      return status;
    };
    Report own;
    try {
      run_job(request, own, work);
    } catch (const Failure& failure) {
      if (failure.code != Code::over_budget && failure.code != Code::bad_input) throw;
      const std::uint64_t enough = cap_for_arena(std::max(needed_arena, arena_under(cap) + 1));
      return {failure.code, std::string(failure.message.view()), {}, 0, enough};
    }
    for (const std::string& warning : own.warnings) {
      if (std::ranges::count(report_.warnings, warning) == 0) note(method, ": " + warning);
    }
    return {Code::ok, {}, result.coupled_after.value_or(result.after), own.cost->seconds, cap};
  }

  void note(const Method& method, const std::string& text) {
    notes_.append(method.name).append(text) += '\n';
  }

  void add_success(Json& json, const Method& method, const Outcome& outcome) {
    if (method.is_rectangular) {
      // The table has no column for the rectangular bandwidth, so it goes in a note below.
      json.count("rectangular_bandwidth", outcome.figures.matrix.bandwidth);
      note(method, " orders rows and columns apart, to a rectangular bandwidth of " +
                       grouped(outcome.figures.matrix.bandwidth));
    } else {
      json.figures(keyed_figures(outcome.figures));
      Row& row = rows_.emplace_back(row_of(method.name, outcome.figures));
      row.insert(row.end(),
                 {decimal(outcome.seconds, 2), method.streams ? "streams" : as_option(outcome.cap)});
    }
    json.real("seconds", outcome.seconds).count("memory_cap_bytes", outcome.cap);
  }

  void add(const Method& method, const Outcome& outcome) {
    Json& json = results_.emplace_back();
    json.text("name", method.name).flag("streams", method.streams).count("status", raw(outcome.code));
    if (outcome.code == Code::ok) return add_success(json, method, outcome);
    json.text("error", outcome.error);
    if (outcome.code == Code::bad_input) return note(method, " does not apply: " + outcome.error);
    json.count("needed_cap_bytes", outcome.cap);
    note(method, " does not fit: it needs --memory " + as_option(outcome.cap));
  }

  const Request& request_;
  Report& report_;
  const std::uint64_t cap_;
  Recordings recordings_;
  Omissions omissions_;
  Table rows_;
  std::vector<Json> results_;
  std::string notes_;
};

void run(const Options& options, Report& report) {
  Request request = options.request();
  if (request.methods.empty()) {
    for (const Method& method : all_methods()) request.methods.push_back(&method);
  }
  Comparison(request, report).run();
}

}  // namespace

const Command kCompareCommand{"compare", Option::kCompare,
                              "Run the methods that fit the cap on one file, and tabulate them",
                              "Examples:\n"
                              "  refront compare part.msh\n"
                              "  refront compare big.metis --methods auto,auda --memory 8M --json",
                              run};

}  // namespace rf::cli

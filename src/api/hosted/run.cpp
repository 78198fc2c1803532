#include "api/hosted/run.h"

#include <utility>

#include "host/failure.h"
#include "host/keyed_figures.h"
#include "jobs/stats/stats.h"

namespace rf::api {
namespace {

void add_to(NamedFigures& named, const KeyedFigures& all) {
  for (const auto& [key, value] : all) named[key] = as_real(value);
}

}  // namespace

Run::Run(Settings settings, std::string input, std::string output)
    : settings_(std::move(settings)),
      input_(std::move(input)),
      output_(std::move(output)),
      request_(make_request()),
      job_(request_, arena(), settings_.hooks,
           settings_.hooks.on_read.function != nullptr ? &settings_.hooks : nullptr) {
  if (job_.expect_files().ok()) checked_request_ = job_.with_disk_check(request_);
  check();
}

Request Run::make_request() const {
  Request request = settings_.options.request();
  request.input.path = input_;
  request.output.path = output_;
  return request;
}

std::span<std::byte> Run::arena() {
  if (settings_.arena.data() != nullptr) return settings_.arena;
  const std::uint64_t bytes = request_.memory ? *request_.memory : arena_under(default_cap());
  if (own_arena_.emplace(bytes).bytes().size() == bytes) return own_arena_->bytes();
  throw_failure(Code::over_budget, "the system will not grant an arena of ", bytes,
                " bytes; set a smaller memory, such as 8M");
}

void Run::explain(Failure& failure) {
  const Workspace& outcome = workspace();
  failure = {outcome.status().code(), Message().append(outcome.message())};
  if (failure.code == Code::over_budget)
    failure.message.append("; give the job an arena of ", (outcome.needed_arena() >> 20) + 1, "M");
}

void Run::check() {
  if (workspace().ok()) return;
  Failure failure;
  explain(failure);
  throw Failure(failure);
}

PushedOrder Run::order(PushedMesh& mesh, NamedFigures& figures) {
  RenumberReport report;
  PushedOrder order = mesh.renumber(files(), request(), report);
  figures = finish(report);
  return order;
}

NamedFigures Run::stats(bool fill) {
  StatsReport report;
  (void)rf::stats(workspace(), files(), {request_.input, request_.weights, request_.couplings, fill}, report);
  check();
  NamedFigures named;
  add_to(named, keyed_figures(report.figures, report.coupled));
  add_to(named, keyed_figures(workspace()));
  add_to(named, {{"unknowns", report.figures.unknowns}});
  if (report.fill)
    add_to(named, {{"fill", report.fill->entries}, {"fill_operations", report.fill->operations}});
  return named;
}

NamedFigures Run::finish(const RenumberReport& report) {
  (void)job_.commit();
  check();
  NamedFigures named;
  const auto add = [&](const KeyedFigures& all) { add_to(named, all); };
  add(keyed_figures(report));
  add(keyed_figures(workspace()));
  if (report.level_counts) add(keyed_figures(*report.level_counts));
  // The JSON leaves these out where they equal the nodes, but a caller can always ask for them.
  if (!report.method->is_rectangular)
    add({{"before.unknowns", report.before.unknowns}, {"after.unknowns", report.after.unknowns}});
  return named;
}

}  // namespace rf::api

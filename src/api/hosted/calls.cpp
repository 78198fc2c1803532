// The C functions that only a host has.

#include <refront/refront.h>

#include "api/job.h"
#include "host/failure.h"

using rf::refuse;
using namespace rf::api;

refront_job* refront_create(void) { return new (std::nothrow) refront_job; }

int refront_renumber_file(refront_job* job, const char* input, const char* output) {
  return guarded(job, [&] {
    job->reset();
    if (*or_empty(input) == '\0') refuse("the input's path is null or empty");
    Run run(job->settings, input, or_empty(output));
    rf::RenumberReport report;
    (void)rf::renumber(run.workspace(), run.files(), run.request(), report);
    job->figures = run.finish(report);
  });
}

int refront_stats_file(refront_job* job, const char* input, int fill) {
  return guarded(job, [&] {
    job->reset();
    if (*or_empty(input) == '\0') refuse("the input's path is null or empty");
    for (const auto& [option, value] : job->settings.options.given) {
      if ((option->commands & rf::Option::kStats) == 0) refuse(option->name(), " does not apply to stats");
    }
    job->figures = Run(job->settings, input).stats(fill != 0);
  });
}

const char* refront_figure_name(const refront_job* job, int32_t index) {
  if (job == nullptr || index < 0 || static_cast<size_t>(index) >= job->figures.size()) return nullptr;
  return std::next(job->figures.begin(), index)->first.c_str();
}

int refront_add_entries(refront_job* job, int32_t count, const int32_t* rows, const int32_t* columns) {
  return building(job, [&](Session& session) { session.mesh().add_entries(count, rows, columns); });
}

int refront_add_points(refront_job* job, int32_t count, int32_t dimension, const double* coordinates) {
  return building(job, [&](Session& session) { session.mesh().add_points(count, dimension, coordinates); });
}

int refront_add_couplings(refront_job* job, int32_t count, const int32_t* starts, const int32_t* nodes) {
  return building(job, [&](Session& session) { session.mesh().couplings().add(count, starts, nodes); });
}

int refront_add_weights(refront_job* job, int32_t count, const int32_t* unknowns) {
  return building(job, [&](Session& session) {
    if (!session.run().request().weights.path.empty())
      refuse("give the weights in an array or in a file, but not both");
    session.mesh().add_weights(count, unknowns);
  });
}

int refront_add_last_nodes(refront_job* job, int32_t count, const int32_t* nodes) {
  return building(job, [&](Session& session) {
    if (!session.run().request().last_nodes_path.empty())
      refuse("give the last nodes in an array or in a file, but not both");
    session.mesh().add_last_nodes(count, nodes);
  });
}

// The C functions that only a host has.

#include <refront/refront.h>

#include "api/job.h"
#include "host/failure.h"

using rf::Option;
using rf::refuse;
using namespace rf::api;

namespace {

const char* required_path(const char* path, const char* noun) {
  if (*or_empty(path) == '\0') refuse("the ", noun, "'s path is null or empty");
  return path;
}

const char* yes_unless_zero(int number) { return number != 0 ? "yes" : "no"; }

rf::MatrixView view_of(Session& session) { return session.run().request().input.matrix; }

}  // namespace

refront_job* refront_create(void) { return new (std::nothrow) refront_job; }

int refront_set_cancel_flag(refront_job* job, const volatile int* flag) {
  // It is only loaded, but std::atomic_ref takes no qualifiers.
  return guarded(job, [&] { job->settings.hooks.cancel_flag = const_cast<int*>(flag); });
}

int refront_arena_bytes(refront_job* job, uint64_t* bytes) {
  return guarded(job, [&] {
    if (job->has(bytes, "bytes")) *bytes = job->settings.arena_bytes();
  });
}

uint64_t refront_needed_arena(const refront_job* job) {
  return job != nullptr ? job->outcome.needed_arena : 0;
}

int refront_renumber_file(refront_job* job, const char* input, const char* output) {
  return guarded(job, [&] {
    job->reset();
    Run run(job->settings, Option::kRenumber,
            {{"input", required_path(input, "input")}, {"--output", or_empty(output)}});
    job->figures = run.renumber();
  });
}

int refront_stats_file(refront_job* job, const char* input, int fill) {
  return guarded(job, [&] {
    job->reset();
    Run run(job->settings, Option::kStats,
            {{"input", required_path(input, "input")}, {"--fill", yes_unless_zero(fill)}});
    job->figures = run.stats();
  });
}

int refront_apply_file(refront_job* job, const char* input, const char* output, int inverse) {
  return guarded(job, [&] {
    job->reset();
    Run run(job->settings, Option::kApply,
            {{"input", required_path(input, "input")},
             {"--output", required_path(output, "output")},
             {"--inverse", yes_unless_zero(inverse)}});
    job->figures = run.apply();
  });
}

int refront_verify_files(refront_job* job, const char* before, const char* after) {
  return guarded(job, [&] {
    job->reset();
    Run run(
        job->settings, Option::kVerify,
        {{"before", required_path(before, "first file")}, {"after", required_path(after, "second file")}});
    job->figures = run.verify();
  });
}

const char* refront_figure_name(const refront_job* job, int32_t index) {
  if (job == nullptr || index < 0 || static_cast<size_t>(index) >= job->figures.size()) return nullptr;
  return std::next(job->figures.begin(), index)->first.c_str();
}

int refront_add_entries(refront_job* job, int32_t count, const int32_t* rows, const int32_t* columns) {
  return building(job, [&](Session& session) {
    session.mesh().matrix().add_entries(view_of(session), count, rows, columns);
  });
}

int refront_add_rows(refront_job* job, int32_t count, const int32_t* starts, const int32_t* columns) {
  return building(job, [&](Session& session) {
    session.mesh().matrix().add_rows(view_of(session), count, starts, columns);
  });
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

int refront_add_first_nodes(refront_job* job, int32_t count, const int32_t* nodes) {
  return building(job, [&](Session& session) {
    if (!session.run().request().first_nodes_path.empty())
      refuse("give the first nodes in an array or in a file, but not both");
    session.mesh().add_first_nodes(count, nodes);
  });
}

int refront_add_last_nodes(refront_job* job, int32_t count, const int32_t* nodes) {
  return building(job, [&](Session& session) {
    if (!session.run().request().last_nodes_path.empty())
      refuse("give the last nodes in an array or in a file, but not both");
    session.mesh().add_last_nodes(count, nodes);
  });
}

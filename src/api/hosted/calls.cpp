// The C functions that only a host has.

#include <refront/refront.h>

#include <span>
#include <string>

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

void refuse_in_split(Session& session, const char* what) {
  if (session.run().splits()) refuse("a split takes no ", what);
}

void require_split(Session& session) {
  if (!session.run().splits()) refuse("the run is not a split; begin it with refront_begin_split");
}

// The count is cleared first, so that a loop which overlooks a failure still ends.
int read_parts(refront_job* job, int32_t capacity, int32_t* parts, int32_t* count,
               int32_t (Session::*read)(std::span<int32_t>)) {
  if (count != nullptr) *count = 0;
  return guarded(job, [&] {
    if (!job->has_session()) return;
    Session& session = *job->session;
    require_split(session);
    if (!session.ordered()) refuse("there are no parts yet; call refront_split first");
    if (!job->has(count, "count") || !has_room(*job, parts, capacity)) return;
    *count = (session.*read)({parts, static_cast<size_t>(capacity)});
    job->note_session_failure();
  });
}

}  // namespace

refront_job* refront_create(void) { return new (std::nothrow) refront_job; }

int refront_set_cancel_flag(refront_job* job, const volatile int* flag) {
  return guarded(job, [&] { job->settings.hooks.cancel_flag = flag; });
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

int refront_split_file(refront_job* job, const char* input, const char* output, int32_t parts) {
  return guarded(job, [&] {
    job->reset();
    const std::string part_count = std::to_string(parts);
    Run run(
        job->settings, Option::kSplit,
        {{"input", required_path(input, "input")}, {"--output", or_empty(output)}, {"--parts", part_count}});
    job->figures = run.split();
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
    refuse_in_split(session,
                    "unknowns of nodes; it balances those weights that refront_add_element_weights gives");
    if (!session.run().request().weights.path.empty())
      refuse("give the weights in an array or in a file, but not both");
    session.mesh().add_weights(count, unknowns);
  });
}

int refront_add_first_nodes(refront_job* job, int32_t count, const int32_t* nodes) {
  return building(job, [&](Session& session) {
    refuse_in_split(session, "first nodes");
    if (!session.run().request().first_nodes_path.empty())
      refuse("give the first nodes in an array or in a file, but not both");
    session.mesh().add_first_nodes(count, nodes);
  });
}

int refront_add_last_nodes(refront_job* job, int32_t count, const int32_t* nodes) {
  return building(job, [&](Session& session) {
    refuse_in_split(session, "last nodes");
    if (!session.run().request().last_nodes_path.empty())
      refuse("give the last nodes in an array or in a file, but not both");
    session.mesh().add_last_nodes(count, nodes);
  });
}

int refront_begin_split(refront_job* job, int32_t node_count, int32_t base) {
  return guarded(job, [&] {
    job->reset();
    catching(*job, [&] { job->session.emplace(job->settings, Option::kSplit, node_count, base); });
    job->end_failed_session();
  });
}

int refront_add_element_weights(refront_job* job, int32_t count, const int32_t* weights) {
  return building(job, [&](Session& session) {
    require_split(session);
    if (!session.run().split_options().weights_path.empty())
      refuse("give the weights of the elements in an array or in a file, but not both");
    session.mesh().add_element_weights(count, weights);
  });
}

int refront_split(refront_job* job, int32_t parts, int ordered) {
  return building(job, [&](Session& session) {
    require_split(session);
    session.split(parts, ordered != 0 ? SplitOrder::wanted : SplitOrder::unwanted, job->figures);
  });
}

int refront_read_element_parts(refront_job* job, int32_t capacity, int32_t* parts, int32_t* count) {
  return read_parts(job, capacity, parts, count, &Session::read_element_parts);
}

int refront_read_node_parts(refront_job* job, int32_t capacity, int32_t* parts, int32_t* count) {
  return read_parts(job, capacity, parts, count, &Session::read_node_parts);
}

#include "api/core/run.h"

#include "order/auda/auda.h"
#include "order/auto/lean_auto.h"
#include "order/auto/sloan/candidate.h"
#include "order/node_key.h"
#include "stream/lean_codec.h"

namespace rf::api {
namespace {

constexpr LeanCodec kCodec;

// The steps are not inlined, so that the stack holds only one of them at a time.
[[gnu::noinline]] ElementFile records_of(Workspace& workspace, PushedMesh& mesh) {
  Reader rows(workspace, mesh.elements().finish());
  if (!workspace.fit_records(working_words(mesh.elements().widest())).ok()) return {};
  Writer records(workspace);
  Buffer<Word> buffer(workspace, mesh.elements().widest(), "an element");
  for (Word index = 0; workspace.ok() && !rows.done(); ++index) {
    const std::span<Word> nodes = buffer.first(rows.pop());
    for (Word& node : nodes) node = rows.pop() - mesh.nodes().base;
    records.put(index, nodes);
  }
  return records.finish();
}

[[gnu::noinline]] ElementFile levels_of(Workspace& workspace, const Problem& problem) {
  Ordering ordering;
  (void)order_auda_by_blocks(workspace, problem, {}, ordering);
  return std::move(ordering.elements);
}

[[gnu::noinline]] PushedOrder numbered(Workspace& workspace, ElementFile&& elements, Word node_count) {
  workspace.begin_stage("numbering", 0.9);
  Permutation used = nodes_by_use(workspace, elements, node_count, NodeNumbering::last_use);
  return {workspace, std::move(elements),
          complete_key(workspace, std::move(used), node_count, {}, /*unlisted_first=*/false)};
}

}  // namespace

void Settings::set(std::string_view option, std::string_view value, Failure& refusal) {
  if (option == "method" && (value.empty() || value == "auto" || value == "auda")) {
    by_levels = value == "auda";
  } else if (option == "minimize" && (value.empty() || value == "rms" || value == "front")) {
    exponent = value == "front" ? Exponent::infinite : Exponent::two;
  } else {
    refusal.code = Code::bad_input;
    refusal.message.append("this library takes only method (auto or auda) and minimize (rms or front), not ",
                           option, " '", value, "'");
  }
}

Run::Run(const Settings& settings)
    : settings_(settings), workspace_(settings_.arena, settings_.hooks, &kCodec, &settings_.hooks) {
  if (settings_.hooks.on_read.function == nullptr)
    (void)workspace_.fail(Code::bad_input, "there is no scratch; call refront_set_storage first");
}

void Run::explain(Failure& failure) {
  failure = {workspace_.status().code(), {}};
  failure.message.append(workspace_.message());
  if (failure.code == Code::over_budget)
    failure.message.append("; refront_arena_sizes tells how much to give");
}

ElementFile Run::ordered(const Problem& problem) {
  if (!workspace_.ok()) return {};
  return settings_.by_levels ? levels_of(workspace_, problem)
                             : order_lean_auto(workspace_, problem, settings_.exponent);
}

PushedOrder Run::order(PushedMesh& mesh, NamedFigures& figures) {
  const Word node_count = mesh.nodes().count;
  ElementFile given = records_of(workspace_, mesh);
  workspace_.begin_stage("measuring", 0.05);
  const FrontFigures before = measure_front(workspace_, given, node_count);
  ElementFile elements = ordered({given, node_count, mesh.elements().widest()});
  FrontFigures after = measure_front(workspace_, elements, node_count);
  if (!settings_.by_levels && cost_of(after, settings_.exponent) >= cost_of(before, settings_.exponent)) {
    elements = std::move(given);
    after = before;
  }
  given = {};
  PushedOrder order = numbered(workspace_, std::move(elements), node_count);

  const ScratchTraffic& traffic = workspace_.pages().traffic();
  figures.add("before.front_max", static_cast<double>(before.max));
  figures.add("before.front_rms", before.rms);
  figures.add("after.front_max", static_cast<double>(after.max));
  figures.add("after.front_rms", after.rms);
  figures.add("arena_peak_bytes", static_cast<double>(workspace_.arena().high_water()));
  figures.add("scratch_peak_bytes", static_cast<double>(traffic.peak_bytes));
  figures.add("scratch_read_bytes", static_cast<double>(traffic.bytes_read));
  figures.add("scratch_written_bytes", static_cast<double>(traffic.bytes_written));
  workspace_.progress("done", 1);
  return order;
}

}  // namespace rf::api

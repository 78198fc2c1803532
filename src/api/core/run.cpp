#include "api/core/run.h"

#include "order/auto/sloan/candidate.h"
#include "stream/lean_codec.h"

namespace rf::api {
namespace {

constexpr LeanCodec kCodec;

// It is not inlined, so that its spools are off the stack while the mesh is ordered.
[[gnu::noinline]] PushedOrder numbered(Workspace& workspace, const ElementFile& elements, Word node_count) {
  return {workspace, number_leanly(workspace, elements, node_count, /*unused_nodes_first=*/false)};
}

}  // namespace

void Settings::set(std::string_view option, std::string_view value, Failure& refusal) {
  if (option == "method" && (value.empty() || value == "auto" || value == "auda")) {
    method.by_levels = value == "auda";
  } else if (option == "minimize" && (value.empty() || value == "rms" || value == "front")) {
    method.exponent = value == "front" ? Exponent::infinite : Exponent::two;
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

PushedOrder Run::order(PushedMesh& mesh, NamedFigures& figures) {
  const LeanMethod method = settings_.method;
  const Word node_count = mesh.nodes().count;
  ElementFile given = mesh.elements().take_records(0);
  workspace_.begin_stage("measuring", 0.05);
  const FrontFigures before = measure_front(workspace_, given, node_count);
  ElementFile elements = order_leanly(workspace_, {given, node_count, mesh.elements().widest()}, method);
  FrontFigures after = measure_front(workspace_, elements, node_count);
  if (!method.by_levels && cost_of(after, method.exponent) >= cost_of(before, method.exponent)) {
    elements = std::move(given);
    after = before;
  }
  given = {};
  workspace_.begin_stage("numbering", 0.9);
  PushedOrder order = numbered(workspace_, elements, node_count);
  elements_ = std::move(elements);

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

const ElementFile& Run::assembly(const PushedOrder& order) {
  if (!std::exchange(is_assembled_, true))
    elements_ = in_new_order(workspace_, std::move(elements_), order.numbering());
  return elements_;
}

}  // namespace rf::api

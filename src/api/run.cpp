#include "api/run.h"

#include <algorithm>
#include <utility>

#include "api/failure.h"
#include "mesh/bill.h"
#include "pipeline/methods.h"

namespace rf::api {
namespace {

void name_figures(NamedFigures& named, const std::string& prefix, const Figures& figures) {
  const auto add = [&](const char* name, auto value) { named[prefix + name] = static_cast<double>(value); };
  add("nodes", figures.nodes);
  add("unknowns", figures.unknowns);
  add("bandwidth", figures.matrix.bandwidth);
  add("profile", figures.matrix.profile);
  add("wavefront_max", figures.matrix.wavefront_max);
  add("wavefront_mean", figures.matrix.wavefront_mean);
  add("wavefront_rms", figures.matrix.wavefront_rms);
  const Bill bill = bill_of(figures);
  add("front_bytes", bill.front_bytes);
  add("factor_bytes", bill.factor_bytes());
  add("operations", bill.operations);
  if (figures.is_matrix) return;
  add("elements", figures.elements);
  add("front_max", figures.front.max);
  add("front_rms", figures.front.rms);
}

}  // namespace

Run::Run(Settings settings, std::string input, std::string output)
    : settings_(std::move(settings)),
      input_(std::move(input)),
      output_(std::move(output)),
      plan_(settings_.options.plan()),
      workspace_(
          arena(),
          settings_.hooks.on_read.function != nullptr ? static_cast<Storage&>(settings_.hooks) : scratch_,
          &codec_, &settings_.hooks),
      disk_(workspace_),
      files_(workspace_, disk_) {
  plan_.request.input.path = input_;
  plan_.request.output.path = output_;
  expect_outputs();
  if (settings_.hooks.on_read.function != nullptr) return;
  const std::string directory(plan_.scratch_directory);
  (void)scratch_.open(workspace_, directory.empty() ? default_scratch_directory(first_output_) : directory);
  check();
}

std::span<std::byte> Run::arena() {
  if (settings_.arena.data() != nullptr) return settings_.arena;
  const std::uint64_t bytes = plan_.arena_bytes ? *plan_.arena_bytes : arena_under(default_cap());
  if (own_arena_.emplace(bytes).bytes().size() == bytes) return own_arena_->bytes();
  throw Failure{Code::over_budget, Message().append("the system will not grant an arena of ", bytes,
                                                    " bytes; set a smaller memory, such as 8M")};
}

void Run::expect_outputs() {
  const auto expect = [&](const std::string& path) {
    if (first_output_.empty()) first_output_ = path;
    if (!path.empty()) (void)disk_.expect_output(path);
  };
  expect(output_);
  for (const std::string_view side :
       {request().node_key_path, request().element_key_path, request().levels_path, request().prefront_path,
        request().report_path}) {
    const std::string path(side);
    if (!path.empty() && !input_.empty() && !is_stream(path) && disk_.exists(path) &&
        resolve_path(path) == resolve_path(input_)) {
      refuse(path, " is the input, which a side file would replace");
    }
    expect(path);
  }
  check();
}

void Run::check() const {
  if (workspace_.ok()) return;
  Failure failure{workspace_.status().code(), Message().append(workspace_.message())};
  if (failure.code == Code::over_budget)
    failure.message.append("; give the job an arena of ", (workspace_.needed_arena() >> 20) + 1, "M");
  throw failure;
}

NamedFigures Run::finish(const RenumberReport& report) {
  if (workspace_.ok()) (void)files_.commit();
  check();
  const ScratchTraffic& traffic = workspace_.pages().traffic();
  NamedFigures named{{"arena_peak_bytes", workspace_.arena().high_water()},
                     {"scratch_peak_bytes", traffic.peak_bytes},
                     {"scratch_read_bytes", traffic.bytes_read},
                     {"scratch_written_bytes", traffic.bytes_written}};
  if (is_rectangular(*request().method)) {
    named["before.rectangular_bandwidth"] = static_cast<double>(report.before.matrix.bandwidth);
    named["after.rectangular_bandwidth"] = static_cast<double>(report.after.matrix.bandwidth);
  } else {
    name_figures(named, "before.", report.before);
    name_figures(named, "after.", report.after);
  }
  return named;
}

}  // namespace rf::api

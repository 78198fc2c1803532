#include "api/hosted/run.h"

#include <utility>

#include "host/failure.h"

namespace rf::api {
namespace {

// What messages call the arrays, in place of a file's path.
constexpr std::string_view kNameOfArrays = "the caller's mesh";

}  // namespace

Run::Run(Settings& settings, Option::Commands command, const Options::Arguments& arguments)
    : settings_(settings),
      command_(command),
      hooks_(settings.hooks),
      prefront_couplings_(settings.prefront_couplings),
      options_(settings.begin_run(command, arguments)),
      request_(options_.request()),
      job_(request_, arena(), hooks_, hooks_.on_read.function != nullptr ? &hooks_ : nullptr) {
  if (job_.expect_files().ok() && (command == Option::kRenumber || splits()))
    checked_request_ = job_.with_checks();
  check();
}

std::span<std::byte> Run::arena() {
  if (settings_.arena.data() != nullptr) return settings_.arena;
  const std::uint64_t bytes = settings_.arena_bytes();
  own_arena_.emplace(bytes).expect_mesh_in(request_.input.path);
  if (own_arena_->bytes().size() == bytes) return own_arena_->bytes();
  throw_failure(Code::over_budget, "the system will not grant an arena of ", bytes,
                " bytes; set a smaller memory, such as 8M");
}

void Run::explain(Failure& failure) {
  Workspace& outcome = workspace();
  failure = {outcome.status().code(), Message().append(outcome.message())};
  if (failure.code != Code::over_budget) return;
  // Whatever the step asked for, an arena no larger than the one that failed is no advice.
  const std::uint64_t mebibytes =
      (std::max<std::uint64_t>(outcome.needed_arena(), outcome.arena().capacity()) >> 20) + 1;
  failure.needed_arena = mebibytes << 20;
  if (failure.needed_arena > kLargestArena) {
    failure.message.append("; ", kBeyondLargestArena);
  } else {
    failure.message.append("; give the job an arena of ", mebibytes, "M");
  }
}

void Run::check() {
  if (workspace().ok()) return;
  Failure failure;
  explain(failure);
  throw Failure(failure);
}

void Run::commit() {
  (void)job_.commit();
  check();
}

PushedOrder Run::order(PushedMesh& mesh, NamedFigures& figures) {
  if (splits()) refuse("the run was begun as a split; call refront_split, or begin with refront_begin");
  if (mesh.has_first_nodes()) request_.given["--first"] = {};
  if (mesh.has_last_nodes()) request_.given["--last"] = {};
  RenumberRequest asked = request();
  asked.input.path = kNameOfArrays;
  workspace().begin_stage("reading", 0);
  NodeLists lists = mesh.take_node_lists();
  OpenMesh open = mesh.take_mesh(asked);
  if (own_arena_) own_arena_->expect_mesh(open.scanned.mesh.elements.words() * sizeof(Word));
  RenumberReport report;
  Numbering numbering;
  if (workspace().ok() && asked.check->after_reading(open).ok())
    (void)reorder(workspace(), files(), asked, open, std::move(lists), report, numbering);
  check();

  // The entries of a matrix are no elements for the caller.
  if (open.is_matrix()) numbering.element_key = {};
  assembly_.emplace(std::move(open), asked.input.matrix,
                    asked.couplings == Couplings::use ? prefront_couplings_ : PrefrontCouplings::left_out);
  PushedOrder order(workspace(), std::move(numbering));
  figures = finish(report);
  has_order_ = true;
  return order;
}

PushedOrder Run::split(PushedMesh& mesh, Word part_count, SplitOrder order, PushedParts& parts,
                       NamedFigures& figures) {
  has_order_ = order == SplitOrder::wanted;
  SplitRequest asked{request(), request_.split, has_order_};
  asked.renumbering.input.path = kNameOfArrays;
  asked.options.goal.parts = part_count;
  workspace().begin_stage("reading", 0);
  OpenMesh open = mesh.take_mesh(asked.renumbering);
  SplitReport report;
  SplitMesh result;
  if (workspace().ok() && asked.renumbering.check->after_reading(open).ok())
    (void)split_mesh(workspace(), files(), asked, open, report, result);
  check();

  parts = {std::move(result.element_parts), std::move(result.node_parts)};
  if (open.is_matrix()) result.numbering.element_key = {};
  PushedOrder substructures =
      has_order_ ? PushedOrder(workspace(), std::move(result.numbering)) : PushedOrder();
  figures = finish(report);
  return substructures;
}

void Run::check_has_order() const {
  if (!has_order_) refuse("the split has no order; ask refront_split for one");
}

const ElementFile& Run::assembly(const PushedOrder& order) {
  // That of the whole mesh would eliminate the interface, which a substructure must keep.
  if (splits()) refuse("a split has no prefront; order each part with its interface as the last nodes");
  return assembly_->records(workspace(), order.numbering());
}

NamedFigures Run::renumber() {
  RenumberReport report;
  (void)rf::renumber(workspace(), files(), request(), report);
  return finish(report);
}

NamedFigures Run::split() {
  SplitReport report;
  (void)rf::split(workspace(), files(), {request(), request_.split}, report);
  return finish(report);
}

NamedFigures Run::stats() {
  StatsReport report;
  (void)rf::stats(workspace(), files(), request_.for_stats(), report);
  commit();
  return named_figures({keyed_figures(report), {{"unknowns", report.figures.unknowns}}});
}

NamedFigures Run::apply() {
  ApplyReport report;
  (void)rf::apply(workspace(), files(), job_.for_apply(), report);
  commit();
  return named_figures({keyed_figures(report)});
}

NamedFigures Run::verify() {
  VerifyReport report;
  (void)rf::verify(workspace(), files(), request_.for_verify(), report);
  commit();
  return named_figures({keyed_figures(report)});
}

NamedFigures Run::finish(const RenumberReport& report) {
  commit();
  settings_.note_renumbering(request_);
  std::vector<KeyedFigures> lists{keyed_figures(report)};
  if (report.level_counts) lists.push_back(keyed_figures(*report.level_counts));
  // The JSON leaves these out where they equal the nodes, but a caller can always ask for them.
  if (!report.method->is_rectangular)
    lists.push_back({{"before.unknowns", report.before.unknowns}, {"after.unknowns", report.after.unknowns}});
  return named_figures(lists);
}

NamedFigures Run::finish(const SplitReport& report) {
  commit();
  settings_.note_renumbering(request_);
  return named_figures({keyed_figures(report)});
}

NamedFigures Run::named_figures(std::vector<KeyedFigures> lists) {
  lists.push_back(keyed_figures(workspace()));
  NamedFigures named;
  for (const KeyedFigures& list : lists) {
    for (const KeyedFigure& figure : list) named[figure.key] = as_real(figure.value);
  }
  return named;
}

}  // namespace rf::api

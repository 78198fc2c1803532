#include "formats/engine/scan.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "formats/engine/indexer.h"
#include "formats/engine/locator.h"
#include "formats/engine/scan_mentions.h"
#include "mesh/shapes.h"

namespace rf {
namespace {

// Logs every id in the order it is met, and answers with the same id.
class Scanner final : public IdMap {
 public:
  Scanner(Workspace& workspace, Detail detail, ScannedFile& scanned, ElementLog& elements, Extras* extras)
      : workspace_(workspace),
        detail_(detail),
        scanned_(scanned),
        elements_(elements),
        extras_(extras),
        defined_nodes_(workspace),
        defined_elements_(workspace),
        coupled_nodes_(workspace),
        node_mentions_(workspace),
        element_mentions_(workspace),
        optional_nodes_(workspace),
        optional_elements_(workspace),
        coupling_sizes_(workspace),
        points_(workspace),
        traits_(workspace) {}

  void set_rules(const IdRules& rules) override { scanned_.rules = rules; }

  NodeId define_node(NodeId id) override {
    log(defined_nodes_, raw(id));
    node_range_ = {std::min(node_range_.least, raw(id)), std::max(node_range_.greatest, raw(id))};
    check_count(defined_nodes_.count(), "nodes");
    return id;
  }

  void declare_nodes(NodeId first, std::uint64_t count) override {
    check_count(count, "nodes");
    scanned_.mesh.node_ids.least = raw(first);
    scanned_.mesh.node_ids.count = low_word(count);
    nodes_declared_ = true;
  }

  void place_node(const Point& point, unsigned dimension) override {
    scanned_.mesh.dimension = std::max(scanned_.mesh.dimension, dimension);
    if (detail_ == Detail::everything) {
      for (const double coordinate : point) points_.push64(std::bit_cast<std::uint64_t>(coordinate));
    } else if (detail_ == Detail::float_coordinates) {
      float_points_.push(points_, point);
    }
  }

  ElementId define_element(ElementId id, const ElementTraits& traits, std::span<NodeId> nodes,
                           std::span<const std::uint8_t> to_gmsh) override {
    if (defined_elements_.count() == 0) elements_.expect_ids_from(likely_first_node());
    defined_elements_.push(raw(id));
    check_count(defined_elements_.count() + coupling_count_,
                scanned_.rules.is_matrix ? "entries off the diagonal" : "elements");
    (void)checked_size(nodes.size());
    log_kind(kind_of(traits));
    if (detail_ == Detail::everything) {
      traits_.push(raw(traits.shape));
      traits_.push(static_cast<Word>(traits.region));
    }
    elements_.add(nodes, detail_ == Detail::everything ? to_gmsh : std::span<const std::uint8_t>());
    std::uint64_t digest = digest_id(scanned_.element_digest, raw(id));
    for (const NodeId node : nodes) digest = digest_id(digest, raw(node));
    scanned_.element_digest = digest;
    return id;
  }

  NodeId node(NodeId id) override {
    log(node_mentions_, raw(id));
    return id;
  }

  ElementId element(ElementId id) override {
    log(element_mentions_, raw(id));
    return id;
  }

  void sequence_node(NodeId id, std::uint64_t place) override {
    if (!sequence_) sequence_ = Sequence{IdLog(workspace_), Writer(workspace_)};
    sequence_->nodes.push(raw(id));
    sequence_->places.push64(place);
  }

  std::optional<NodeId> node_if_defined(NodeId id) override {
    optional_nodes_.push(node_mentions_.count());
    return node(id);
  }

  std::optional<ElementId> element_if_defined(ElementId id) override {
    optional_elements_.push(element_mentions_.count());
    return element(id);
  }

  void couple(std::span<const NodeId> nodes) override {
    check_count(defined_elements_.count() + ++coupling_count_, "elements and couplings");
    coupling_sizes_.push(checked_size(nodes.size()));
    for (const NodeId node : nodes) coupled_nodes_.push(raw(node));
  }

  void forget_regions() override {
    if (detail_ != Detail::everything || defined_elements_.count() == 0) return;
    for (Reader traits(workspace_, traits_.finish()); !traits.done();) {
      traits_.push64(join_words(high_word(traits.pop64()), 0));
    }
  }

  void give_destination(Word position) override {
    if (!scanned_.file.wants_destinations) return;
    if (!destinations_) destinations_.emplace(workspace_);
    destinations_->push(position);
  }

  void give_partition_weight(Word weight) override {
    if (!scanned_.file.wants_partition_weights) return;
    if (!partition_weights_) partition_weights_.emplace(workspace_);
    partition_weights_->push(weight);
  }

  // The rows of a matrix count from 1.
  void mark_diagonal(NodeId row) override {
    if (!scanned_.file.wants_diagonal) return;
    if (!diagonal_) diagonal_.emplace(workspace_);
    diagonal_->push(low_word(raw(row)) - 1);
  }

  void mark_repeat() override {
    if (detail_ != Detail::everything) return;
    if (!repeats_) repeats_.emplace(workspace_);
    repeats_->push(defined_elements_.count() - 1);
  }

  [[nodiscard]] Extras* extras() override { return extras_; }
  [[nodiscard]] ElementRows* element_rows() override {
    return scanned_.file.will_be_rewritten ? &scanned_.element_rows : nullptr;
  }
  [[nodiscard]] bool wants_points() const override { return detail_ != Detail::connectivity; }
  [[nodiscard]] bool wants_traits() const override { return detail_ == Detail::everything; }

  void finish(ScanLogs& logs) {
    elements_.close();
    if (kind_runs_) {
      end_kind_run();
      scanned_.mesh.kind_runs = kind_runs_->finish();
    }
    scanned_.mesh.points = points_.finish();
    if (!scanned_.rules.bar_to_geometry.empty()) scanned_.mesh.points = {};
    scanned_.mesh.traits = traits_.finish();
    if (destinations_) scanned_.mesh.destinations = destinations_->finish();
    if (partition_weights_) scanned_.mesh.partition_weights = partition_weights_->finish();
    if (diagonal_) scanned_.diagonal = diagonal_->finish();
    if (repeats_) scanned_.repeats = repeats_->finish();
    logs.defined_nodes = defined_nodes_.finish();
    logs.defined_elements = defined_elements_.finish();
    logs.coupled_nodes = coupled_nodes_.finish();
    logs.coupling_sizes = coupling_sizes_.finish();
    logs.node_mentions = node_mentions_.finish();
    logs.element_mentions = element_mentions_.finish();
    logs.optional_nodes = optional_nodes_.finish();
    logs.optional_elements = optional_elements_.finish();
    logs.nodes_declared = nodes_declared_;
    if (!sequence_) return;
    logs.sequenced_nodes = sequence_->nodes.finish();
    logs.sequence_places = sequence_->places.finish();
  }

 private:
  struct Sequence {
    IdLog nodes;
    Writer places;
  };

  // Empty if the ids so far have gaps.
  [[nodiscard]] std::optional<std::uint64_t> likely_first_node() const {
    if (nodes_declared_) return scanned_.mesh.node_ids.least;
    if (defined_nodes_.count() == 0) return scanned_.rules.first_node;
    if (node_range_.greatest - node_range_.least >= defined_nodes_.count()) return std::nullopt;
    return node_range_.least;
  }
  void log(IdLog& ids, std::uint64_t id) {
    ids.push(id);
    scanned_.id_digest = digest_id(scanned_.id_digest, id);
  }
  void log_kind(ElementKind kind) {
    if (kind.word() != run_kind_ && run_length_ != 0) end_kind_run();
    run_kind_ = kind.word();
    ++run_length_;
  }
  void end_kind_run() {
    if (!kind_runs_) kind_runs_.emplace(workspace_);
    kind_runs_->push(run_kind_);
    kind_runs_->push(std::exchange(run_length_, 0));
  }
  void check_count(std::uint64_t count, std::string_view what) {
    if (count > kMaxCount) (void)workspace_.reject("more ", what, " than the limit of ", kMaxCount);
  }
  Word checked_size(std::size_t size) {
    if (size > kMaxElementNodes) {
      (void)workspace_.reject(size, " nodes are joined at once; the limit is ", kMaxElementNodes);
    }
    scanned_.mesh.widest = std::max(scanned_.mesh.widest, low_word(size));
    return low_word(size);
  }

  Workspace& workspace_;
  Detail detail_;
  ScannedFile& scanned_;
  ElementLog& elements_;
  Extras* extras_;
  IdRange node_range_{~std::uint64_t{0}, 0};
  IdLog defined_nodes_;
  IdLog defined_elements_;
  IdLog coupled_nodes_;
  IdLog node_mentions_;
  IdLog element_mentions_;
  IdLog optional_nodes_;
  IdLog optional_elements_;
  Writer coupling_sizes_;
  Writer points_;
  Writer traits_;
  std::optional<Writer> kind_runs_;
  Word run_kind_ = 0;
  Word run_length_ = 0;
  std::optional<Sequence> sequence_;
  std::optional<IdLog> repeats_;
  std::optional<Writer> destinations_;
  std::optional<Writer> diagonal_;
  std::optional<Writer> partition_weights_;
  FloatPoints float_points_;
  std::uint64_t coupling_count_ = 0;
  bool nodes_declared_ = false;
};

Status walk_reading(Workspace& workspace, Files& files, const NamedFile& file, IdMap& ids, Purpose purpose) {
  RF_TRY(workspace.status());
  Output nowhere;
  Walk walk{workspace, files, file.path, ids, nowhere, purpose, file.pass_through, file.blocks, file.kept};
  RF_TRY(file.format->walk(walk));
  return workspace.status();
}

// Not inlined, so that the scanner's streams are off a small board's stack while the logs are indexed.
[[gnu::noinline]] Status log_ids(Workspace& workspace, Files& files, Detail detail, ScannedFile& scanned,
                                 ScanLogs& logs, ElementLog& elements, Extras* extras) {
  Scanner scanner(workspace, detail, scanned, elements, extras);
  RF_TRY(walk_reading(workspace, files, scanned.file, scanner, Purpose::scan));
  scanner.finish(logs);
  return workspace.status();
}

Status log_and_index(Workspace& workspace, Files& files, Detail detail, ScannedFile& scanned, ScanLogs& logs,
                     Extras* extras, const UndefinedCauses& causes) {
  ElementLog elements(workspace);
  RF_TRY(log_ids(workspace, files, detail, scanned, logs, elements, extras));
  RF_TRY(workspace.fit_records(working_words(scanned.mesh.widest)));
  const std::optional<BadId> bad = index_logs(workspace, logs, elements, scanned);
  if (!bad) return workspace.status();
  Locator locator(workspace, *bad, causes);
  RF_TRY(walk_reading(workspace, files, scanned.file, locator, Purpose::locate));
  return workspace.fail(Code::bad_input, scanned.file.path, ": an id is repeated or not defined");
}

}  // namespace

Status scan(Workspace& workspace, Files& files, const NamedFile& file, Detail detail, ScannedFile& scanned,
            Extras* extras) {
  scanned = {};
  scanned.file = file;
  ScanLogs logs;
  return log_and_index(workspace, files, detail, scanned, logs, extras, {});
}

Status scan_mentions(Workspace& workspace, Files& files, const UndefinedCauses& causes,
                     ScannedFile& scanned) {
  ScanLogs logs;
  logs.ids_given = true;
  return log_and_index(workspace, files, Detail::connectivity, scanned, logs, nullptr, causes);
}

}  // namespace rf

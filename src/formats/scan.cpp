#include "formats/scan.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "mesh/sequence.h"

namespace rf {
namespace {

// What a scan gathers before ids can be turned into indices.
struct Logs {
  Spool defined_nodes;
  Spool defined_elements;
  Spool element_nodes;
  Spool element_sizes;
  Spool coupled_nodes;
  Spool coupling_sizes;
  Spool node_mentions;
  Spool element_mentions;
  // The positions of the mentions that need not be defined.
  Spool optional_nodes;
  Spool optional_elements;
  bool nodes_declared = false;
  Spool sequenced_nodes;
  Spool sequence_places;
};

class Scanner final : public IdMap {
 public:
  Scanner(Workspace& workspace, Detail detail, ScannedFile& scanned)
      : workspace_(workspace),
        detail_(detail),
        scanned_(scanned),
        defined_nodes_(workspace),
        defined_elements_(workspace),
        element_nodes_(workspace),
        coupled_nodes_(workspace),
        node_mentions_(workspace),
        element_mentions_(workspace),
        optional_nodes_(workspace),
        optional_elements_(workspace),
        element_sizes_(workspace),
        coupling_sizes_(workspace),
        points_(workspace),
        traits_(workspace) {}

  void set_rules(const IdRules& rules) override { scanned_.rules = rules; }

  NodeId define_node(NodeId id) override {
    log(defined_nodes_, raw(id));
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
    } else if (detail_ == Detail::rough_points) {
      if (!origin_) origin_ = point;
      for (std::size_t axis = 0; axis < point.size(); ++axis) {
        points_.push(rough_bits(point[axis] - (*origin_)[axis]));
      }
    }
  }

  ElementId define_element(ElementId id, const ElementTraits& traits, std::span<NodeId> nodes,
                           std::span<const std::uint8_t> to_gmsh) override {
    log(defined_elements_, raw(id));
    check_count(defined_elements_.count() + coupling_count_, "elements");
    element_sizes_.push(checked_size(nodes.size()));
    if (detail_ == Detail::everything) {
      traits_.push(raw(traits.shape));
      traits_.push(static_cast<Word>(traits.region));
      if (to_gmsh.size() == nodes.size()) {
        for (const std::uint8_t at : to_gmsh) element_nodes_.push(raw(nodes[at]));
        for (const NodeId node : nodes) scanned_.id_digest = digest_id(scanned_.id_digest, raw(node));
        return id;
      }
    }
    for (const NodeId node : nodes) log(element_nodes_, raw(node));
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

  [[nodiscard]] bool wants_traits() const override { return detail_ == Detail::everything; }

  Logs finish() {
    scanned_.mesh.points = points_.finish();
    scanned_.mesh.traits = traits_.finish();
    return {defined_nodes_.finish(),
            defined_elements_.finish(),
            element_nodes_.finish(),
            element_sizes_.finish(),
            coupled_nodes_.finish(),
            coupling_sizes_.finish(),
            node_mentions_.finish(),
            element_mentions_.finish(),
            optional_nodes_.finish(),
            optional_elements_.finish(),
            nodes_declared_,
            sequence_ ? sequence_->nodes.finish() : Spool(),
            sequence_ ? sequence_->places.finish() : Spool()};
  }

 private:
  struct Sequence {
    IdLog nodes;
    Writer places;
  };

  void log(IdLog& ids, std::uint64_t id) {
    ids.push(id);
    scanned_.id_digest = digest_id(scanned_.id_digest, id);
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
  IdLog defined_nodes_;
  IdLog defined_elements_;
  IdLog element_nodes_;
  IdLog coupled_nodes_;
  IdLog node_mentions_;
  IdLog element_mentions_;
  IdLog optional_nodes_;
  IdLog optional_elements_;
  Writer element_sizes_;
  Writer coupling_sizes_;
  Writer points_;
  Writer traits_;
  std::optional<Sequence> sequence_;
  std::optional<Point> origin_;
  std::uint64_t coupling_count_ = 0;
  bool nodes_declared_ = false;
};

struct BadId {
  enum class Kind : std::uint8_t {
    repeated_node,
    repeated_element,
    resequenced_node,
    dangling_node,
    node_mention,
    element_mention
  };
  Kind kind;
  // For a mention, its position among those of its kind.
  std::uint64_t id;
};

// Walks the file again to reject a bad id at its line, which spares the scan from recording lines.
class Locator final : public IdMap {
 public:
  Locator(Workspace& workspace, BadId bad) : workspace_(workspace), bad_(bad) {}

  NodeId define_node(NodeId id) override {
    if (is(BadId::Kind::repeated_node, raw(id))) note_definition("node");
    return id;
  }
  ElementId define_element(ElementId id, const ElementTraits& /*traits*/, std::span<NodeId> nodes,
                           std::span<const std::uint8_t> /*to_gmsh*/) override {
    if (is(BadId::Kind::repeated_element, raw(id))) note_definition("element");
    couple(nodes);
    return id;
  }
  NodeId node(NodeId id) override {
    if (is(BadId::Kind::node_mention, node_mentions_++)) reject_undefined("node", raw(id));
    return id;
  }
  ElementId element(ElementId id) override {
    if (is(BadId::Kind::element_mention, element_mentions_++)) reject_undefined("element", raw(id));
    return id;
  }
  void couple(std::span<const NodeId> nodes) override {
    for (const NodeId id : nodes) {
      if (is(BadId::Kind::dangling_node, raw(id))) reject_undefined("node", raw(id));
    }
  }
  void sequence_node(NodeId id, std::uint64_t /*place*/) override {
    couple({&id, 1});
    if (is(BadId::Kind::resequenced_node, raw(id))) note_definition("the sequence number of node");
  }

 private:
  [[nodiscard]] bool is(BadId::Kind kind, std::uint64_t id) const {
    return bad_.kind == kind && bad_.id == id;
  }
  void reject_undefined(std::string_view what, std::uint64_t id) {
    (void)workspace_.reject(what, " ", id, " is not defined");
  }
  void note_definition(std::string_view what) {
    if (std::exchange(seen_, true)) (void)workspace_.reject(what, " ", bad_.id, " is defined twice");
  }

  Workspace& workspace_;
  BadId bad_;
  std::uint64_t node_mentions_ = 0;
  std::uint64_t element_mentions_ = 0;
  bool seen_ = false;
};

class Indexer {
 public:
  Indexer(Workspace& workspace, ScannedFile& scanned)
      : workspace_(workspace), scanned_(scanned), mesh_(scanned.mesh) {}

  std::optional<BadId> index(Logs logs) {
    if (!logs.nodes_declared) {
      note(BadId::Kind::repeated_node, collect_ids(workspace_, logs.defined_nodes, mesh_.node_ids));
    }
    note(BadId::Kind::repeated_element, collect_ids(workspace_, logs.defined_elements, mesh_.element_ids));
    if (!bad_ && !logs.sequenced_nodes.empty())
      sequence(std::move(logs.sequenced_nodes), std::move(logs.sequence_places));
    if (bad_) return bad_;
    mesh_.defined_nodes = indices(mesh_.node_ids, std::move(logs.defined_nodes), BadId::Kind::dangling_node);
    {
      IndexReader own(workspace_, mesh_.element_ids, std::move(logs.defined_elements));
      mesh_.elements =
          records(std::move(logs.element_sizes), std::move(logs.element_nodes), [&] { return own.pop(); });
    }
    Word next_index = mesh_.element_count();
    mesh_.couplings =
        records(std::move(logs.coupling_sizes), std::move(logs.coupled_nodes), [&] { return next_index++; });
    mesh_.node_mentions =
        mentions(mesh_.node_ids, std::move(logs.node_mentions), std::move(logs.optional_nodes),
                 BadId::Kind::node_mention, scanned_.absent_nodes);
    mesh_.element_mentions =
        mentions(mesh_.element_ids, std::move(logs.element_mentions), std::move(logs.optional_elements),
                 BadId::Kind::element_mention, scanned_.absent_elements);
    return bad_;
  }

 private:
  void note(BadId::Kind kind, std::optional<std::uint64_t> id) {
    if (id && !bad_) bad_ = BadId{kind, *id};
  }

  void sequence(Spool nodes, Spool places) {
    IdLog copy(workspace_);
    for (Reader log(workspace_, nodes); !log.done();) copy.push(IdLog::pop(log));
    (void)indices(mesh_.node_ids, copy.finish(), BadId::Kind::dangling_node);
    note(BadId::Kind::resequenced_node,
         impose_sequence(workspace_, std::move(nodes), std::move(places), mesh_.node_ids));
  }

  Spool indices(const IdSet& set, Spool log, BadId::Kind if_dangling) {
    IndexReader reader(workspace_, set, std::move(log));
    Writer writer(workspace_);
    while (!reader.done()) writer.push(reader.pop());
    note(if_dangling, reader.dangling());
    return writer.finish();
  }

  Spool mentions(const IdSet& set, Spool log, Spool optional_log, BadId::Kind if_dangling, Spool& absent) {
    IndexReader reader(workspace_, set, std::move(log));
    Positions optional(workspace_, optional_log);
    Writer writer(workspace_);
    IdLog absent_log(workspace_);
    for (std::uint64_t position = 0; !reader.done(); ++position) {
      const bool may_be_absent = optional.lists_next();
      if (const Word index = reader.pop_or_none(); index != kNoWord) {
        writer.push(index);
      } else if (may_be_absent) {
        absent_log.push(position);
      } else {
        note(if_dangling, position);
      }
    }
    absent = absent_log.finish();
    return writer.finish();
  }

  template <class NextIndex>
  Spool records(Spool size_log, Spool node_log, NextIndex next_index) {
    IndexReader node_indices(workspace_, mesh_.node_ids, std::move(node_log));
    Buffer<Word> nodes(workspace_, mesh_.widest, "an element");
    Writer writer(workspace_);
    for (Reader sizes(workspace_, std::move(size_log)); !sizes.done();) {
      const std::span<Word> element = nodes.first(sizes.pop());
      for (Word& node : element) node = node_indices.pop();
      writer.put(next_index(), element);
    }
    note(BadId::Kind::dangling_node, node_indices.dangling());
    return writer.finish();
  }

  Workspace& workspace_;
  ScannedFile& scanned_;
  Mesh& mesh_;
  std::optional<BadId> bad_;
};

Status walk_reading(Workspace& workspace, Files& files, const NamedFile& file, IdMap& ids, Purpose purpose) {
  RF_TRY(workspace.status());
  Output nowhere;
  Walk walk{workspace, files, file.path, ids, nowhere, purpose, file.pass_through};
  RF_TRY(file.format->walk(walk));
  return workspace.status();
}

}  // namespace

Status scan(Workspace& workspace, Files& files, const NamedFile& file, Detail detail, ScannedFile& scanned) {
  scanned = {};
  scanned.file = file;
  Logs logs;
  {
    Scanner scanner(workspace, detail, scanned);
    RF_TRY(walk_reading(workspace, files, file, scanner, Purpose::scan));
    logs = scanner.finish();
  }
  RF_TRY(workspace.fit_records(working_words(scanned.mesh.widest)));
  const std::optional<BadId> bad = Indexer(workspace, scanned).index(std::move(logs));
  if (!bad) return workspace.status();
  Locator locator(workspace, *bad);
  RF_TRY(walk_reading(workspace, files, file, locator, Purpose::locate));
  return workspace.fail(Code::bad_input, file.path, ": an id is repeated or not defined");
}

}  // namespace rf

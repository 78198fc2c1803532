#include "formats/engine/rewrite.h"

#include <algorithm>
#include <utility>

#include "stream/permutation.h"

namespace rf {
namespace {

// Notices definitions that cannot all stand in order of id, because they lie in several runs of records.
class PositionWatch {
 public:
  void define(std::uint64_t id, std::uint64_t run) {
    if (std::exchange(run_, run) != run) earlier_greatest_ = greatest_;
    greatest_ = std::max(greatest_, id);
    out_of_order_ = out_of_order_ || id < earlier_greatest_;
  }
  [[nodiscard]] bool out_of_order() const { return out_of_order_; }

 private:
  std::uint64_t run_ = 0;
  std::uint64_t greatest_ = 0;
  std::uint64_t earlier_greatest_ = 0;
  bool out_of_order_ = false;
};

class Replacer final : public IdMap {
 public:
  Replacer(Workspace& workspace, const ScannedFile& scanned, NewIdStreams new_ids, const IdRules& rules,
           const Output& output)
      : mesh_(scanned.mesh),
        output_(output),
        rules_(rules),
        keep_nodes_(new_ids.keep_nodes),
        keep_elements_(new_ids.keep_elements),
        node_range_(new_ids.node_range),
        element_range_(new_ids.element_range),
        assembled_(std::move(new_ids.assembled)),
        defined_nodes_(workspace, std::move(new_ids.defined_nodes)),
        elements_(workspace, std::move(new_ids.elements)),
        node_mentions_(workspace, std::move(new_ids.node_mentions)),
        element_mentions_(workspace, std::move(new_ids.element_mentions)),
        absent_nodes_(workspace, scanned.absent_nodes),
        absent_elements_(workspace, scanned.absent_elements),
        replaced_nodes_(workspace, scanned.replaced_nodes) {
    if (scanned.replaced_nodes.empty()) return;
    Writer values(workspace);
    for (Reader positions(workspace, scanned.replaced_nodes); !positions.done(); IdLog::pop(positions))
      values.push(node_mentions_.pop());
    replaced_values_ = Reader(workspace, values.finish());
  }

  NodeId define_node(NodeId id) override {
    if (replaced_nodes_.lists_next()) return answer(id, replaced_values_.pop());
    id = answer(id, defined_nodes_.pop());
    node_positions_.define(raw(id), output_.ended_runs());
    return id;
  }
  ElementId define_element(ElementId id, const ElementTraits& /*traits*/, std::span<NodeId> nodes,
                           std::span<const std::uint8_t> /*to_gmsh*/) override {
    std::uint64_t digest = digest_id(element_digest_, raw(id));
    for (const NodeId node : nodes) digest = digest_id(digest, raw(node));
    element_digest_ = digest;
    Record element;
    if (!elements_.next(element) || element_nodes(element).size() != nodes.size()) {
      in_step_ = false;
      return id;
    }
    id = renamed(id, element_index(element));
    element_positions_.define(raw(id), output_.ended_runs());
    for (std::size_t at = 0; at < nodes.size(); ++at)
      nodes[at] = renamed(nodes[at], element_nodes(element)[at]);
    return id;
  }
  NodeId node(NodeId id) override { return node_if_defined(id).value_or(id); }
  ElementId element(ElementId id) override { return element_if_defined(id).value_or(id); }
  std::optional<NodeId> node_if_defined(NodeId id) override {
    return mention(id, absent_nodes_, node_mentions_);
  }
  std::optional<ElementId> element_if_defined(ElementId id) override {
    return mention(id, absent_elements_, element_mentions_);
  }

  [[nodiscard]] std::optional<IdRange> new_node_range() const override {
    if (keep_nodes_) return {};
    return node_range_.value_or(IdRange{rules_.first_node, rules_.first_node + mesh_.node_count() - 1});
  }
  [[nodiscard]] std::optional<IdRange> new_element_range() const override {
    if (keep_elements_) return {};
    return element_range_.value_or(
        IdRange{rules_.first_element, rules_.first_element + mesh_.element_count() - 1});
  }

  [[nodiscard]] AssemblyAndRows* assembled() override { return assembled_ ? &*assembled_ : nullptr; }

  [[nodiscard]] bool asked_as(const ScannedFile& scanned) const {
    return in_step_ && digest_ == scanned.id_digest &&
           (assembled_ || element_digest_ == scanned.element_digest);
  }

  // What the positions in the file do not show the new order of; empty if nothing. Where the rules say that
  // they cannot, the caller knows.
  [[nodiscard]] std::string_view out_of_position() const {
    const bool nodes = node_positions_.out_of_order() && !keep_nodes_ && !rules_.keeps_node_ids;
    const bool elements = element_positions_.out_of_order() && !keep_elements_ && rules_.holds_element_order;
    if (nodes) return elements ? "nodes and elements" : "nodes";
    return elements ? "elements" : "";
  }

 private:
  template <class Id>
  std::optional<Id> mention(Id id, Positions& absent, Reader& values) {
    if (!absent.lists_next()) return answer(id, values.pop());
    digest_ = digest_id(digest_, raw(id));
    return std::nullopt;
  }
  template <class Id>
  Id answer(Id id, Word value) {
    digest_ = digest_id(digest_, raw(id));
    return renamed(id, value);
  }
  [[nodiscard]] NodeId renamed(NodeId id, Word value) const {
    return keep_nodes_ ? id : NodeId{rules_.first_node + value};
  }
  [[nodiscard]] ElementId renamed(ElementId id, Word value) const {
    return keep_elements_ ? id : ElementId{rules_.first_element + value};
  }

  const Mesh& mesh_;
  const Output& output_;
  IdRules rules_;
  bool keep_nodes_;
  bool keep_elements_;
  std::optional<IdRange> node_range_;
  std::optional<IdRange> element_range_;
  std::optional<AssemblyAndRows> assembled_;
  Reader defined_nodes_;
  Reader elements_;
  Reader node_mentions_;
  Reader element_mentions_;
  Positions absent_nodes_;
  Positions absent_elements_;
  Positions replaced_nodes_;
  Reader replaced_values_;
  PositionWatch node_positions_;
  PositionWatch element_positions_;
  std::uint64_t digest_ = 0;
  std::uint64_t element_digest_ = 0;
  bool in_step_ = true;
};

}  // namespace

NewIdStreams prepare_new_ids(Workspace& workspace, const Mesh& mesh, const Spool& of_node,
                             const Spool& of_element) {
  NewIdStreams new_ids;
  new_ids.defined_nodes = look_up(workspace, mesh.defined_nodes, of_node);
  new_ids.node_mentions = look_up(workspace, mesh.node_mentions, of_node);
  new_ids.element_mentions = look_up(workspace, mesh.element_mentions, of_element);
  if (mesh.elements.empty()) return new_ids;
  const bool in_index_order = mesh.element_ids.ascending;
  const Spool in_file_order =
      in_index_order ? Spool() : look_up(workspace, indices_of(workspace, mesh.elements), of_element);
  new_ids.elements =
      with_nodes_renamed(workspace, mesh.elements, of_node, in_index_order ? &of_element : &in_file_order);
  return new_ids;
}

Status rewrite(Workspace& workspace, Files& files, const ScannedFile& scanned, NewIdStreams new_ids,
               const IdRules& rules, Purpose purpose, OutputSink& sink) {
  Output output(workspace, sink);
  Replacer replacer(workspace, scanned, std::move(new_ids), rules, output);
  RF_TRY(workspace.status());
  const NamedFile& file = scanned.file;
  Walk walk{workspace,         files,       file.path, replacer, output, purpose,
            file.pass_through, file.blocks, file.kept};
  RF_TRY(file.format->walk(walk));
  output.flush();
  if (!replacer.asked_as(scanned)) {
    return workspace.fail(Code::io_fault, scanned.file.path, " changed while it was being read");
  }
  if (purpose == Purpose::rewrite && !replacer.out_of_position().empty()) {
    workspace.warn(
        "the ", replacer.out_of_position(), " of ", file.path,
        " stay in their several blocks, so only their ids show the new order; a reader that goes by "
        "position in the file will not see it");
  }
  return workspace.status();
}

}  // namespace rf

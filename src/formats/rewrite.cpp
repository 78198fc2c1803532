#include "formats/rewrite.h"

#include <utility>

#include "stream/permutation.h"

namespace rf {
namespace {

class Answerer final : public IdMap {
 public:
  Answerer(Workspace& workspace, const ScannedFile& scanned, Answers answers, const IdRules& rules)
      : mesh_(scanned.mesh),
        rules_(rules),
        keep_nodes_(answers.keep_nodes),
        keep_elements_(answers.keep_elements),
        defined_nodes_(workspace, std::move(answers.defined_nodes)),
        elements_(workspace, std::move(answers.elements)),
        node_mentions_(workspace, std::move(answers.node_mentions)),
        element_mentions_(workspace, std::move(answers.element_mentions)),
        absent_nodes_(workspace, scanned.absent_nodes),
        absent_elements_(workspace, scanned.absent_elements) {}

  NodeId define_node(NodeId id) override { return answer(id, defined_nodes_.pop()); }
  ElementId define_element(ElementId id, const ElementTraits& /*traits*/, std::span<NodeId> nodes,
                           std::span<const std::uint8_t> /*to_gmsh*/) override {
    Record element;
    if (!elements_.next(element) || element_nodes(element).size() != nodes.size()) {
      in_step_ = false;
      return id;
    }
    id = answer(id, element_index(element));
    for (std::size_t at = 0; at < nodes.size(); ++at)
      nodes[at] = answer(nodes[at], element_nodes(element)[at]);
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
    return IdRange{rules_.first_node, rules_.first_node + mesh_.node_count() - 1};
  }
  [[nodiscard]] std::optional<IdRange> new_element_range() const override {
    if (keep_elements_) return {};
    return IdRange{rules_.first_element, rules_.first_element + mesh_.element_count() - 1};
  }

  [[nodiscard]] bool asked_as(std::uint64_t scan_digest) const { return in_step_ && digest_ == scan_digest; }

 private:
  template <class Id>
  std::optional<Id> mention(Id id, Positions& absent, Reader& values) {
    if (!absent.lists_next()) return answer(id, values.pop());
    digest_ = digest_id(digest_, raw(id));
    return std::nullopt;
  }
  NodeId answer(NodeId id, Word value) {
    digest_ = digest_id(digest_, raw(id));
    return keep_nodes_ ? id : NodeId{rules_.first_node + value};
  }
  ElementId answer(ElementId id, Word value) {
    digest_ = digest_id(digest_, raw(id));
    return keep_elements_ ? id : ElementId{rules_.first_element + value};
  }

  const Mesh& mesh_;
  IdRules rules_;
  bool keep_nodes_;
  bool keep_elements_;
  Reader defined_nodes_;
  Reader elements_;
  Reader node_mentions_;
  Reader element_mentions_;
  Positions absent_nodes_;
  Positions absent_elements_;
  std::uint64_t digest_ = 0;
  bool in_step_ = true;
};

}  // namespace

Answers prepare_answers(Workspace& workspace, const Mesh& mesh, const Spool& of_node,
                        const Spool& of_element) {
  Answers answers;
  answers.defined_nodes = look_up(workspace, mesh.defined_nodes, of_node);
  answers.node_mentions = look_up(workspace, mesh.node_mentions, of_node);
  answers.element_mentions = look_up(workspace, mesh.element_mentions, of_element);

  const bool in_index_order = mesh.element_ids.ascending;
  const Spool in_file_order =
      in_index_order ? Spool() : look_up(workspace, indices_of(workspace, mesh.elements), of_element);
  answers.elements =
      with_nodes_renamed(workspace, mesh.elements, of_node, in_index_order ? &of_element : &in_file_order);
  return answers;
}

Status rewrite(Workspace& workspace, Files& files, const ScannedFile& scanned, Answers answers,
               const IdRules& rules, Purpose purpose, OutputSink& sink) {
  Answerer answerer(workspace, scanned, std::move(answers), rules);
  Output output(workspace, sink);
  RF_TRY(workspace.status());
  Walk walk{workspace, files, scanned.file.path, answerer, output, purpose, scanned.file.pass_through};
  RF_TRY(scanned.file.format->walk(walk));
  output.flush();
  if (!answerer.asked_as(scanned.id_digest)) {
    return workspace.fail(Code::io_fault, scanned.file.path, " changed while it was being read");
  }
  return workspace.status();
}

}  // namespace rf

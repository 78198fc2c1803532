#pragma once

#include <optional>
#include <string_view>

#include "formats/conversion/mesh_source.h"
#include "mesh/assembly.h"
#include "mesh/mesh.h"

namespace rf {

// A mesh scanned with Detail::everything, served in ascending order of its new or kept ids.
class ScannedSource final : public MeshSource {
 public:
  // `new_of_node` and `new_of_element` hold the new index of each old one; where one is null, those ids
  // stay. Neither is needed after construction. `extras` must be arranged under the same two.
  ScannedSource(Workspace& workspace, Mesh mesh, const InversePermutation* new_of_node,
                const InversePermutation* new_of_element, const Extras* extras = nullptr,
                BlockLayout blocks = {});
  // Takes the elements from `assembly`, which must outlive it. The mesh's traits must be in the same order.
  ScannedSource(Workspace& workspace, Mesh mesh, const InversePermutation& new_of_node,
                const Assembly& assembly, const Extras* extras, BlockLayout blocks);

  // Before `prepare`: ids for the places in the new order.
  void take_node_ids(IdSet ids) { mesh_.node_ids = std::move(ids); }
  void take_element_ids(IdSet ids) { mesh_.element_ids = std::move(ids); }

  void prepare(const SourceNeeds& needs) override;
  [[nodiscard]] std::uint64_t node_count() const override { return mesh_.node_count(); }
  [[nodiscard]] std::uint64_t element_count() const override { return mesh_.element_count(); }
  [[nodiscard]] unsigned dimension() const override { return mesh_.dimension; }
  void rewind() override;
  [[nodiscard]] bool next_node(SourceNode& node) override;
  [[nodiscard]] bool next_element(SourceElement& element) override;
  [[nodiscard]] const Extras* extras() const override { return extras_; }
  [[nodiscard]] BlockLayout blocks() const override { return blocks_; }

 private:
  struct Cursors {
    Word next_node = 0;
    Reader node_ids;
    Reader points;
    Reader element_ids;
    Reader elements;
    Reader traits;
    Reader sparse_nodes;
    Reader destinations;
  };

  void sort_points(const InversePermutation* new_of_node);
  void sort_elements(const InversePermutation* new_of_element);
  void make_consecutive(IdSet& set, std::string_view noun, Word first);

  Workspace& workspace_;
  Mesh mesh_;
  const Extras* extras_;
  BlockLayout blocks_;
  // Where node ids have gaps, the id of every node of every element.
  Spool sparse_nodes_;
  Spool destinations_;
  Buffer<NodeId> nodes_;
  Cursors at_;
  const Assembly* assembly_ = nullptr;
  std::optional<AssemblyReader> assembled_;
};

}  // namespace rf

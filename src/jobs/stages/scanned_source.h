#pragma once

#include <optional>
#include <string_view>

#include "formats/conversion/mesh_source.h"
#include "mesh/numbering.h"

namespace rf {

// A mesh scanned with Detail::everything, served in ascending order of its new or kept ids.
class ScannedSource final : public MeshSource {
 public:
  // `extras` must be arranged under the same numbering.
  ScannedSource(Workspace& workspace, Mesh mesh, Numbering numbering, const Extras* extras = nullptr,
                BlockLayout blocks = {});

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
    Reader traits;
    Reader sparse_nodes;
    Reader destinations;
  };

  void sort_points(const Numbering& numbering);
  void sort_traits(const Permutation& element_key);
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
  Assembly assembly_;
  std::optional<AssemblyReader> elements_;
};

}  // namespace rf

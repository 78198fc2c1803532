#pragma once

#include <optional>

#include "order/dissection/division.h"
#include "order/dissection/tuning.h"
#include "order/graph/resident_graph.h"

namespace rf::dissection {

// Dissects one part in memory, down to its leaves. Use it in turns: `load`, `run` on any thread, and `write`.
class PartTask final : public Task {
 public:
  // The memory that a task needs for a part with this graph.
  static std::uint64_t bytes_for(const StreamedGraph& graph);

  PartTask(Workspace& workspace, std::size_t bytes, Search search)
      : memory_(workspace, bytes / sizeof(Word), "a part of the dissection"), search_(search) {}

  // `depth` is that of the part's root in the whole tree. False after a failure.
  [[nodiscard]] bool load(Workspace& workspace, const Part& part, Word depth);
  void run() override;
  // Appends the part's nodes and its rows of the tree, if one is loaded.
  void write(Writer& node_key, Writer& tree);

 private:
  void dissect_piece(std::span<Word> piece, Word depth, WordPool pool);
  std::array<Word, 2> divide_piece(std::span<Word> piece, WordPool pool);
  Word sort_by_component(std::span<Word> piece, WordPool pool);
  PackedGraph graph_of_piece(Words piece, WordPool& pool);
  void settle_links(const PackedGraph& graph, Words piece, std::span<Word> sides) const;

  Buffer<Word> memory_;
  Search search_;
  std::optional<PackedGraph> graph_;
  Word depth_ = 0;
  std::span<Word> nodes_;
  bool has_links_ = false;
  // The vertices, which end in their new order.
  std::span<Word> order_;
  // The place of each vertex in the piece at hand. Between uses, all are kNoWord.
  std::span<Word> local_;
  // A word for each separator or leaf, with its size in the high bits and its depth in the part in the low.
  std::span<Word> rows_;
  std::size_t row_count_ = 0;
  std::span<Word> spare_;
};

}  // namespace rf::dissection

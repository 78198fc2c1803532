#pragma once

#include <optional>

#include "order/dissection/streamed_graph.h"
#include "order/dissection/tuning.h"

namespace rf::dissection {

// Dissects one part in memory, down to its leaves. Use it in turns: `load`, `run` on any thread, and `write`.
class PartTask final : public Task {
 public:
  // What a part needs.
  static std::uint64_t bytes_for(const StreamedGraph& graph);

  PartTask(Workspace& workspace, std::size_t bytes, Search search)
      : memory_(workspace, bytes / sizeof(Word), "a part of the dissection"), search_(search) {}

  // `depth` is that of the part's root in the whole tree. False after a failure.
  [[nodiscard]] bool load(Workspace& workspace, const Part& part, Word depth);
  void run() override;
  // Appends the part's nodes and its rows of the tree, if one is loaded.
  void write(Writer& node_key, Writer& tree);

 private:
  void dissect(std::span<Word> piece, Word depth, WordPool pool);
  std::array<Word, 2> divide(std::span<Word> piece, WordPool pool);
  Word sort_by_component(std::span<Word> piece, WordPool pool);
  ResidentGraph induced(Words piece, WordPool& pool);

  Buffer<Word> memory_;
  Search search_;
  std::optional<ResidentGraph> graph_;
  Word depth_ = 0;
  std::span<Word> nodes_;
  // The vertices, which end in their new order.
  std::span<Word> order_;
  // kNoWord, but for the vertices of the piece at hand.
  std::span<Word> local_;
  // A word for each separator or leaf: its size above its depth in the part. They are fewer than the
  // vertices, but for a few.
  std::span<Word> rows_;
  std::size_t row_count_ = 0;
  std::span<Word> spare_;
};

}  // namespace rf::dissection

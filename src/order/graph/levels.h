#pragma once

#include "order/graph/resident_graph.h"

namespace rf {

// A rooted level structure, which Kaveh calls a shortest route tree and its contours. One object serves
// any number of roots in turn, each at a cost in proportion to what it reaches.
class Levels {
 public:
  static constexpr std::size_t kBytesPerVertex = 3 * sizeof(Word);

  // Check the context's status afterwards.
  Levels(Context& context, const Graph& graph);

  // Gives up, and returns false, as soon as a level has more than `widest` vertices.
  bool build(Words roots, Word widest = kNoWord);
  bool build(Word root, Word widest = kNoWord) { return build({&root, 1}, widest); }

  [[nodiscard]] Word depth() const { return depth_; }
  [[nodiscard]] Word width() const { return width_; }
  // In the order they were reached.
  [[nodiscard]] Words vertices() const { return reached_.first(count_); }
  [[nodiscard]] Words level(Word number) const {
    return {reached_.data() + starts_[number], reached_.data() + starts_[number + 1]};
  }
  [[nodiscard]] Words last_level() const { return level(depth_ - 1); }
  // From 0; kNoWord for a vertex that was not reached.
  [[nodiscard]] Word level_of(Word vertex) const { return level_of_[vertex]; }

 private:
  const Graph& graph_;
  Buffer<Word> reached_;
  Buffer<Word> starts_;
  Buffer<Word> level_of_;
  Word count_ = 0;
  Word depth_ = 0;
  Word width_ = 0;
};

// The first of `vertices` with the least degree.
Word least_degree(const Graph& graph, Words vertices);

}  // namespace rf

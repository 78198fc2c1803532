#pragma once

#include "order/graph/graph_method.h"

namespace rf {

// The contours of a shortest route tree, a transversal of them, and subtrees that span one contour
// (Kaveh 7.6.2 to 7.6.4). The contours are the task's levels.
class Contours {
 public:
  static constexpr std::size_t kBytesPerVertex = sizeof(double) + 4 * sizeof(Word);

  // Check the context's status afterwards.
  explicit Contours(GraphTask& task);

  // Decomposes the present component from its starting vertex. Start finder G makes the approach algebraic:
  // the weights are the dominant eigenvector, and algorithm BB selects the transversal. Otherwise they are
  // the degrees, and AA does. False after a failure.
  bool decompose();
  // From a given root, by degrees and AA.
  void decompose_from(Word root);
  // The transversal's vertex in a contour, as a list of one.
  [[nodiscard]] Words representative(Word contour) const { return {transversal_.data() + contour, 1}; }

  // Grows a subtree from `roots` and lists the contour's vertices in the order they occur in it. The text
  // sets no bounds to a subtree. Here it keeps to the contour and the two beside it, which makes the
  // whole work linear, and a piece that it cannot reach follows as if it were one step further away.
  Words span(Word contour, Words roots);
  // From the roots of the latest subtree; kNoWord outside it.
  [[nodiscard]] Word distance(Word vertex) const { return distances_[vertex]; }

  // Orders the component contour by contour, each as a subtree from its representative spans it.
  void number();
  // Decomposes and numbers each component of the task in turn.
  void number_components();

 private:
  [[nodiscard]] Word parent(Word vertex) const;
  Word end_of_lightest_branch();
  void backtrack_from(Word last);

  GraphTask& task_;
  Buffer<double> weights_;
  Buffer<Word> transversal_;
  Buffer<Word> distances_;
  Buffer<Word> subtree_;
  Buffer<Word> spanned_;
  std::size_t subtree_size_ = 0;
};

}  // namespace rf

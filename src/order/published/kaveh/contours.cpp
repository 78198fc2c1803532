#include "order/published/kaveh/contours.h"

#include <algorithm>

#include "order/graph/accessibility.h"
#include "order/published/kaveh/methods.h"

namespace rf {

Contours::Contours(GraphTask& task)
    : task_(task),
      weights_(task.context, task.graph.size(), "the weights of the nodes"),
      transversal_(task.context, task.graph.size(), "a transversal"),
      distances_(task.context, task.graph.size(), kNoWord, "a subtree"),
      subtree_(task.context, task.graph.size(), "a subtree"),
      spanned_(task.context, task.graph.size(), "a subtree") {}

bool Contours::decompose() {
  if (task_.options.start_finder != StartFinder::g) {
    decompose_from(task_.starting_vertex());
  } else if (find_accessibility(task_.context, task_.graph, task_.component(), weights_)) {
    task_.levels.build(lightest(task_.component(), weights_));
    backtrack_from(end_of_lightest_branch());
  }
  return task_.context.ok();
}

void Contours::decompose_from(Word root) {
  for (const Word vertex : task_.component()) weights_[vertex] = task_.graph.degree(vertex);
  task_.levels.build(root);
  backtrack_from(lightest(task_.levels.last_level(), weights_));
}

// A contour's vertices take their children in ascending order of weight, so the lightest is the parent.
Word Contours::parent(Word vertex) const {
  Word found = kNoWord;
  for (const Word neighbour : task_.graph.neighbours(vertex)) {
    if (task_.levels.level_of(neighbour) >= task_.levels.level_of(vertex)) continue;
    if (found == kNoWord || weights_[neighbour] < weights_[found]) found = neighbour;
  }
  return found;
}

// Steps 1 to 4 of BB. A vertex's new weight is its own plus the new weight of its parent.
Word Contours::end_of_lightest_branch() {
  Buffer<double> sums(task_.context, task_.graph.size(), "the weights of the branches");
  const Words vertices = task_.levels.vertices();
  if (sums.empty()) return vertices.back();
  sums[vertices[0]] = weights_[vertices[0]];
  for (const Word vertex : vertices.subspan(1)) sums[vertex] = weights_[vertex] + sums[parent(vertex)];
  return lightest(task_.levels.last_level(), sums);
}

void Contours::backtrack_from(Word last) {
  for (Word vertex = last; vertex != kNoWord; vertex = parent(vertex)) {
    transversal_[task_.levels.level_of(vertex)] = vertex;
  }
}

Words Contours::span(Word contour, Words roots) {
  for (const Word vertex : subtree_.first(subtree_size_)) distances_[vertex] = kNoWord;
  subtree_size_ = 0;
  std::size_t count = 0;
  const auto reach = [&](Word vertex, Word steps) {
    const Word level = task_.levels.level_of(vertex);
    if (distances_[vertex] != kNoWord || level + 1 < contour || level > contour + 1) return;
    subtree_[subtree_size_++] = vertex;
    distances_[vertex] = steps;
    if (level == contour) spanned_[count++] = vertex;
  };
  for (const Word root : roots) reach(root, 0);
  std::size_t next = 0;
  for (const Word member : task_.levels.level(contour)) {
    for (; next < subtree_size_; ++next) {
      const Word vertex = subtree_[next];
      for (const Word neighbour : task_.graph.neighbours(vertex)) reach(neighbour, distances_[vertex] + 1);
    }
    reach(member, distances_[subtree_[next - 1]] + 1);
  }
  return spanned_.first(count);
}

void Contours::number() {
  auto next = task_.component().begin();
  for (Word contour = 0; contour < task_.levels.depth(); ++contour) {
    next = std::ranges::copy(span(contour, representative(contour)), next).out;
  }
}

void Contours::number_components() {
  while (task_.next_component() && decompose()) number();
}

const GraphMethod kKavehTransversal{Vertices::nodes, Contours::kBytesPerVertex, 0,
                                    [](GraphTask& task) { Contours(task).number_components(); }};

}  // namespace rf

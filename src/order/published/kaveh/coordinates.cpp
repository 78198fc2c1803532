#include <algorithm>
#include <tuple>
#include <utility>

#include "order/published/kaveh/contours.h"
#include "order/published/kaveh/methods.h"

// A vertex has three coordinates: r, its contour; d, its distance from the contour's representative; and g,
// its distance from the contour's subtransversal. This is the system for space graphs (7.7.2), which
// refines that for planar ones and serves for both.

namespace rf {
namespace {

class Coordinates {
 public:
  struct Vertex {
    Word d;
    Word g;
    // The first number given to a neighbour.
    Word nearest_numbered;
  };
  static constexpr std::size_t kBytesPerVertex =
      Contours::kBytesPerVertex + sizeof(Vertex) + sizeof(Word) + sizeof(bool);

  explicit Coordinates(GraphTask& task)
      : task_(task),
        contours_(task),
        vertices_(task.context, task.graph.size(), Vertex{0, 0, kNoWord}, "the coordinates"),
        subtransversal_(task.context, task.graph.size(), "a subtransversal"),
        represented_(task.context, task.graph.size(), false, "a subtransversal") {}

  void order() {
    while (task_.next_component() && contours_.decompose()) {
      for (Word contour = task_.levels.depth(); contour-- > 0;) measure(contour);
      number();
    }
  }

 private:
  void measure(Word contour) {
    const Words members = contours_.span(contour, contours_.representative(contour));
    for (const Word vertex : members) vertices_[vertex].d = contours_.distance(vertex);
    if (contour + 1 == task_.levels.depth()) {
      backtrack_from(members.back());
    } else {
      follow_subtransversal(contour);
    }
    for (const Word vertex : contours_.span(contour, subtransversal_.first(length_))) {
      vertices_[vertex].g = contours_.distance(vertex);
    }
  }

  // The last contour's subtransversal is what it holds of the subtree's branch to its furthest vertex.
  void backtrack_from(Word vertex) {
    const Word contour = task_.levels.level_of(vertex);
    for (length_ = 0;;) {
      if (task_.levels.level_of(vertex) == contour) subtransversal_[length_++] = vertex;
      const Words around = task_.graph.neighbours(vertex);
      const auto nearer = std::ranges::find_if(
          around, [&](Word other) { return contours_.distance(other) < contours_.distance(vertex); });
      if (nearer == around.end()) return;
      vertex = *nearer;
    }
  }

  // The text asks only for vertices "in a small distance" from the subtransversal of the following contour.
  // This takes the nearest for each value of d.
  void follow_subtransversal(Word contour) {
    const Words nearest_first = contours_.span(contour, subtransversal_.first(length_));
    length_ = 0;
    for (const Word vertex : nearest_first) {
      if (!std::exchange(represented_[vertices_[vertex].d], true)) subtransversal_[length_++] = vertex;
    }
    for (const Word vertex : subtransversal_.first(length_)) represented_[vertices_[vertex].d] = false;
  }

  // Every vertex adjoins a numbered one, so rule (d) is taken to prefer the neighbour of the earliest.
  void number() {
    const auto rank = [this](Word vertex) {
      const Vertex& at = vertices_[vertex];
      return std::tuple(at.d, at.g, at.nearest_numbered, vertex);
    };
    Word numbered = 0;
    for (Word contour = 0; contour < task_.levels.depth(); ++contour) {
      const Words members = task_.levels.level(contour);
      const std::span<Word> places = task_.component().subspan(numbered, members.size());
      std::ranges::copy(members, places.begin());
      std::ranges::sort(places, {}, rank);
      for (const Word vertex : places) {
        for (const Word neighbour : task_.graph.neighbours(vertex)) {
          vertices_[neighbour].nearest_numbered = std::min(vertices_[neighbour].nearest_numbered, numbered);
        }
        ++numbered;
      }
    }
  }

  GraphTask& task_;
  Contours contours_;
  Buffer<Vertex> vertices_;
  Buffer<Word> subtransversal_;
  std::size_t length_ = 0;
  // By d.
  Buffer<bool> represented_;
};

}  // namespace

const GraphMethod kKavehCoordinates{Vertices::nodes, Coordinates::kBytesPerVertex, 0,
                                    [](GraphTask& task) { Coordinates(task).order(); }};

}  // namespace rf

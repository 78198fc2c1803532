#include <algorithm>
#include <utility>

#include "order/graph/graph_method.h"
#include "order/published/kaveh/methods.h"

// Eliminates a vertex of the least degree in the elimination graph, again and again. Kaveh only names the
// algorithm; here the degrees are exact, and of equal vertices the one touched last goes first.
//
// The fill is never stored. In a quotient graph, each connected set of eliminated vertices is one clique,
// which lists the remaining vertices that adjoin it, so all cliques together are no larger than the graph.

namespace rf {
namespace {

class MinimumDegree {
 public:
  struct Vertex {
    std::uint64_t seen = 0;
    // Of its clique in the pool, once it is eliminated.
    std::size_t start = 0;
    Word length = 0;
    // kNoWord until it is eliminated; then itself, until a later clique absorbs its own.
    Word clique = kNoWord;
    // No more than its degree, which is worked out only when this is the least of all.
    Word bound = 0;
    // Among those of the same bound.
    Word previous = kNoWord;
    Word next = kNoWord;
  };
  static constexpr std::size_t kBytesPerVertex = sizeof(Vertex) + 3 * sizeof(Word);

  explicit MinimumDegree(GraphTask& task)
      : task_(task),
        vertices_(task.context, task.graph.size(), "the quotient graph"),
        pool_(task.context, task.graph.arc_count() + task.graph.size(), "the quotient graph"),
        first_of_bound_(task.context, task.graph.size(), kNoWord, "the degrees"),
        adjacent_(task.context, task.graph.size(), "the quotient graph") {}

  void order() {
    while (task_.next_component()) {
      const std::span<Word> component = task_.component();
      pool_used_ = 0;
      for (const Word vertex : component) enlist(vertex, task_.graph.degree(vertex));
      for (std::size_t done = 0; done < component.size() && task_.context.poll(); ++done) {
        component[done] = take_least();
        eliminate(component[done], component.first(done));
      }
    }
  }

 private:
  void enlist(Word vertex, Word bound) {
    Vertex& entry = vertices_[vertex];
    entry.bound = bound;
    entry.previous = kNoWord;
    entry.next = std::exchange(first_of_bound_[bound], vertex);
    if (entry.next != kNoWord) vertices_[entry.next].previous = vertex;
    least_ = std::min(least_, bound);
  }

  void delist(Word vertex) {
    const Vertex& entry = vertices_[vertex];
    (entry.previous == kNoWord ? first_of_bound_[entry.bound] : vertices_[entry.previous].next) = entry.next;
    if (entry.next != kNoWord) vertices_[entry.next].previous = entry.previous;
  }

  Word clique_of(Word eliminated) {
    while (vertices_[eliminated].clique != eliminated) {
      Word& clique = vertices_[eliminated].clique;
      clique = vertices_[clique].clique;
      eliminated = clique;
    }
    return eliminated;
  }

  // Lists the neighbours of `vertex` in the elimination graph.
  void find_adjacent(Word vertex) {
    vertices_[vertex].seen = ++visit_;
    degree_ = 0;
    const auto is_new = [this](Word other) { return std::exchange(vertices_[other].seen, visit_) != visit_; };
    for (const Word neighbour : task_.graph.neighbours(vertex)) {
      if (vertices_[neighbour].clique == kNoWord) {
        if (is_new(neighbour)) adjacent_[degree_++] = neighbour;
      } else if (const Word clique = clique_of(neighbour); is_new(clique)) {
        for (const Word member : members(vertices_[clique])) {
          if (is_new(member)) adjacent_[degree_++] = member;
        }
      }
    }
  }

  // Leaves the vertex's neighbours listed.
  Word take_least() {
    for (;;) {
      while (first_of_bound_[least_] == kNoWord) ++least_;
      const Word vertex = first_of_bound_[least_];
      delist(vertex);
      find_adjacent(vertex);
      if (degree_ == least_) return vertex;
      enlist(vertex, degree_);
    }
  }

  void eliminate(Word vertex, Words eliminated) {
    Vertex& entry = vertices_[vertex];
    entry.clique = vertex;
    for (const Word neighbour : task_.graph.neighbours(vertex)) {
      if (vertices_[neighbour].clique != kNoWord) vertices_[clique_of(neighbour)].clique = vertex;
    }
    if (pool_used_ + degree_ > pool_.size()) drop_absorbed(eliminated);
    store(entry, adjacent_.first(degree_));
    // A neighbour loses this vertex, and may gain others.
    for (const Word neighbour : adjacent_.first(degree_)) {
      delist(neighbour);
      enlist(neighbour, vertices_[neighbour].bound - 1);
    }
  }

  [[nodiscard]] Words members(const Vertex& clique) const {
    return {pool_.data() + clique.start, clique.length};
  }

  void store(Vertex& clique, Words list) {
    clique.start = pool_used_;
    clique.length = low_word(list.size());
    for (const Word member : list) pool_[pool_used_++] = member;
  }

  // The cliques lie in the order of elimination, so each moves down.
  void drop_absorbed(Words eliminated) {
    pool_used_ = 0;
    for (const Word vertex : eliminated) {
      if (vertices_[vertex].clique == vertex) store(vertices_[vertex], members(vertices_[vertex]));
    }
  }

  GraphTask& task_;
  Buffer<Vertex> vertices_;
  Buffer<Word> pool_;
  std::size_t pool_used_ = 0;
  Buffer<Word> first_of_bound_;
  Word least_ = 0;
  Buffer<Word> adjacent_;
  Word degree_ = 0;
  std::uint64_t visit_ = 0;
};

}  // namespace

const GraphMethod kMinDegree{Vertices::nodes, MinimumDegree::kBytesPerVertex, sizeof(Word),
                             [](GraphTask& task) { MinimumDegree(task).order(); }};

}  // namespace rf

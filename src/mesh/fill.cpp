// Liu's elimination tree, and column counts as Gilbert, Ng and Peyton (1994) find them, with a weight on each
// row.
//
// Both are made for one block of columns at a time, from the entries in order of row. An entry below the
// block then moves on to the column in which its path up the tree leaves the block, so the order stays.

#include "mesh/fill.h"

#include <algorithm>
#include <utility>

#include "mesh/mesh.h"
#include "stream/sorter.h"

namespace rf {
namespace {

constexpr std::string_view kPurpose = "the elimination tree";

// Records of a row and a column left of the diagonal, in order of row.
using Entries = SpoolOf<struct EntriesByRow>;
enum EntryField : std::uint8_t { kRow, kColumn };

// Eliminating an element's first node joins all the others, so the entries in that node's column give the
// same factor as the whole clique. Nodes without unknowns are left out, or they would pass fill on.
Entries entries_of(Workspace& workspace, const ElementFile& elements, const Weights& weights) {
  Reader shares(workspace,
                weights.uniform() ? Spool() : with_nodes_renamed(workspace, elements, weights.dof_counts));
  Reader reader(workspace, elements);
  Sorter entries(workspace, workspace.spare());
  for (Record element, share; reader.next(element) && (weights.uniform() || shares.next(share));) {
    const auto counts = [&](std::size_t at) { return weights.uniform() || share[at] != 0; };
    Word first = kNoWord;
    for (std::size_t at = 1; at < element.size(); ++at) {
      if (counts(at)) first = std::min(first, element[at]);
    }
    for (std::size_t at = 1; at < element.size(); ++at) {
      if (counts(at) && element[at] != first) entries.put(element[at], first);
    }
  }
  return entries.to_spool();
}

// The unknowns of nodes that are asked for in ascending order.
class Unknowns {
 public:
  Unknowns(Workspace& workspace, const Weights& weights)
      : weights_(weights), counts_(workspace, weights.dof_counts) {}

  Word of(Word node) {
    if (weights_.uniform()) return 1;
    counts_.skip(node - std::exchange(next_, node + 1));
    return counts_.pop();
  }

 private:
  const Weights& weights_;
  Reader counts_;
  Word next_ = 0;
};

// A block of the factor's columns that fits in memory. Its arrays count from the block's first column.
class ColumnBlock {
 public:
  static constexpr std::size_t kBytesPerColumn = 5 * sizeof(Word);

  ColumnBlock(Workspace& workspace, Word first, Word size)
      : workspace_(workspace),
        first_(first),
        size_(size),
        parents_(workspace, size, kNoWord, kPurpose),
        heads_(workspace, size, kNoWord, kPurpose),
        places_(workspace, size, kPurpose),
        counts_(workspace, size, Word{1}, kPurpose),
        row_(workspace, size, kPurpose) {}

  // Returns the entries of the later blocks. `unknowns` has not yet been asked for this block.
  Entries count(Entries entries, const Weights& weights, Unknowns& unknowns, FactorFigures& figures) {
    if (workspace_.ok()) find_parents(entries);
    if (!workspace_.ok()) return {};
    find_places_and_heads();
    counts_.fill(0);
    Entries later = enter_rows(std::move(entries), weights);
    const std::uint64_t unit = weights.unit;
    for (Word column = 0; column < size_; ++column) {
      if (parents_[column] < size_) counts_[parents_[column]] += counts_[column];
      const std::uint64_t own = unit * unknowns.of(first_ + column);
      const std::uint64_t below = unit * counts_[column];
      figures.entries += own * below + own * (own + 1) / 2;
      const auto [width, height] = std::pair(static_cast<double>(own), static_cast<double>(below));
      figures.operations += width * height * (height + width + 1) + width * (width + 1) * (2 * width + 1) / 6;
    }
    return later;
  }

 private:
  // Builds the elimination tree. Until the heads are found, `heads_` holds each column's short cut to its
  // root.
  void find_parents(const Entries& entries) {
    Reader reader(workspace_, entries);
    for (Record entry; reader.next(entry) && entry[kRow] - first_ < size_;) {
      const Word row = entry[kRow] - first_;
      for (Word column = entry[kColumn] - first_; column < row;) {
        const Word above = std::exchange(heads_[column], row);
        if (above == kNoWord) parents_[column] = row;
        column = above;
      }
    }
  }

  // Finds each column's place in a postorder, and its head, which is the top of the path that it lies on. A
  // path goes on to the child with the largest subtree, so few paths lie between a column and its root.
  void find_places_and_heads() {
    Buffer<Word>& sizes = counts_;
    Buffer<Word>& largest_child = row_;
    largest_child.fill(kNoWord);
    for (Word column = 0; column < size_; ++column) {
      const Word parent = parents_[column];
      if (parent == kNoWord) continue;
      sizes[parent] += sizes[column];
      if (largest_child[parent] == kNoWord || sizes[column] > sizes[largest_child[parent]])
        largest_child[parent] = column;
    }
    // Once a column is placed, its entry in `sizes` is reused for the end of the places left for its
    // children.
    Word end_of_roots = size_;
    for (Word column = size_; column-- != 0;) {
      const Word parent = parents_[column];
      Word& end = parent != kNoWord ? sizes[parent] : end_of_roots;
      places_[column] = end - 1;
      end -= std::exchange(sizes[column], places_[column]);
      heads_[column] = parent != kNoWord && largest_child[parent] == column ? heads_[parent] : column;
    }
  }

  // kNoWord if they are in different trees.
  [[nodiscard]] Word common_ancestor(Word one, Word other) const {
    while (heads_[one] != heads_[other]) {
      if (heads_[one] > heads_[other]) std::swap(one, other);
      one = parents_[heads_[one]];
      if (one >= size_) return kNoWord;
    }
    return std::max(one, other);
  }

  [[nodiscard]] Word root_of(Word column) const {
    while (parents_[heads_[column]] < size_) column = parents_[heads_[column]];
    return heads_[column];
  }

  Entries enter_rows(Entries entries, const Weights& weights) {
    Writer later(workspace_);
    Unknowns unknowns(workspace_, weights);
    Reader reader(workspace_, std::move(entries));
    Record entry;
    for (bool more = reader.next(entry); more;) {
      const Word row = entry[kRow];
      std::size_t count = 0;
      for (; more && entry[kRow] == row; more = reader.next(entry)) {
        const Word column = entry[kColumn] - first_;
        if (column >= size_) {
          later.put(entry);
        } else if ((places_[column] & kMark) == 0) {
          places_[row_[count++] = column] |= kMark;
        }
      }
      enter_row(row - first_, row_.first(count), unknowns.of(row), later);
    }
    return later.finish();
  }

  // A row of the factor is the union of the tree's paths from its entries up to the diagonal. So its weight
  // is added at each entry, and taken off where two paths meet and on the diagonal. What lies below a
  // column's diagonal is then the sum over its subtree. The partial sums may wrap around, the whole ones
  // cannot.
  void enter_row(Word row, std::span<Word> columns, Word weight, Writer& later) {
    std::ranges::sort(columns, {}, [&](Word column) { return places_[column]; });
    Word previous = kNoWord;
    for (const Word column : columns) {
      places_[column] &= ~kMark;
      counts_[column] += weight;
      const Word meeting = previous != kNoWord ? common_ancestor(previous, column) : kNoWord;
      previous = column;
      if (meeting != kNoWord || row < size_) {
        counts_[meeting != kNoWord ? meeting : row] -= weight;
      } else if (Word& exit = parents_[root_of(column)]; exit == kNoWord) {
        exit = row;
      } else {
        later.put(first_ + row, first_ + exit);
      }
    }
  }

  Workspace& workspace_;
  Word first_;
  Word size_;
  // A root of the block has the parent kNoWord until a row below the block reaches it. The first such row is
  // its parent in the whole tree.
  Buffer<Word> parents_;
  Buffer<Word> heads_;
  // Each column's place in the postorder. It carries kMark while the column is listed in `row_`.
  Buffer<Word> places_;
  Buffer<Word> counts_;
  Buffer<Word> row_;
};

}  // namespace

FactorFigures measure_factor(Workspace& workspace, const ElementFile& elements, Word node_count,
                             const Weights& weights) {
  FactorFigures figures;
  Entries entries = entries_of(workspace, elements, weights);
  Unknowns unknowns(workspace, weights);
  const std::size_t most = std::max<std::size_t>(workspace.spare(5) / ColumnBlock::kBytesPerColumn, 1);
  for (Word first = 0, size = 0; first < node_count && workspace.ok(); first += size) {
    size = low_word(std::min<std::uint64_t>(most, node_count - first));
    entries = ColumnBlock(workspace, first, size).count(std::move(entries), weights, unknowns, figures);
  }
  return figures;
}

}  // namespace rf

#include "order/aggregates/contraction.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <utility>

#include "base/hash.h"
#include "mesh/element.h"
#include "order/aggregates/tuning.h"
#include "order/aggregates/use_sample.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// Unites patches, as long as the union stays small.
class Union {
 public:
  Union(Workspace& workspace, Word most_elements, std::size_t most_words)
      : most_elements_(most_elements), body_(workspace, most_words, "a patch") {}

  [[nodiscard]] Word size() const { return size_; }

  // False if there is no room. `size` is the patch's.
  bool add(const Patch& patch, Word size) {
    if (size_ == 0) element_words_ = patch.element_words();
    const bool alike = patch.element_words() == element_words_;
    const std::size_t words = filled_ + patch.body().size() + (alike ? 0 : size_ + size);
    if (size_ + size > most_elements_ || words > body_.size()) return false;
    if (alike) {
      copy_part(body_.data() + filled_, patch.body());
      filled_ = words;
    } else {
      mix();
      patch.for_each([&](Record element) {
        store_record(body_.data() + filled_, element.size(), element);
        filled_ += element.size() + 1;
      });
    }
    size_ += size;
    return true;
  }

  // Empties the union. The patch is valid until the next `add`.
  Patch take() {
    size_ = 0;
    return {element_words_, body_.first(std::exchange(filled_, 0))};
  }

 private:
  // Gives each element its own length.
  void mix() {
    const Word length = std::exchange(element_words_, Patch::kMixed);
    if (length == Patch::kMixed) return;
    for (std::size_t left = size_; left != 0; --left) {
      Word* const end = body_.data() + left * length;
      *(std::copy_backward(end - length, end, end + left) - 1) = length;
    }
    filled_ += size_;
  }

  Word most_elements_;
  Buffer<Word> body_;
  std::size_t filled_ = 0;
  Word element_words_ = Patch::kMixed;
  Word size_ = 0;
};

// Writes the patches that have stopped growing, and their outlines.
class FinishedPatches {
 public:
  FinishedPatches(Workspace& workspace, std::size_t most_nodes, std::size_t most_words)
      : patches_(workspace),
        outlines_(workspace),
        nodes_(workspace, most_nodes, "a patch"),
        places_(workspace, std::bit_floor(most_words), std::uint16_t{0}, "a patch"),
        shift_(32 - static_cast<unsigned>(std::countr_zero(std::bit_floor(most_words)))) {}

  void add(const Patch& patch, Word size) {
    Word lowest = kNoWord;
    std::size_t count = 0;
    patch.for_each([&](Record element) {
      lowest = std::min(lowest, element_index(element));
      for (const Word node : element_nodes(element)) {
        std::uint16_t& place = places_[fibonacci_hash(node) >> shift_];
        if (place < count && nodes_[place] == node) continue;
        place = static_cast<std::uint16_t>(count);
        nodes_[count++] = node;
      }
    });
    patches_.put(patch.element_words(), patch.body());
    outlines_.put(size, lowest, nodes_.first(count));
  }

  ContractedMesh finish(bool is_lattice) { return {patches_.finish(), outlines_.finish(), is_lattice}; }

 private:
  Writer patches_;
  Writer outlines_;
  Buffer<Word> nodes_;
  // By hash, where a node last stood in `nodes_`. A collision only lets a node in twice.
  Buffer<std::uint16_t> places_;
  unsigned shift_;
};

class Contraction {
 public:
  Contraction(Workspace& workspace, const Problem& problem, Word wanted_size)
      : workspace_(workspace),
        problem_(problem),
        wanted_size_(wanted_size),
        // The links of a patch take up to two words for each of its own, and must fit a frame.
        most_words_(std::min(workspace.frame_words() / 2 - 4, tuning::kMostPatchWords)),
        union_(workspace, tuning::kLargestSizes * wanted_size, most_words_),
        finished_(workspace, std::max<std::size_t>(most_words_, problem.widest), most_words_) {}

  ContractedMesh run() {
    if (!workspace_.ok()) return {};
    const bool is_lattice = start_patches();
    while (growing_ != 0 && workspace_.ok()) {
      const double mean_size = static_cast<double>(growing_elements_) / growing_;
      last_round_ =
          round_ + 1 == tuning::kMostContractions ||
          mean_size >= std::min(tuning::kCoarseEnough * wanted_size_, tuning::kPatchSizeForLastRound);
      merge_patches();
    }
    return finished_.finish(is_lattice);
  }

 private:
  std::optional<Sorter>& next_patches() { return sorters_[round_ % 2]; }

  // Returns whether the mesh is a lattice.
  bool start_patches() {
    // One sorter merges while the next fills.
    half_of_spare_ = workspace_.spare(2) / 2;
    UseSample sample(workspace_, problem_.node_count, workspace_.frame_words());
    Reader reader(workspace_, problem_.elements);
    next_patches().emplace(workspace_, half_of_spare_);
    for (Record element; reader.next(element);) {
      for (const Word node : element_nodes(element)) sample.count(node);
      pass_on(Patch::of(element), 1);
    }
    return sample.shows_lattice();
  }

  void merge_patches() {
    std::optional<Sorter>& patches = next_patches();
    patches->sort();
    ++round_;
    growing_ = growing_elements_ = 0;
    if (!last_round_) next_patches().emplace(workspace_, half_of_spare_);
    Word pick = kNoWord;
    for (Record record; patches->next(record);) {
      const Patch patch = Patch::in(record.subspan(1));
      const Word size = patch.size();
      if (std::exchange(pick, record.front()) == record.front() && union_.add(patch, size)) continue;
      pass_on_union();
      if (!union_.add(patch, size)) finished_.add(patch, size);
    }
    pass_on_union();
    patches.reset();
  }

  void pass_on_union() {
    if (const Word size = union_.size(); size != 0) pass_on(union_.take(), size);
  }

  void pass_on(const Patch& patch, Word size) {
    if (last_round_ || size >= tuning::kGrownSizes * wanted_size_) return finished_.add(patch, size);
    const Word salt = mix32(round_ + 1);
    constexpr std::uint64_t kNoNode = ~std::uint64_t{0};
    std::uint64_t least = kNoNode;
    patch.for_each([&](Record element) {
      for (const Word node : element_nodes(element))
        least = std::min(least, join_words(mix32(node ^ salt), node));
    });
    if (least == kNoNode) return finished_.add(patch, size);
    next_patches()->put(low_word(least), patch.element_words(), patch.body());
    ++growing_;
    growing_elements_ += size;
  }

  Workspace& workspace_;
  const Problem& problem_;
  Word wanted_size_;
  std::size_t most_words_;
  Union union_;
  FinishedPatches finished_;
  std::size_t half_of_spare_ = 0;
  std::array<std::optional<Sorter>, 2> sorters_;
  Word round_ = 0;
  bool last_round_ = false;
  Word growing_ = 0;
  Word growing_elements_ = 0;
};

}  // namespace

ContractedMesh contract_mesh(Workspace& workspace, const Problem& problem, Word wanted_size) {
  return Contraction(workspace, problem, wanted_size).run();
}

}  // namespace rf

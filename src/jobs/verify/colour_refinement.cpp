#include "jobs/verify/colour_refinement.h"

#include <bit>
#include <utility>

#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

Word colour_of(std::uint64_t hash) { return high_word(hash) >> 1; }

Spool colours_of(Workspace& workspace, const HashList& list) {
  Writer colours(workspace, Content::short_lived);
  for (Reader hashes(workspace, list.hashes); !hashes.done();) colours.push(colour_of(hashes.pop64()));
  return colours.finish();
}

// Makes -0 and 0 hash alike.
std::uint64_t with_one_zero(std::uint64_t bits) { return std::bit_cast<double>(bits) == 0 ? 0 : bits; }

}  // namespace

ColourRefinement::ColourRefinement(Workspace& workspace, const Mesh& mesh,
                                   const ComparableAttributes& attributes,
                                   std::optional<InversePermutation> new_of_node,
                                   std::optional<InversePermutation> new_of_element)
    : workspace_(workspace),
      mesh_(mesh),
      attributes_(attributes),
      exact_nodes_(new_of_node.has_value()),
      node_colours_(std::move(new_of_node).value_or(Spool())),
      new_of_element_(std::move(new_of_element)) {}

HashList ColourRefinement::hash_nodes() {
  const bool in_index_order = mesh_.node_ids.ascending;
  HashList list;
  {
    Reader exact = in_index_order || !exact_nodes_
                       ? Reader(workspace_, node_colours_)
                       : Reader(workspace_, look_up(workspace_, mesh_.defined_nodes, node_colours_));
    Reader points = attributes_.points ? Reader(workspace_, mesh_.points) : Reader();
    HashWriter hashes(workspace_);
    std::uint64_t previous = 0;
    for (Word node = 0; node < mesh_.node_count() && workspace_.ok(); ++node) {
      std::uint64_t hash = exact.pop();
      for (int axis = 0; axis < 3; ++axis) hash = chain_hash(hash, with_one_zero(points.pop64()));
      hashes.push(hash);
      if (std::exchange(previous, hash) != hash && node != 0) nodes_vary_ = true;
    }
    list = hashes.finish();
  }
  if (exact_nodes_) return list;
  node_colours_ = colours_of(workspace_, list);
  if (!in_index_order) {
    node_colours_ = look_up(workspace_, inverse(workspace_, mesh_.defined_nodes), node_colours_);
  }
  return list;
}

HashList ColourRefinement::hash_elements() {
  Spool places;
  if (new_of_element_) places = look_up(workspace_, indices_of(workspace_, mesh_.elements), *new_of_element_);
  Reader elements(workspace_, with_nodes_renamed(workspace_, mesh_.elements, node_colours_));
  Reader exact(workspace_, std::move(places));
  Reader traits(workspace_, mesh_.traits);
  HashWriter hashes(workspace_);
  for (Record element; elements.next(element);) {
    const Word shape = traits.pop();
    const Word region = traits.pop();
    std::uint64_t hash =
        chain_hash(exact.pop(), join_words(attributes_.shapes ? shape : 0, attributes_.regions ? region : 0));
    for (const Word colour : element_nodes(element)) {
      hash = attributes_.node_order ? chain_hash(hash, colour) : hash + mix64(colour + 1);
    }
    hashes.push(hash);
  }
  return hashes.finish();
}

void ColourRefinement::refine_nodes(const HashList& elements) {
  Writer refined(workspace_, Content::short_lived);
  Reader reader(workspace_, mesh_.elements);
  Reader hashes(workspace_, elements.hashes);
  {
    KeyedTable<AddUp> sums(workspace_, mesh_.node_count(), workspace_.spare(), &node_colours_);
    for (Record element; reader.next(element);) {
      std::uint64_t hash_and_place = hashes.pop64();
      for (const Word node : element_nodes(element)) {
        if (attributes_.node_order) ++hash_and_place;
        sums.request(node, low_word(mix64(hash_and_place)));
      }
    }
    sums.drain([&](Word /*node*/, Word sum) { refined.push(colour_of(mix64(sum))); });
  }
  node_colours_ = refined.finish();
}

bool ColourRefinement::tells_nodes_apart(const HashList& nodes) {
  HashList both;
  {
    Reader colours = mesh_.node_ids.ascending
                         ? Reader(workspace_, node_colours_)
                         : Reader(workspace_, look_up(workspace_, mesh_.defined_nodes, node_colours_));
    HashWriter hashes(workspace_);
    for (Reader first(workspace_, nodes.hashes); !first.done();)
      hashes.push(chain_hash(first.pop64(), colours.pop()));
    both = hashes.finish();
  }
  return !has_repeats(workspace_, both);
}

Spool ColourRefinement::take_element_colours(const HashList& elements) {
  if (new_of_element_) return std::move(*new_of_element_);
  Spool colours = colours_of(workspace_, elements);
  if (mesh_.element_ids.ascending) return colours;
  return look_up(workspace_, inverse(workspace_, indices_of(workspace_, mesh_.elements)), colours);
}

}  // namespace rf

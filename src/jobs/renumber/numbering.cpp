#include "jobs/renumber/numbering.h"

#include <utility>

#include "jobs/renumber/couplings.h"
#include "jobs/renumber/front_numbering.h"
#include "mesh/fill.h"
#include "order/node_key.h"
#include "stream/keyed_table.h"
#include "stream/permutation.h"

namespace rf {
namespace {

bool in_order_of_index(Workspace& workspace, const ElementFile& cells) {
  Reader reader(workspace, cells);
  Word index = 0;
  for (Record cell; reader.next(cell);) {
    if (element_index(cell) != index++) return false;
  }
  return true;
}

bool is_identity(Workspace& workspace, const Permutation& key) {
  Word index = 0;
  for (Reader reader(workspace, key); !reader.done();) {
    if (reader.pop() != index++) return false;
  }
  return true;
}

}  // namespace

Numbering Numberer::number(Ordering ordering) {
  ordering.level_sizes = {};
  ordering.separator_tree = {};
  if (rules_.nodes) ordering.node_key = {};
  return apply(std::move(ordering.elements), without_unused(std::move(ordering.node_key)));
}

Numbering Numberer::number_never_worse(Ordering ordering, Objective objective) {
  const bool of_nodes = measures_nodes(objective, before_.is_matrix);
  const bool rules_matter = rules_.reverse || (of_nodes && (rules_.nodes || !rules_.last_nodes.empty()));
  const Figures to_beat = rules_matter ? input_numbering().judged() : coupled_before_.value_or(before_);
  if (Numbering found = number(std::move(ordering)); beats(found.judged(), to_beat, objective)) return found;

  Numbering input = input_numbering();
  if (before_.is_matrix || rules_.nodes || !workspace_.ok()) return input;
  Numbering led;
  if (of_nodes) {
    ElementFile elements = elements_by_nodes(workspace_, input_elements(), mesh_.node_count(), input_key());
    led = apply(std::move(elements), input_key());
  } else {
    led = apply(input_elements(), {});
  }
  (of_nodes ? led.kept_node_order : led.kept_element_order) = true;
  return std::move(
      beats(led.judged(), input.judged(), of_nodes ? Objective::rms : Objective::profile) ? led : input);
}

// An empty `node_key` is made from the elements.
Numbering Numberer::apply(ElementFile elements, Permutation node_key) {
  const Word node_count = mesh_.node_count();
  const bool keeps_nodes = rules_.nodes == NodeNumbering::keep;
  const bool by_use = node_key.empty() && !keeps_nodes;
  if (before_.is_matrix && !by_use) elements = {};
  if (rules_.reverse) {
    elements = reversed(workspace_, elements);
    node_key = reversed_words(workspace_, node_key);
  }

  Numbering numbering;
  numbering.figures = before_;
  if (by_use && apply_in_front(elements, numbering)) return numbering;
  // Numbering the nodes by their use measures the unweighted front on the way.
  FrontFigures front;
  if (by_use)
    node_key = nodes_by_use(workspace_, elements, node_count, rules_.nodes.value_or(NodeNumbering::last_use),
                            &front);
  if (coupled_before_) {
    if (by_use) node_key = without_unused(std::move(node_key));
    elements = without_couplings(workspace_, elements, cells_.count());
  }
  if (!before_.is_matrix) {
    numbering.figures.front = by_use && weights_.uniform() && !coupled_before_
                                  ? scaled(front, weights_.unit)
                                  : measure_front(workspace_, elements, node_count, weights_);
    number_elements(std::move(elements), numbering);
  }
  elements = {};

  if (keeps_nodes) {
    numbering.new_of_node = identity(workspace_, node_count);
    prepare_rewrite(numbering);
  } else {
    number_nodes(std::move(node_key), numbering);
  }
  return numbering;
}

// False if the rules ask for more than that way can do, or the front is too large for it.
bool Numberer::apply_in_front(const ElementFile& elements, Numbering& numbering) {
  if (before_.is_matrix || before_.factor || coupled_before_ || !weights_.uniform() ||
      !rules_.last_nodes.empty() || rules_.nodes == NodeNumbering::first_use ||
      (!cells_.in_one_group() && cells_.may_regroup())) {
    return false;
  }
  std::optional<FrontNumbering> found = number_in_front(
      workspace_, elements, mesh_.node_count(), {rules_.unused_nodes_first, rules_.wants_destinations});
  if (!found) return false;
  numbering.assembly = std::move(found->assembly);
  numbering.new_of_node = std::move(found->new_of_node);
  numbering.figures.front = scaled(found->front, weights_.unit);
  numbering.figures.matrix = scaled(found->matrix, mesh_.node_count(), weights_.unit);
  return true;
}

void Numberer::give_up_assembly(Numbering& numbering) {
  if (!numbering.assembly) return;
  Permutation cell_key = std::move(numbering.assembly->key);
  numbering.assembly.reset();
  (void)place_cells(std::move(cell_key), false, numbering);
}

void Numberer::add_boundary(Numbering& numbering) {
  if (!numbering.assembly || cells_.boundary_count() == 0) return;
  Assembly& assembly = *numbering.assembly;
  assembly.key = place_cells(std::move(assembly.key), false, numbering);
  const Spool places =
      look_up(workspace_, indices_of(workspace_, cells_.boundary()), numbering.new_of_element);
  const ElementFile boundary = sorted_by_index(
      workspace_, with_nodes_renamed(workspace_, cells_.boundary(), numbering.new_of_node, &places));

  BackwardReader due(workspace_, boundary);
  Reader cells(workspace_, std::move(assembly.backward_records));
  Writer all(workspace_);
  Record cell;
  Word end = mesh_.element_count();
  for (Record element; due.next(element);) {
    for (--end; end > element_index(element) && cells.next(cell); --end)
      all.put(Word{0}, element_nodes(cell));
    all.put(Word{0}, element_nodes(element));
  }
  while (cells.next(cell)) all.put(Word{0}, element_nodes(cell));
  assembly.backward_records = all.finish();
  assembly.has_destinations = false;
}

// Also measures the matrix, which needs the elements with their new nodes just as the rewrite does.
void Numberer::number_nodes(Permutation node_key, Numbering& numbering) {
  const Word node_count = mesh_.node_count();
  node_key =
      complete_key(workspace_, std::move(node_key), node_count, rules_.last_nodes, rules_.unused_nodes_first);
  const Weights new_weights = reordered(workspace_, weights_, node_key);
  numbering.new_of_node = inverse(workspace_, node_key);
  node_key = {};
  prepare_rewrite(numbering);

  const auto measure_into = [&](Figures& figures, const ElementFile& records) {
    figures.matrix = measure_matrix(workspace_, records, node_count, new_weights);
    if (before_.factor) figures.factor = measure_factor(workspace_, records, node_count, new_weights);
  };
  const ElementFile& elements = numbering.new_ids.elements;
  measure_into(numbering.figures, elements);
  if (!numbering.coupled) return;
  const ElementFile couplings = with_nodes_renamed(workspace_, mesh_.couplings, numbering.new_of_node);
  measure_into(*numbering.coupled, concatenated(workspace_, elements, couplings));
}

void Numberer::prepare_rewrite(Numbering& numbering) {
  numbering.new_ids = prepare_new_ids(workspace_, mesh_, numbering.new_of_node, numbering.new_of_element);
  numbering.new_ids.keep_nodes = rules_.nodes == NodeNumbering::keep;
  numbering.new_ids.keep_elements = before_.is_matrix;
}

// `cells` are in their new order, whose front `numbering` already has.
void Numberer::number_elements(ElementFile cells, Numbering& numbering) {
  const bool stays = cells_.may_stay() && in_order_of_index(workspace_, cells);
  const bool regrouped = !stays && regroup(cells, numbering);
  if (coupled_before_) {
    // The couplings are placed afresh, so that the figures are those of the file that is written.
    numbering.coupled = coupled_before_;
    numbering.coupled->front = measure_front(workspace_, with_couplings_placed(workspace_, mesh_, cells),
                                             mesh_.node_count(), weights_);
  }
  Permutation cell_key = indices_of(workspace_, cells);
  cells = {};
  (void)place_cells(std::move(cell_key), regrouped, numbering);
}

// Gives the cells and the elements their new indices, and returns the element key.
Permutation Numberer::place_cells(Permutation cell_key, bool regrouped, Numbering& numbering) {
  numbering.new_of_element = inverse(workspace_, cell_key);
  if (cells_.boundary_count() == 0) return cell_key;
  numbering.new_of_cell = std::move(numbering.new_of_element);
  const bool stays = !regrouped && cells_.may_stay() && is_identity(workspace_, cell_key);
  Permutation key = stays ? Permutation(identity(workspace_, mesh_.element_count()))
                          : cells_.element_key(cell_key, numbering.new_of_cell, regrouped);
  numbering.new_of_element = inverse(workspace_, key);
  return key;
}

// Beams among shells must be assembled in their turn, but a stray point or a loose curve need not be. So
// groups of cells that the input keeps apart stay apart where that costs next to nothing.
bool Numberer::regroup(ElementFile& cells, Numbering& numbering) {
  constexpr double kMostGrowth = 1.05;
  if (cells_.in_one_group() || !cells_.may_regroup()) return false;
  ElementFile grouped = cells_.by_group(cells);
  const FrontFigures apart = measure_front(workspace_, grouped, mesh_.node_count(), weights_);
  FrontFigures& mixed = numbering.figures.front;
  if (static_cast<double>(apart.max) > kMostGrowth * static_cast<double>(mixed.max) ||
      apart.rms > kMostGrowth * mixed.rms) {
    numbering.front_by_group = apart.max;
    return false;
  }
  mixed = apart;
  cells = std::move(grouped);
  return true;
}

Numbering Numberer::input_numbering() {
  ElementFile elements = input_elements();
  Numbering numbering = apply(std::move(elements), rules_.nodes ? Spool() : input_key());
  numbering.kept_element_order = true;
  numbering.kept_node_order = rules_.nodes.value_or(NodeNumbering::keep) == NodeNumbering::keep;
  return numbering;
}

ElementFile Numberer::input_elements() {
  if (before_.is_matrix) return {};
  ElementFile elements = cells_.copy_of_records();
  return coupled_before_ ? with_couplings_placed(workspace_, mesh_, elements) : std::move(elements);
}

Permutation Numberer::input_key() {
  Permutation key = identity(workspace_, mesh_.node_count());
  return rules_.reverse ? without_unused(std::move(key)) : std::move(key);
}

// A key may list unused nodes anywhere, which will not do where they must come first.
Permutation Numberer::without_unused(Permutation node_key) {
  if (node_key.empty() || !rules_.unused_nodes_first) return node_key;
  Writer uses(workspace_);
  {
    Reader reader(workspace_, mesh_.elements);
    KeyedTable<CountRequests<std::uint8_t>> table(workspace_, mesh_.node_count(), workspace_.spare());
    for (Record element; reader.next(element);) {
      for (const Word node : element_nodes(element)) table.request(node);
    }
    table.drain([&](Word /*node*/, Word count) { uses.push(count != 0 ? 1 : 0); });
  }
  Reader is_used(workspace_, look_up(workspace_, node_key, uses.finish()));
  Writer used(workspace_);
  for (Reader reader(workspace_, std::move(node_key)); !reader.done();) {
    if (const Word node = reader.pop(); is_used.pop() != 0) used.push(node);
  }
  return used.finish();
}

}  // namespace rf

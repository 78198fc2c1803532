#include "jobs/stages/number_mesh.h"

#include <utility>

#include "mesh/fill.h"
#include "order/node_key.h"
#include "order/objective.h"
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

class Numberer {
 public:
  Numberer(Workspace& workspace, Model& model, const NumberingRules& rules)
      : workspace_(workspace),
        model_(model),
        mesh_(model.mesh()),
        cells_(model.cells()),
        weights_(model.weights()),
        rules_(rules) {}

  NumberedModel number(Ordering ordering);
  NumberedModel number_never_worse(Ordering ordering, Objective objective);

 private:
  NumberedModel number_by(ElementFile elements, Permutation node_key);
  bool number_within_front(const ElementFile& elements, NumberedModel& numbered);
  void add_boundary_to_assembly(Numbering& numbering);
  void number_elements(ElementFile cells, NumberedModel& numbered);
  Permutation with_ends_placed(Permutation node_key);
  Permutation with_constraints_delayed(const Permutation& node_key);
  void number_nodes(Permutation node_key, NumberedModel& numbered);
  void place_cells(Permutation cell_key, bool regrouped, NumberedModel& numbered);
  bool regroup(ElementFile& cells, NumberedModel& numbered);
  NumberedModel input_numbering();
  ElementFile input_elements();
  Permutation input_key();
  Permutation without_unused(Permutation node_key);

  Workspace& workspace_;
  const Model& model_;
  const Mesh& mesh_;
  const Cells& cells_;
  const Weights& weights_;
  const NumberingRules& rules_;
};

NumberedModel Numberer::number(Ordering ordering) {
  ordering.level_sizes = {};
  ordering.separator_tree = {};
  if (rules_.nodes) ordering.node_key = {};
  return number_by(std::move(ordering.elements), without_unused(std::move(ordering.node_key)));
}

NumberedModel Numberer::number_never_worse(Ordering ordering, Objective objective) {
  const bool of_nodes = measures_nodes(objective, model_.is_matrix());
  const bool rules_matter = rules_.reverse || (of_nodes && (rules_.nodes || rules_.places_nodes()));
  const Figures to_beat = rules_matter ? input_numbering().figures.judged() : model_.figures().judged();
  if (NumberedModel found = number(std::move(ordering)); beats(found.figures.judged(), to_beat, objective))
    return found;

  NumberedModel input = input_numbering();
  if (model_.is_matrix() || rules_.nodes || !workspace_.ok()) return input;
  // The kind that keeps the input's order leads, and the other follows it.
  NumberedModel led;
  if (of_nodes) {
    ElementFile elements = elements_by_nodes(workspace_, input_elements(), mesh_.node_count(), input_key());
    led = number_by(std::move(elements), input_key());
  } else {
    led = number_by(input_elements(), {});
  }
  (of_nodes ? led.kept_node_order : led.kept_element_order) = true;
  const Objective of_follower = of_nodes ? Objective::rms : Objective::profile;
  return std::move(beats(led.figures.judged(), input.figures.judged(), of_follower) ? led : input);
}

// An empty `node_key` is made from the elements.
NumberedModel Numberer::number_by(ElementFile elements, Permutation node_key) {
  const Word node_count = mesh_.node_count();
  const bool keeps_nodes = rules_.nodes == NodeNumbering::keep;
  const bool by_use = node_key.empty() && !keeps_nodes;
  if (model_.is_matrix() && !by_use) elements = {};
  if (rules_.reverse) {
    elements = reversed(workspace_, elements);
    node_key = reversed_words(workspace_, node_key);
  }

  NumberedModel numbered;
  numbered.figures = model_.figures();
  if (by_use && number_within_front(elements, numbered)) return numbered;
  // Numbering the nodes by their use measures the unweighted front on the way.
  FrontFigures front;
  if (by_use)
    node_key = nodes_by_use(workspace_, elements, node_count, rules_.nodes.value_or(NodeNumbering::last_use),
                            &front);
  if (model_.is_coupled()) {
    if (by_use) node_key = without_unused(std::move(node_key));
    elements = without_couplings(workspace_, elements, cells_.count());
  }
  Numbering& numbering = numbered.numbering;
  if (model_.is_matrix()) {
    elements = {};
    numbering.element_key = identity(workspace_, mesh_.element_count());
    numbering.elements_stay = true;
  } else {
    numbered.figures.plain.front = by_use && weights_.uniform() && !model_.is_coupled()
                                       ? scaled(front, weights_.unit)
                                       : measure_front(workspace_, elements, node_count, weights_);
    number_elements(std::move(elements), numbered);
  }

  if (keeps_nodes) {
    numbering.new_of_node = identity(workspace_, node_count);
    numbering.nodes_stay = true;
  } else {
    number_nodes(std::move(node_key), numbered);
  }
  return numbered;
}

// The same result in two passes with a table of the front. False if the rules ask for more than that way can
// do, or if the front is too large for it.
bool Numberer::number_within_front(const ElementFile& elements, NumberedModel& numbered) {
  if (model_.is_matrix() || model_.figures().plain.factor || model_.is_coupled() || !weights_.uniform() ||
      rules_.places_nodes() || rules_.nodes == NodeNumbering::first_use ||
      (!cells_.in_one_group() && cells_.may_regroup())) {
    return false;
  }
  std::optional<FrontNumbering> found =
      number_in_front(workspace_, elements, mesh_.node_count(), rules_.output);
  if (!found) return false;
  numbered.numbering = std::move(found->numbering);
  numbered.figures.plain.front = scaled(found->front, weights_.unit);
  numbered.figures.plain.matrix = scaled(found->matrix, mesh_.node_count(), weights_.unit);
  place_cells(std::move(numbered.numbering.element_key), false, numbered);
  add_boundary_to_assembly(numbered.numbering);
  return true;
}

// The assembly has only the cells, from the last to the first.
void Numberer::add_boundary_to_assembly(Numbering& numbering) {
  if (!numbering.assembly || cells_.boundary_count() == 0) return;
  Assembly& assembly = *numbering.assembly;
  const Spool places = look_up(workspace_, indices_of(workspace_, cells_.boundary()),
                               inverse(workspace_, numbering.element_key));
  const ElementFile boundary = sorted_by_index(
      workspace_, with_nodes_renamed(workspace_, cells_.boundary(), numbering.new_of_node, &places));

  BackwardReader due(workspace_, boundary);
  Reader cells(workspace_, std::move(assembly.records));
  Writer all(workspace_);
  Record cell;
  Word end = mesh_.element_count();
  for (Record element; due.next(element);) {
    for (--end; end > element_index(element) && cells.next(cell); --end)
      all.put(Word{0}, element_nodes(cell));
    all.put(Word{0}, element_nodes(element));
  }
  while (cells.next(cell)) all.put(Word{0}, element_nodes(cell));
  assembly.records = all.finish();
  assembly.has_destinations = false;
}

Permutation Numberer::with_ends_placed(Permutation node_key) {
  node_key = complete_key(workspace_, std::move(node_key), mesh_.node_count(), rules_.last_nodes,
                          rules_.output.unused_nodes_first);
  return with_nodes_first(workspace_, std::move(node_key), rules_.first_nodes);
}

// Fails if that moves a node that must be first or last, which it does in every order or in none.
Permutation Numberer::with_constraints_delayed(const Permutation& node_key) {
  Permutation delayed = rules_.constraints->delay_in(node_key);
  if (rules_.first_nodes.empty() && rules_.last_nodes.empty()) return delayed;
  const Permutation pinned = with_ends_placed(rules_.constraints->delay_in(node_key));
  if (!is_identity(workspace_, look_up(workspace_, pinned, inverse(workspace_, delayed)))) {
    (void)workspace_.fail(Code::bad_input,
                          "--first or --last puts a constraint before a row that it constrains, which "
                          "--constraints after forbids; list that row before it in the same file");
  }
  return delayed;
}

// Also measures the matrix.
void Numberer::number_nodes(Permutation node_key, NumberedModel& numbered) {
  const Word node_count = mesh_.node_count();
  node_key = with_ends_placed(std::move(node_key));
  if (rules_.constraints) node_key = with_constraints_delayed(node_key);
  const Weights new_weights = reordered(workspace_, weights_, node_key);
  InversePermutation& new_of_node = numbered.numbering.new_of_node;
  new_of_node = inverse(workspace_, node_key);
  node_key = {};

  const auto measure_into = [&](Figures& figures, const ElementFile& records) {
    figures.matrix = measure_matrix(workspace_, records, node_count, new_weights);
    if (figures.factor) figures.factor = measure_factor(workspace_, records, node_count, new_weights);
  };
  const ElementFile elements = with_nodes_renamed(workspace_, mesh_.elements, new_of_node);
  measure_into(numbered.figures.plain, elements);
  if (!numbered.figures.coupled) return;
  const ElementFile couplings = with_nodes_renamed(workspace_, mesh_.couplings, new_of_node);
  measure_into(*numbered.figures.coupled, concatenated(workspace_, elements, couplings));
}

// `cells` are in their new order, whose front `numbered` already has.
void Numberer::number_elements(ElementFile cells, NumberedModel& numbered) {
  const bool stays = cells_.may_stay() && in_order_of_index(workspace_, cells);
  const bool regrouped = !stays && regroup(cells, numbered);
  if (numbered.figures.coupled) {
    // The couplings are placed afresh, so that the figures are those of the file that is written.
    numbered.figures.coupled->front = measure_front(
        workspace_, with_couplings_placed(workspace_, mesh_, cells), mesh_.node_count(), weights_);
  }
  Permutation cell_key = indices_of(workspace_, cells);
  cells = {};
  place_cells(std::move(cell_key), regrouped, numbered);
}

// Makes the element key, by giving the boundary elements their places among the cells.
void Numberer::place_cells(Permutation cell_key, bool regrouped, NumberedModel& numbered) {
  Permutation& element_key = numbered.numbering.element_key;
  if (cells_.boundary_count() == 0) {
    element_key = std::move(cell_key);
    return;
  }
  numbered.new_of_cell = inverse(workspace_, cell_key);
  const bool stays = !regrouped && cells_.may_stay() && is_identity(workspace_, cell_key);
  element_key = stays ? Permutation(identity(workspace_, mesh_.element_count()))
                      : cells_.element_key(cell_key, numbered.new_of_cell, regrouped);
}

// Beams among shells must be assembled in their turn, but a stray point or a loose curve need not be. So
// groups of cells that the input keeps apart stay apart where that costs next to nothing.
bool Numberer::regroup(ElementFile& cells, NumberedModel& numbered) {
  constexpr double kMostGrowth = 1.05;
  if (cells_.in_one_group() || !cells_.may_regroup()) return false;
  ElementFile grouped = cells_.by_group(cells);
  const FrontFigures apart = measure_front(workspace_, grouped, mesh_.node_count(), weights_);
  FrontFigures& mixed = numbered.figures.plain.front;
  if (static_cast<double>(apart.max) > kMostGrowth * static_cast<double>(mixed.max) ||
      apart.rms > kMostGrowth * mixed.rms) {
    numbered.front_by_group = apart.max;
    return false;
  }
  mixed = apart;
  cells = std::move(grouped);
  return true;
}

NumberedModel Numberer::input_numbering() {
  ElementFile elements = input_elements();
  NumberedModel numbered = number_by(std::move(elements), rules_.nodes ? Spool() : input_key());
  numbered.kept_element_order = true;
  numbered.kept_node_order = rules_.nodes.value_or(NodeNumbering::keep) == NodeNumbering::keep;
  return numbered;
}

ElementFile Numberer::input_elements() {
  if (model_.is_matrix()) return {};
  ElementFile elements = cells_.copy_of_records();
  return model_.is_coupled() ? with_couplings_placed(workspace_, mesh_, elements) : std::move(elements);
}

Permutation Numberer::input_key() {
  Permutation key = identity(workspace_, mesh_.node_count());
  return rules_.reverse ? without_unused(std::move(key)) : std::move(key);
}

// A key may list unused nodes anywhere, which will not do where they must come first.
Permutation Numberer::without_unused(Permutation node_key) {
  if (node_key.empty() || !rules_.output.unused_nodes_first) return node_key;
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

}  // namespace

FrontNumberingRules rules_of_output(const OpenMesh& mesh) {
  // A converted file may go on to a format that would lose unused nodes at the end.
  return {.unused_nodes_first = mesh.converts || mesh.scanned.rules.unused_nodes_first,
          .wants_assembly = mesh.converts || mesh.scanned.takes_assembly(),
          .wants_destinations = mesh.converts && mesh.output.format->written_afresh};
}

Permutation with_nodes_first(Workspace& workspace, Permutation key, const Spool& first) {
  if (first.empty()) return key;
  const Word node_count = low_word(key.words());
  Writer both(workspace);
  for (Reader nodes(workspace, first); !nodes.done();) both.push(nodes.pop());
  for (Reader nodes(workspace, std::move(key)); !nodes.done();) both.push(nodes.pop());
  return complete_key(workspace, both.finish(), node_count, {}, false);
}

NumberedModel number_mesh(Workspace& workspace, Model& model, Ordering ordering,
                          const NumberingRules& rules) {
  workspace.begin_stage("numbering", 0.77);
  model.drop_problem();
  Numberer numberer(workspace, model, rules);
  return rules.must_improve ? numberer.number_never_worse(std::move(ordering), *rules.must_improve)
                            : numberer.number(std::move(ordering));
}

}  // namespace rf

#include "jobs/renumber/prefront_file.h"

#include <utility>

#include "formats/engine/file_sink.h"
#include "jobs/node_lists.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// Puts each boundary element right after its host. `new_of_cell` holds the index that each cell has in
// `records`, where they ascend.
Spool with_boundary_placed(Workspace& workspace, const Cells& cells, const Numbering& numbering,
                           const InversePermutation& new_of_element, const InversePermutation& new_of_cell,
                           ElementFile records) {
  Spool schedule;
  {
    const Spool indices = look_up(workspace, indices_of(workspace, cells.boundary()), new_of_element);
    Reader boundary(workspace,
                    with_nodes_renamed(workspace, cells.boundary(), numbering.new_of_node, &indices));
    Reader hosts(workspace, cells.of_each_host(new_of_cell));
    Sorter sorter(workspace, workspace.spare(), KeyWords::two);
    for (Record element; boundary.next(element);) sorter.put(hosts.pop(), element);
    schedule = sorter.to_spool();
  }
  Writer all(workspace);
  Reader reader(workspace, std::move(records));
  Reader scheduled(workspace, std::move(schedule));
  Record due;
  bool more = scheduled.next(due);
  for (Record record; reader.next(record);) {
    all.put(record);
    for (; more && due[0] == element_index(record); more = scheduled.next(due)) all.put(due.subspan(1));
  }
  return all.finish();
}

// Records in the order of assembly and with the new indices.
ElementFile assembly_of(Workspace& workspace, Model& model, const Numbering& numbering) {
  Cells& cells = model.cells();
  const bool has_boundary = cells.boundary_count() != 0;
  const InversePermutation new_of_element = inverse(workspace, numbering.element_key);
  const InversePermutation new_of_cell = has_boundary ? cells.of_each_cell(new_of_element) : Spool();
  ElementFile records = with_nodes_renamed(workspace, cells.records(), numbering.new_of_node,
                                           has_boundary ? &new_of_cell : &new_of_element);
  cells.drop_records();
  records = sorted_by_index(workspace, records);
  if (model.is_coupled())
    records = assembly_with_couplings(workspace, model.mesh(), records, numbering.new_of_node);
  if (!has_boundary) return records;
  return with_boundary_placed(workspace, cells, numbering, new_of_element, new_of_cell, std::move(records));
}

class PrefrontWriter {
 public:
  PrefrontWriter(Workspace& workspace, Model& model, const Numbering& numbering, const PrefrontRules& rules)
      : workspace_(workspace),
        mesh_(model.mesh()),
        rules_(rules.ids),
        node_offset_((rules_.keeps_node_ids ? mesh_.node_ids.least : rules_.first_node) == 0 ? 1 : 0),
        records_(assembly_of(workspace, model, numbering)) {
    if (rules_.keeps_node_ids) {
      const Spool old_nodes =
          look_up(workspace, node_uses(workspace, records_), inverse(workspace, numbering.new_of_node));
      old_node_ids_ = Reader(workspace, ids_of(workspace, mesh_.node_ids, old_nodes));
    }
    if (!rules_.holds_element_order) {
      const Permutation listed =
          indices_of(workspace, without_couplings(workspace, records_, mesh_.element_count()));
      const Spool old_elements = look_up(workspace, listed, numbering.element_key);
      old_element_ids_ = Reader(workspace, ids_of(workspace, mesh_.element_ids, old_elements));
    }
  }

  Status write(Files& files, std::string_view path, PrefrontDetail detail) {
    return write_file(workspace_, files, path, [&](Output& output) {
      Prefront prefront(workspace_, records_, mesh_.node_count(), detail);
      write_header(output, prefront, detail);
      for (PrefrontElement element; prefront.next(element);) {
        write_id(output, element.index);
        write_nodes(output, element);
        if (detail == PrefrontDetail::destinations) write_slots(output, element);
        output.write("\n");
      }
    });
  }

 private:
  void write_header(Output& output, const Prefront& prefront, PrefrontDetail detail) const {
    using Entry = std::pair<std::string_view, std::uint64_t>;
    for (const auto& [key, value] :
         {Entry("refront-prefront", 1), Entry("elements", mesh_.element_count()),
          Entry("couplings", records_.records() - mesh_.element_count()), Entry("nodes", mesh_.node_count()),
          Entry("used_nodes", prefront.front().eliminated), Entry("widest", prefront.widest()),
          Entry("front_max", prefront.front().max), Entry("node_offset", node_offset_),
          Entry("input_element_ids", rules_.holds_element_order ? 0 : 1),
          Entry("slots", detail == PrefrontDetail::destinations ? 1 : 0)}) {
      output.write("# ");
      output.write(key);
      output.write(" ");
      output.write_number(value);
      output.write("\n");
    }
  }

  void write_id(Output& output, Word index) {
    if (index >= mesh_.element_count()) {
      output.write("-");
      output.write_number(index - mesh_.element_count() + 1);
    } else {
      output.write_number(rules_.holds_element_order ? rules_.first_element + index
                                                     : old_element_ids_.pop64());
    }
  }

  void write_nodes(Output& output, const PrefrontElement& element) {
    for (std::size_t at = 0; at < element.nodes.size(); ++at) {
      const std::uint64_t id =
          rules_.keeps_node_ids ? old_node_ids_.pop64() : rules_.first_node + element.nodes[at];
      output.write(element.is_last(at) ? " -" : " ");
      output.write_number(id + node_offset_);
    }
  }

  static void write_slots(Output& output, const PrefrontElement& element) {
    for (const Word slot : element.slots) {
      output.write(" ");
      output.write_number(slot + 1);
    }
    output.write(" ");
    output.write_number(element.destination + 1);
  }

  Workspace& workspace_;
  const Mesh& mesh_;
  const IdRules& rules_;
  // A node 0 could not be negated.
  std::uint64_t node_offset_;
  ElementFile records_;
  Reader old_node_ids_;
  Reader old_element_ids_;
};

}  // namespace

ElementFile assembly_with_couplings(Workspace& workspace, const Mesh& mesh, const ElementFile& assembly,
                                    const InversePermutation& new_of_node) {
  Mesh renamed;
  renamed.node_ids.count = mesh.node_count();
  renamed.couplings = with_nodes_renamed(workspace, mesh.couplings, new_of_node);
  return with_couplings_placed(workspace, renamed, assembly);
}

Status write_prefront(Workspace& workspace, Files& files, std::string_view path, Model& model,
                      const Numbering& numbering, const PrefrontRules& rules) {
  return PrefrontWriter(workspace, model, numbering, rules).write(files, path, rules.detail);
}

}  // namespace rf

// Writes the sections that both versions have around their nodes and elements.

#include "formats/gmsh/write.h"
#include "formats/text/text.h"

namespace rf::gmsh {
namespace {

void write_string_tag(Workspace& workspace, std::string_view text, Output& output) {
  bool changed = false;
  output.write("\"");
  for (const char letter : text) {
    const bool fits = letter != '"' && static_cast<unsigned char>(letter) >= ' ';
    output.write(fits ? std::string_view(&letter, 1) : "_");
    changed = changed || !fits;
  }
  output.write("\"\n");
  if (changed)
    workspace.warn("in the name ", excerpt(text).view(), ", quotes and control characters become _");
}

// Gmsh holds every value as a double, and ignores string tags after the second, so a third can tell the type.
void write_data_header(Workspace& workspace, const Field& field, std::uint64_t rows, Output& output) {
  const bool has_scheme = !field.interpolation_scheme.view().empty();
  const int strings = field.type.is_integer() ? 3 : 1 + static_cast<int>(has_scheme);
  print(output, strings, "\n");
  write_string_tag(workspace, field.name.view(), output);
  if (strings > 1) write_string_tag(workspace, field.interpolation_scheme.view(), output);
  if (strings > 2) write_string_tag(workspace, field.type.name().view(), output);
  print(output, "1\n", field.time, field.partition != 0 ? "\n4\n" : "\n3\n");
  print(output, field.step, "\n", field.components, "\n", rows, "\n");
  if (field.partition != 0) print(output, field.partition, "\n");
}

// Calls `visit(row, slot)` for each row of the present field.
template <class Visit>
void each_row(Workspace& workspace, FieldReader& fields, const Spool& slots, Visit visit) {
  Reader reader(workspace, slots);
  Slot slot;
  Word passed = 0;
  for (FieldReader::Row row; fields.next_row(row);) {
    for (; passed <= row.position; ++passed) slot = Slot::pop(reader);
    visit(row, slot);
  }
}

void write_row(const Field& field, const FieldReader::Row& row, std::uint64_t tag, Output& output) {
  output.write_number(tag);
  if (field.at_element_nodes) print(output, " ", row.size() / field.components);
  for (std::size_t at = 0; at < row.size(); ++at) {
    output.write(" ");
    field.type.write(output, row[at]);
  }
  output.write("\n");
}

std::string_view section_of(const Field& field) {
  if (field.owner == Owner::node) return "NodeData\n";
  return field.at_element_nodes ? "ElementNodeData\n" : "ElementData\n";
}

}  // namespace

void write_preamble(const MeshSource& mesh, std::string_view version, Output& output) {
  print(output, "$MeshFormat\n", version, " 0 8\n$EndMeshFormat\n");
  if (mesh.extras() != nullptr) mesh.extras()->write_text(Extras::Side::before_mesh, output);
}

void write_periodic(Workspace& workspace, const Listing& listing, Version version, Output& output) {
  const Extras* extras = listing.mesh().extras();
  if (extras == nullptr || extras->link_count() == 0) return;
  print(output, "$Periodic\n", extras->link_count());
  LinkReader links(workspace, extras);
  for (PeriodicLink link; links.next_link(link);) {
    print(output, "\n", link.dimension, " ", link.entity, " ", link.master);
    if (link.affine) {
      output.write(version == Version::v22 ? "\nAffine" : "\n16");
      print_each(output, *link.affine);
    } else if (version != Version::v22) {
      output.write("\n0");
    }
    print(output, "\n", link.pairs);
    for (std::uint64_t left = link.pairs; left != 0 && workspace.ok(); --left) {
      const auto [node, master] = links.next_pair();
      print(output, "\n", listing.tag_of(node), " ", listing.tag_of(master));
    }
  }
  output.write("\n$EndPeriodic\n");
}

void write_fields(Workspace& workspace, const Extras* extras, const Slots& slots, bool by_block,
                  Output& output) {
  if (extras != nullptr) extras->write_text(Extras::Side::after_mesh, output);
  FieldReader counted(workspace, extras);
  FieldReader written(workspace, extras);
  for (Field field; counted.next_field(field) && written.next_field(field);) {
    const Spool& own_slots = field.owner == Owner::node ? slots.of_nodes : slots.of_elements;
    std::uint64_t rows = 0;
    each_row(workspace, counted, own_slots,
             [&](const FieldReader::Row& /*row*/, Slot slot) { rows += slot.copies; });
    print(output, "$", section_of(field));
    write_data_header(workspace, field, rows, output);
    each_row(workspace, written, own_slots, [&](const FieldReader::Row& row, Slot slot) {
      if (by_block) output.begin_record(slot.block);
      for (Word copy = 0; copy < slot.copies; ++copy) write_row(field, row, slot.tag + copy, output);
    });
    output.end_records();
    print(output, "$End", section_of(field));
  }
}

}  // namespace rf::gmsh

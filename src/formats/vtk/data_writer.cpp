#include "formats/vtk/data_writer.h"

#include <utility>

#include "formats/conversion/extras.h"
#include "formats/text/print.h"
#include "formats/text/text.h"
#include "formats/vtk/cell_types.h"

namespace rf::vtk {
namespace {

class DataWriter {
 public:
  DataWriter(Workspace& workspace, MeshSource& mesh, Output& output, const DataSyntax& syntax, Owner owner)
      : workspace_(workspace),
        mesh_(mesh),
        output_(output),
        syntax_(syntax),
        owner_(owner),
        tuples_(owner == Owner::node ? mesh.node_count() : mesh.element_count()) {}

  void run() {
    if (tuples_ == 0) return;
    const bool adds_regions = owner_ == Owner::element && needs_region_array();
    if (adds_regions) write_regions();
    FieldReader fields(workspace_, mesh_.extras());
    for (Field field; fields.next_field(field);) {
      if (field.owner != owner_) continue;
      if (adds_regions && field.name.view() == syntax_.region_name) {
        field.name.append("_field");
        workspace_.warn("the regions are written as ", syntax_.region_name,
                        ", so the field of that name becomes ", field.name.view());
      }
      write_field(field, fields);
    }
    if (begun_) output_.write(owner_ == Owner::node ? syntax_.point_section_end : syntax_.cell_section_end);
  }

 private:
  // Whether the regions would not be read back from the fields alone.
  bool needs_region_array() {
    FieldReader fields(workspace_, mesh_.extras());
    Field field;
    bool found = false;
    while (!found && fields.next_field(field)) {
      found = field.owner == Owner::element && field.components == 1 && field.type.is_integer() &&
              names_regions(field.name.view());
    }
    bool has_regions = false;
    bool agrees = found;
    for (const SourceElement& element : elements_in(mesh_)) {
      has_regions = has_regions || element.traits.region != 0;
      FieldReader::Row row;
      agrees = agrees && fields.next_row(row) && static_cast<std::int64_t>(row[0]) == element.traits.region;
    }
    if (!agrees) return has_regions || found;
    if (!syntax_.insists_on_region_name || !has_regions) return false;
    // A field of the user's keeps the name.
    while (field.owner != Owner::element || field.name.view() != syntax_.region_name) {
      if (!fields.next_field(field)) return true;
    }
    return false;
  }

  void begin_array(const Field& field) {
    if (!std::exchange(begun_, true)) syntax_.begin_section(output_, owner_, tuples_);
    syntax_.begin_array(output_, field, tuples_);
  }

  void write_regions() {
    Field field;
    field.name.append(syntax_.region_name);
    field.owner = Owner::element;
    field.type = {NumberType::Kind::signed_integer, sizeof(std::int32_t)};
    begin_array(field);
    for (const SourceElement& element : elements_in(mesh_)) print(output_, element.traits.region, "\n");
    output_.write(syntax_.array_end);
  }

  void write_field(const Field& field, FieldReader& fields) {
    begin_array(field);
    std::uint64_t missing = 0;
    FieldReader::Row row;
    bool more = fields.next_row(row);
    for (std::uint64_t position = 0; position < tuples_ && workspace_.ok(); ++position) {
      const bool given = more && row.position == position;
      for (Word at = 0; at < field.components; ++at) {
        field.type.write(output_, given ? row[at] : Value{});
        output_.write(at + 1 < field.components ? " " : "\n");
      }
      if (given) {
        more = fields.next_row(row);
      } else {
        ++missing;
      }
    }
    output_.write(syntax_.array_end);
    if (missing == 0) return;
    workspace_.warn("the field ", excerpt(field.name.view()).view(), " has no value for ", missing,
                    " of the ", tuples_, owner_ == Owner::node ? " nodes" : " elements", ", and is 0 there");
  }

  Workspace& workspace_;
  MeshSource& mesh_;
  Output& output_;
  const DataSyntax& syntax_;
  Owner owner_;
  std::uint64_t tuples_;
  bool begun_ = false;
};

}  // namespace

void write_data(Workspace& workspace, MeshSource& mesh, Output& output, const DataSyntax& syntax) {
  for (const Owner owner : {Owner::element, Owner::node})
    DataWriter(workspace, mesh, output, syntax, owner).run();
}

}  // namespace rf::vtk

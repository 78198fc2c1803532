#include "formats/id_list.h"

#include "formats/file_sink.h"
#include "formats/text.h"
#include "formats/text_parts.h"

namespace rf {
namespace {

template <class Visit>
void for_each_listed_id(Workspace& workspace, Files& files, std::string_view path, Visit visit) {
  Input input(workspace, files, path);
  for (Line line; input.next_line(line);) {
    for (std::string_view rest = before(line.text, '#'); !rest.empty();) {
      const std::string_view part = take_until(rest, ',');
      for (Fields fields(workspace, part); !fields.done();) visit(fields.unsigned_number("an id"));
    }
  }
}

}  // namespace

Status write_id_list(Workspace& workspace, Files& files, std::string_view path, const IdSet& set,
                     const Spool& indices) {
  Reader ids(workspace, ids_of(workspace, set, indices));
  return write_file(workspace, files, path, [&](Output& output) {
    while (!ids.done()) {
      output.write_number(ids.pop64());
      output.write("\n");
    }
  });
}

Status read_id_list(Workspace& workspace, Files& files, std::string_view path, const IdSet& set,
                    std::string_view noun, Spool& indices) {
  IdLog log(workspace);
  for_each_listed_id(workspace, files, path, [&](std::uint64_t id) { log.push(id); });
  IndexReader reader(workspace, set, log.finish());
  Writer writer(workspace);
  while (!reader.done()) writer.push(reader.pop());
  indices = writer.finish();
  if (const std::optional<std::uint64_t> dangling = reader.dangling()) {
    for_each_listed_id(workspace, files, path, [&](std::uint64_t id) {
      if (id == *dangling) (void)workspace.reject("the mesh has no ", noun, " ", id);
    });
    return workspace.fail(Code::io_fault, path, " changed while it was being read");
  }
  return workspace.status();
}

std::uint64_t id_of(Workspace& workspace, const IdSet& set, Word index) {
  Writer indices(workspace);
  indices.push(index);
  return Reader(workspace, ids_of(workspace, set, indices.finish())).pop64();
}

}  // namespace rf

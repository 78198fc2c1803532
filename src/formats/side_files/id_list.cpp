#include "formats/side_files/id_list.h"

#include <algorithm>

#include "formats/engine/file_sink.h"
#include "formats/text/print.h"
#include "formats/text/text_parts.h"

namespace rf {
namespace {

template <class Visit>
void for_each_listed_id(Workspace& workspace, Files& files, std::string_view path, Visit visit) {
  Input input(workspace, files, path);
  for (Line line; input.next_line(line);) {
    for (std::string_view rest = before(line.text, '#'); !rest.empty();) {
      const std::string_view part = take_until(rest, ',');
      for (Fields fields(workspace, part); !fields.done();) visit(listed_number(workspace, fields, "an id"));
    }
  }
}

}  // namespace

// It works on the digits, since a double cannot hold every id.
std::uint64_t listed_number(Context& context, Fields& fields, std::string_view what) {
  const std::string_view word = Fields(fields).word();
  const std::size_t mark = std::min(word.find_first_of("eEdD"), word.size());
  std::string_view fraction = word.substr(0, mark);
  const std::string_view whole = take_until(fraction, '.');
  std::uint64_t shift = 0;
  if (whole.size() == word.size() || !only_whole_numbers(fraction) ||
      (mark < word.size() && !parse_unsigned(word.substr(mark + 1), shift))) {
    return fields.unsigned_number(what);
  }
  const auto moved = static_cast<std::size_t>(std::min<std::uint64_t>(shift, fraction.size()));
  const auto digits = FixedText<31>().append(whole, fraction.substr(0, moved));
  std::uint64_t value = 0;
  if (digits.full() || !parse_unsigned(digits.view(), value) ||
      fraction.find_first_not_of('0', moved) != std::string_view::npos) {
    return fields.unsigned_number(what);
  }
  if (moved != shift) {
    (void)context.reject("expected ", what, ", found ", excerpt(word).view(),
                         ", which may have been rounded; write all its digits");
  }
  fields.word();
  return value;
}

Status write_id_list(Workspace& workspace, Files& files, std::string_view path, const IdSet& set,
                     const Spool& indices) {
  Reader ids(workspace, ids_of(workspace, set, indices));
  return write_file(workspace, files, path, [&](Output& output) {
    while (!ids.done()) print(output, ids.pop64(), "\n");
  });
}

Spool log_id_list(Workspace& workspace, Files& files, std::string_view path) {
  IdLog log(workspace);
  for_each_listed_id(workspace, files, path, [&](std::uint64_t id) {
    log.push(id);
    if (log.count() > kMaxCount) (void)workspace.reject("more ids than the limit of ", kMaxCount);
  });
  return log.finish();
}

Status read_id_list(Workspace& workspace, Files& files, std::string_view path, const IdSet& set,
                    std::string_view noun, Spool& indices) {
  IndexReader reader(workspace, set, log_id_list(workspace, files, path));
  Writer writer(workspace);
  while (!reader.done()) writer.push(reader.pop());
  indices = writer.finish();
  if (const std::optional<std::uint64_t> dangling = reader.dangling()) {
    const std::string_view hint = *dangling == 0 && set.least == 1 ? "; its ids count from 1" : "";
    for_each_listed_id(workspace, files, path, [&](std::uint64_t id) {
      if (id == *dangling) (void)workspace.reject("the mesh has no ", noun, " ", id, hint);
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

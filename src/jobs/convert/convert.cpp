#include "jobs/convert/convert.h"

#include <array>
#include <utility>

#include "formats/engine/file_sink.h"
#include "formats/registry.h"
#include "jobs/convert/dimension_order.h"
#include "jobs/convert/scanned_source.h"
#include "mesh/runs.h"
#include "stream/permutation.h"

namespace rf {
namespace {

Status check_writable(Workspace& workspace, const NamedFile& output) {
  if (output.format->write != nullptr) return workspace.status();
  return workspace.fail(Code::bad_input, output.path, ": a file of another format cannot be written as ",
                        output.format->title);
}

Status copy_with_kept_ids(Workspace& workspace, Files& files, ScannedFile scanned, std::string_view path) {
  NewIdStreams new_ids;
  new_ids.elements = std::move(scanned.mesh.elements);
  new_ids.keep_nodes = new_ids.keep_elements = true;
  scanned.mesh = {};
  return write_rewritten(workspace, files, scanned, std::move(new_ids), path);
}

// Also warns of what will be left behind.
Status check_conversion(Workspace& workspace, const ScannedFile& scanned, const NamedFile& output,
                        Extras* extras) {
  RF_TRY(check_writable(workspace, output));
  const Mesh& mesh = scanned.mesh;
  const bool mentions_ids =
      !mesh.node_mentions.empty() || !mesh.element_mentions.empty() || !mesh.couplings.empty();
  if (output.format->writes_pattern) {
    workspace.warn("only the symmetric pattern of ", scanned.file.path, " is converted; its ",
                   scanned.rules.is_matrix ? "values, weights and comments" : "elements and all else",
                   " do not carry over");
  } else if (scanned.rules.is_matrix) {
    return workspace.fail(Code::bad_input, output.path, ": ", scanned.file.path,
                          " is an assembled matrix, with no elements to write as ", output.format->title);
  } else if (scanned.rules.local_coordinates && output.format->writes_points) {
    return workspace.fail(Code::bad_input, scanned.file.path,
                          " gives nodes in local coordinate systems, which cannot be converted");
  } else if (scanned.rules.holds_more || (mentions_ids && (extras == nullptr || !extras->reported()))) {
    workspace.warn("only nodes, elements and regions are converted; the other parts of ", scanned.file.path,
                   ", such as any sets, materials, loads or constraints, do not carry over");
  }
  if (extras != nullptr) extras->warn_of_losses();
  return workspace.status();
}

Status write_source(Workspace& workspace, Files& files, MeshSource& source, const NamedFile& output) {
  return write_file(workspace, files, output.path,
                    [&](Output& bytes) { (void)output.format->write(workspace, source, bytes); });
}

Spool traits_in_order_of(Workspace& workspace, Spool traits, const Permutation& key) {
  RunWriter alike(workspace);
  for (Reader reader(workspace, traits); !reader.done();) alike.put(std::array{reader.pop(), reader.pop()});
  Runs runs = alike.finish();
  if (runs.records() <= 1) return traits;
  traits = {};
  Reader reader(workspace, in_order_of(workspace, std::move(runs), key));
  Writer ordered(workspace);
  for (Record run; reader.next(run);) {
    for (Word left = run_length(run); left != 0; --left) {
      for (const Word word : run_value(run)) ordered.push(word);
    }
  }
  return ordered.finish();
}

}  // namespace

Status convert(Workspace& workspace, Files& files, const ConvertRequest& request) {
  NamedFile input = request.input;
  NamedFile output = request.output;
  input.kept = kAllIdsKept;
  RF_TRY(detect_input(workspace, files, input));
  RF_TRY(detect_output(workspace, output, input));
  RF_TRY(settle_version(workspace, files, output, input));
  const bool copies = output.format == input.format && !input.format->written_afresh;
  if (!copies) RF_TRY(check_writable(workspace, output));

  workspace.progress("reading", 0);
  ScannedFile scanned;
  std::optional<Extras> extras;
  RF_TRY(copies ? scan(workspace, files, input, Detail::connectivity, scanned)
                : scan_for_conversion(workspace, files, input, output, scanned, extras));
  workspace.progress("writing", 0.5);
  if (copies) return copy_with_kept_ids(workspace, files, std::move(scanned), output.path);
  InversePermutation regrouped;
  if (output.format->highest_dimension_first) {
    regrouped = by_falling_dimension(workspace, scanned.mesh, nullptr).new_of_element;
  }
  if (!regrouped.empty()) {
    workspace.warn("readers of ", output.format->title, " want the elements in falling order of dimension, ",
                   "so their ids change; the order within each dimension stays");
  }
  return write_converted(workspace, files, std::move(scanned), nullptr,
                         regrouped.empty() ? nullptr : &regrouped, output, extras ? &*extras : nullptr);
}

Status scan_for_conversion(Workspace& workspace, Files& files, const NamedFile& input,
                           const NamedFile& output, ScannedFile& scanned, std::optional<Extras>& extras) {
  if (output.format->writes_pattern) return scan(workspace, files, input, Detail::everything, scanned);
  extras.emplace(workspace, input.path, output.format->carries);
  RF_TRY(scan(workspace, files, input, Detail::everything, scanned, &*extras));
  extras->finish();
  return workspace.status();
}

Status write_rewritten(Workspace& workspace, Files& files, const ScannedFile& scanned, NewIdStreams new_ids,
                       std::string_view path) {
  FileSink sink(workspace, files, path);
  RF_TRY(rewrite(workspace, files, scanned, std::move(new_ids), scanned.rules, Purpose::rewrite, sink));
  return sink.finish();
}

Status write_converted(Workspace& workspace, Files& files, ScannedFile scanned,
                       const InversePermutation* new_of_node, const InversePermutation* new_of_element,
                       const NamedFile& output, Extras* extras, GivenIds given) {
  RF_TRY(check_conversion(workspace, scanned, output, extras));
  if (extras != nullptr) extras->arrange(scanned.mesh, new_of_node, new_of_element);
  ScannedSource source(workspace, std::move(scanned.mesh), new_of_node, new_of_element, extras,
                       output.blocks);
  if (given.nodes != nullptr) source.take_node_ids(std::move(*given.nodes));
  if (given.elements != nullptr) source.take_element_ids(std::move(*given.elements));
  return write_source(workspace, files, source, output);
}

Status write_assembled(Workspace& workspace, Files& files, ScannedFile scanned,
                       const InversePermutation& new_of_node, const Assembly& assembly,
                       const NamedFile& output, Extras* extras) {
  RF_TRY(check_conversion(workspace, scanned, output, extras));
  Mesh& mesh = scanned.mesh;
  if (extras != nullptr) {
    const InversePermutation new_of_element = extras->has_rows() ? inverse(workspace, assembly.key) : Spool();
    extras->arrange(mesh, &new_of_node, &new_of_element);
  }
  mesh.traits = traits_in_order_of(workspace, std::move(mesh.traits), assembly.key);
  ScannedSource source(workspace, std::move(mesh), new_of_node, assembly, extras, output.blocks);
  return write_source(workspace, files, source, output);
}

}  // namespace rf

#pragma once

#include <optional>

#include "formats/conversion/extras.h"
#include "formats/engine/rewrite.h"

namespace rf {

struct ConvertRequest {
  NamedFile input;
  NamedFile output;
};

// Writes the input's mesh in another format under the same numbering, and warns of what is left behind.
Status convert(Workspace& workspace, Files& files, const ConvertRequest& request);

// Writes a scanned file in its own format, with `new_ids` in place of its ids.
Status write_rewritten(Workspace& workspace, Files& files, const ScannedFile& scanned, NewIdStreams new_ids,
                       std::string_view path);

// Scans with Detail::everything, and fills `extras` if `output` takes a mesh.
Status scan_for_conversion(Workspace& workspace, Files& files, const NamedFile& input,
                           const NamedFile& output, ScannedFile& scanned, std::optional<Extras>& extras);

// Ids to write in place of 1, 2, 3..., where not null. They are used up.
struct GivenIds {
  IdSet* nodes = nullptr;
  IdSet* elements = nullptr;
};

// Writes a mesh scanned with Detail::everything through `output.format->write`. `new_of_node` and
// `new_of_element` hold the new index of each old one; where one is null, those ids stay.
Status write_converted(Workspace& workspace, Files& files, ScannedFile scanned,
                       const InversePermutation* new_of_node, const InversePermutation* new_of_element,
                       const NamedFile& output, Extras* extras = nullptr, GivenIds given = {});

// The same with the elements of `assembly`, which need no sort. The file's element ids must ascend.
Status write_assembled(Workspace& workspace, Files& files, ScannedFile scanned,
                       const InversePermutation& new_of_node, const Assembly& assembly,
                       const NamedFile& output, Extras* extras);

}  // namespace rf

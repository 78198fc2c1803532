#pragma once

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <vector>

#include "formats/engine/file_sink.h"
#include "formats/engine/rewrite.h"
#include "formats/registry.h"
#include "jobs/convert/convert.h"
#include "jobs/verify/verify.h"
#include "support/rig.h"

// Jobs on files that a test spells out.
namespace rf::test {

// Contents by file name.
using Texts = std::map<std::string, std::string>;

inline Status scan_text(Rig& rig, std::string_view path, ScannedFile& scanned) {
  NamedFile file{path};
  RF_TRY(detect_input(rig.workspace, rig.files, file));
  return scan(rig.workspace, rig.files, file, Detail::connectivity, scanned);
}

// The message with which the file is refused as bad input.
inline std::string refusal_of(const Texts& texts, std::string_view path) {
  Rig rig;
  rig.files.content = texts;
  ScannedFile scanned;
  EXPECT_EQ(scan_text(rig, path, scanned).code(), Code::bad_input);
  return rig.message();
}

// All the files after `from` is rewritten as `to` with both numberings reversed, and the two are verified.
inline Texts with_reversed(const Texts& texts, std::string_view from, std::string_view to) {
  Rig rig(std::size_t{4} << 20);
  rig.files.content = texts;
  const auto backwards = [&](Word count) {
    std::vector<Word> places;
    while (count != 0) places.push_back(--count);
    return rig.spool(places);
  };
  const auto job = [&] {
    ScannedFile scanned;
    RF_TRY(scan_text(rig, from, scanned));
    const Mesh& mesh = scanned.mesh;
    FileSink sink(rig.workspace, rig.files, to, scanned.file.format->files.companion_path);
    RF_TRY(rewrite(
        rig.workspace, rig.files, scanned,
        prepare_new_ids(rig.workspace, mesh, backwards(mesh.node_count()), backwards(mesh.element_count())),
        scanned.rules, Purpose::rewrite, sink));
    RF_TRY(sink.finish());
    VerifyReport report;
    return verify(rig.workspace, rig.files, {{from}, {to}, {}, {}}, report);
  };
  EXPECT_TRUE(job().ok()) << rig.message();
  return rig.files.content;
}

}  // namespace rf::test

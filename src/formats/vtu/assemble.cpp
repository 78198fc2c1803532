// Puts a Document together again.

#include "formats/text/print.h"
#include "formats/vtu/binary.h"
#include "formats/vtu/values.h"

namespace rf::vtu {
namespace {

// Packs the binary arrays, and gives those in `appended` their new offsets.
Status lay_out(Workspace& workspace, Document& document, const Buffer<Word>& appended) {
  RF_TRY(pack(workspace, document));
  std::uint64_t offset = 0;
  for (const Word index : appended) {
    Array& array = document.slots[index];
    array.offset = offset;
    offset += stored_size(document.framing, document.appended_as_base64, array);
  }
  return workspace.status();
}

void fill(Walk& walk, const Document& document, Hole hole, const Array& array) {
  if (hole == Hole::offset) {
    walk.output.write_number(array.offset);
  } else if (hole != Hole::data) {
    walk.output.write_signed(hole == Hole::least ? array.least : array.greatest);
  } else if (array.is_text()) {
    write_words(walk.workspace, array, walk.output);
  } else {
    write_binary(walk.workspace, document.framing, true, array, walk.output);
  }
}

}  // namespace

Status write_document(Walk& walk, Document& document) {
  Workspace& workspace = walk.workspace;
  // A comparison leaves the holes empty: it has seen the values already, and they decide the offsets and
  // ranges.
  const bool fills = walk.purpose == Purpose::rewrite;
  const Buffer<Word> appended = appended_order(workspace, document);
  if (fills) RF_TRY(lay_out(workspace, document, appended));
  // Lines are counted afresh for the XML.
  if (!fills) walk.output.begin_file("");
  ByteReader xml(workspace, document.xml);
  const auto copy_until = [&](std::uint64_t position) {
    while (xml.passed() < position && !xml.done()) print(walk.output, xml.get());
  };
  for (Reader holes(workspace, document.holes); fills && !holes.done();) {
    copy_until(holes.pop64());
    const auto hole = static_cast<Hole>(holes.pop());
    const Word own = holes.pop();
    RF_TRY(workspace.status());
    if (hole != Hole::appended_data) {
      fill(walk, document, hole, document.slots[own]);
      continue;
    }
    for (const Word index : appended) {
      write_binary(workspace, document.framing, document.appended_as_base64, document.slots[index],
                   walk.output);
    }
  }
  copy_until(document.xml.size);
  return workspace.status();
}

}  // namespace rf::vtu

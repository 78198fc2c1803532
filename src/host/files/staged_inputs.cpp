#include "host/files/staged_inputs.h"

namespace rf {
namespace {

// A file of more frames than this keeps its own pages, since what its last page wastes is then a small share.
constexpr std::uint64_t kMostSharedFrames = 32;

}  // namespace

ScratchAddress StagedInputs::copy_to_shared_pages(const Spool& words) {
  Writer shared(workspace_, std::move(shared_), Content::text);
  const ScratchAddress start = shared.mark();
  for (Reader reader(workspace_, words); !reader.done();) shared.push(reader.pop());
  shared_ = shared.finish();
  return start;
}

StoredFile StagedInputs::add(std::string_view path, Bytes content) {
  StoredFile file{{}, content.size, low_word(content.words.extent().widest_frame)};
  file.start = content.words.words() <= kMostSharedFrames * workspace_.frame_words()
                   ? copy_to_shared_pages(content.words)
                   : content.words.release().first;
  index_.add(path, file);
  return file;
}

void StagedInputs::open(const StoredFile& file, std::optional<ByteReader>& reader) {
  SpoolExtent extent;
  extent.first = file.start;
  extent.words = (file.bytes + sizeof(Word) - 1) / sizeof(Word);
  extent.widest_frame = file.widest_frame;
  Bytes borrowed{Spool(workspace_, extent), file.bytes};
  reader.emplace(workspace_, borrowed);
  borrowed.words.release();
}

}  // namespace rf

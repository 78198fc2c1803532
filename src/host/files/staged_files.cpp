#include "host/files/staged_files.h"

#include <algorithm>
#include <array>
#include <vector>

#include "formats/text/text.h"
#include "formats/text/utf16.h"
#include "host/codecs/codings.h"

namespace rf {
namespace {

void copy(Workspace& /*workspace*/, ByteSource& source, const ByteSink& sink) { source.copy_to(sink); }

Coding* decoder_for(std::string_view head) {
  if (is_gzip(head)) return decode_gzip;
  if (is_zstd(head)) return decode_zstd;
  return utf16_order(head) ? decode_utf16 : copy;
}

Coding* encoder_for(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  if (dot == std::string_view::npos) return copy;
  if (same_letters(path.substr(dot), ".gz")) return encode_gzip;
  return same_letters(path.substr(dot), ".zst") ? encode_zstd : copy;
}

Bytes spooled(Workspace& workspace, Coding* coding, ByteSource& source) {
  ByteWriter writer(workspace);
  coding(workspace, source, [&](std::string_view bytes) { writer.write(bytes); });
  return writer.finish();
}

}  // namespace

bool StagedFiles::stages_input(std::string_view path) {
  if (is_stream(std::string(path))) return true;
  FileHandle file = FileHandle::none;
  if (!disk_.open(path, file).ok()) return false;
  std::array<char, kSignatureBytes> head{};
  std::size_t count = 0;
  (void)disk_.read(file, head, count);
  (void)disk_.close(file);
  return decoder_for({head.data(), count}) != copy;
}

bool StagedFiles::stages_output(std::string_view path) {
  return path != os::kNullDevice && (is_output_stream(std::string(path)) || encoder_for(path) != copy);
}

Bytes StagedFiles::load(std::string_view path) {
  FileHandle file = FileHandle::none;
  if (!disk_.open(path, file).ok()) return {};
  Bytes content;
  {
    ByteSource source(workspace_, path, [&](std::span<char> into) {
      std::size_t count = 0;
      (void)disk_.read(file, into, count);
      return count;
    });
    content = spooled(workspace_, decoder_for(source.peek(kSignatureBytes)), source);
  }
  if (!disk_.close(file).ok()) return {};

  // What was compressed may be UTF-16 in its turn.
  ByteReader reader(workspace_, content);
  ByteSource source(workspace_, path, [&](std::span<char> into) { return reader.read(into); });
  if (utf16_order(source.peek(kSignatureBytes))) return spooled(workspace_, decode_utf16, source);
  return content;
}

StagedFiles::OpenFile& StagedFiles::add(FileHandle& file) { return open_[file = FileHandle{next_handle_++}]; }

Status StagedFiles::open(std::string_view path, FileHandle& file) {
  std::optional<StoredFile> staged = inputs_.find(path);
  if (!staged && workspace_.ok() && stages_input(path)) staged = inputs_.add(path, load(path));
  RF_TRY(workspace_.status());
  if (!staged) return disk_.open(path, add(file).direct);
  inputs_.open(*staged, add(file).reader);
  return workspace_.status();
}

Status StagedFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  OpenFile& opened = open_[file];
  if (!opened.reader) return disk_.read(opened.direct, into, count);
  count = opened.reader->read(into);
  return workspace_.status();
}

bool StagedFiles::seek(FileHandle file, std::uint64_t offset) {
  const OpenFile& opened = open_[file];
  return !opened.reader && disk_.seek(opened.direct, offset);
}

Status StagedFiles::create(std::string_view path, FileHandle& file) {
  RF_TRY(workspace_.status());
  OpenFile& created = add(file);
  if (!stages_output(path)) return disk_.create(path, created.direct);
  created.output = &outputs_.emplace_back(StagedOutput{std::string(path), {}});
  created.writer.emplace(workspace_);
  return workspace_.status();
}

bool StagedFiles::has_created(const std::string& path) const {
  const std::vector<std::string> chain = os::link_chain(path);
  return disk_.has_created(path) || std::ranges::any_of(outputs_, [&](const StagedOutput& output) {
           return std::ranges::count(chain, resolve_within_folder(output.path)) != 0;
         });
}

Status StagedFiles::write(FileHandle file, std::string_view bytes) {
  OpenFile& created = open_[file];
  if (!created.writer) return disk_.write(created.direct, bytes);
  created.writer->write(bytes);
  return workspace_.status();
}

Status StagedFiles::close(FileHandle file) {
  OpenFile& closing = open_[file];
  if (closing.writer) closing.output->content = closing.writer->finish();
  if (closing.direct != FileHandle::none) (void)disk_.close(closing.direct);
  open_.erase(file);
  return workspace_.status();
}

void StagedFiles::deliver(const StagedOutput& output) {
  FileHandle file = FileHandle::none;
  if (!disk_.create(output.path, file).ok()) return;
  ByteReader reader(workspace_, output.content);
  ByteSource source(workspace_, output.path, [&](std::span<char> into) { return reader.read(into); });
  encoder_for(output.path)(workspace_, source,
                           [&](std::string_view bytes) { (void)disk_.write(file, bytes); });
  (void)disk_.close(file);
}

Status StagedFiles::commit() {
  while (!open_.empty()) (void)close(open_.begin()->first);
  if (!outputs_.empty()) workspace_.progress("delivering", 0.95);
  // Pipes come last, since what is sent cannot be taken back.
  for (const bool pipes : {false, true}) {
    for (const StagedOutput& output : outputs_) {
      if (is_output_stream(output.path) == pipes) deliver(output);
    }
  }
  return disk_.commit();
}

}  // namespace rf

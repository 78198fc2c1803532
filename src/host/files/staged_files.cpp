#include "host/files/staged_files.h"

#include <algorithm>
#include <vector>

#include "formats/text/text.h"
#include "formats/text/utf16.h"
#include "host/codecs/codings.h"
#include "host/netcdf4/translator.h"

namespace rf {
namespace {

constexpr std::size_t kHeadBytes = std::max(kSignatureBytes, netcdf4::kHdf5Signature.size());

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

// `path` must be no stream.
std::string StagedFiles::head_of(std::string_view path) {
  FileHandle file = FileHandle::none;
  if (!disk_.open(path, file).ok()) return {};
  std::string head(kHeadBytes, '\0');
  std::size_t count = 0;
  (void)disk_.read(file, head, count);
  (void)disk_.close(file);
  return head.substr(0, count);
}

bool StagedFiles::stages_input(std::string_view path) {
  if (is_stream(std::string(path))) return true;
  const std::string head = head_of(path);
  return decoder_for(head) != copy || netcdf4::may_be_exodus(path, head);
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

// HDF5 reads at random, which a spool does not allow.
std::optional<netcdf4::RandomAccessFile> StagedFiles::copy_if_netcdf4(std::string_view path,
                                                                      const Bytes& content) {
  ByteReader reader(workspace_, content);
  ByteSource source(workspace_, path, [&](std::span<char> into) { return reader.read(into); });
  if (!netcdf4::may_be_exodus(path, source.peek(kHeadBytes))) return std::nullopt;
  auto file = netcdf4::RandomAccessFile::create_in(workspace_, mesh_.scratch_directory);
  source.copy_to([&](std::string_view bytes) { file.append(bytes); });
  return file;
}

bool StagedFiles::translate(std::string_view path, netcdf4::RandomAccessFile original) {
  std::optional<netcdf4::TranslatedFile> file =
      netcdf4::TranslatedFile::translate(workspace_, path, std::move(original), mesh_.scratch_directory);
  if (file) translated_.emplace(path, std::move(*file));
  return file.has_value();
}

// An HDF5 file that turns out to be no Exodus file is left as it is, for the job to name and refuse.
void StagedFiles::stage(std::string_view path) {
  const std::string name(path);
  if (!is_stream(name) && netcdf4::may_be_exodus(path, head_of(path))) {
    translate(path, netcdf4::RandomAccessFile::open_to_read(workspace_, name));
    return;
  }
  Bytes content = load(path);
  std::optional<netcdf4::RandomAccessFile> original = copy_if_netcdf4(path, content);
  if (!original || !translate(path, std::move(*original))) inputs_.add(path, std::move(content));
}

StagedFiles::OpenFile& StagedFiles::add(FileHandle& file) { return open_[file = FileHandle{next_handle_++}]; }

Status StagedFiles::open(std::string_view path, FileHandle& file) {
  std::optional<StoredFile> staged = inputs_.find(path);
  if (!staged && !translated_.contains(path) && workspace_.ok() && stages_input(path)) {
    stage(path);
    staged = inputs_.find(path);
  }
  RF_TRY(workspace_.status());
  if (const auto found = translated_.find(path); found != translated_.end()) {
    add(file).image = &found->second.image();
    return {};
  }
  if (!staged) return disk_.open(path, add(file).direct);
  inputs_.open(*staged, add(file).reader);
  return workspace_.status();
}

Status StagedFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  OpenFile& opened = open_[file];
  if (!opened.reader && opened.image == nullptr) return disk_.read(opened.direct, into, count);
  count = opened.reader ? opened.reader->read(into) : opened.image->read_next(opened.position, into);
  return workspace_.status();
}

bool StagedFiles::seek(FileHandle file, std::uint64_t offset) {
  OpenFile& opened = open_[file];
  if (opened.image == nullptr) return !opened.reader && disk_.seek(opened.direct, offset);
  opened.position = offset;
  return true;
}

Status StagedFiles::create(std::string_view path, FileHandle& file) {
  RF_TRY(workspace_.status());
  OpenFile& created = add(file);
  const bool may_be_image =
      path == mesh_.output && path != os::kNullDevice && translated_.contains(mesh_.input);
  if (!may_be_image && !stages_output(path)) return disk_.create(path, created.direct);
  created.output = &outputs_.emplace_back(StagedOutput{std::string(path), {}, {}});
  if (may_be_image) {
    created.output->file = netcdf4::RandomAccessFile::create_in(workspace_, mesh_.scratch_directory);
  } else {
    created.writer.emplace(workspace_);
  }
  return workspace_.status();
}

bool StagedFiles::has_created(const std::string& path) const {
  const std::vector<std::string> chain = os::link_chain(path);
  return disk_.has_created(path) || std::ranges::any_of(outputs_, [&](const StagedOutput& output) {
           return leads_through(chain, resolve_within_folder(output.path));
         });
}

Status StagedFiles::write(FileHandle file, std::string_view bytes) {
  OpenFile& created = open_[file];
  if (created.output == nullptr) return disk_.write(created.direct, bytes);
  if (created.writer) created.writer->write(bytes);
  if (created.output->file && workspace_.poll()) created.output->file->append(bytes);
  return workspace_.status();
}

Status StagedFiles::close(FileHandle file) {
  OpenFile& closing = open_[file];
  if (closing.writer) closing.output->content = closing.writer->finish();
  if (closing.direct != FileHandle::none) (void)disk_.close(closing.direct);
  open_.erase(file);
  return workspace_.status();
}

// An output in another format stays as it is.
void StagedFiles::translate_back(StagedOutput& output) {
  if (!workspace_.ok() || !output.file || !output.file->starts_with(netcdf4::kCdf5Signature)) return;
  output.file = translated_.at(mesh_.input).with_values_of(workspace_, *output.file, mesh_.scratch_directory);
}

void StagedFiles::deliver(const StagedOutput& output) {
  FileHandle file = FileHandle::none;
  if (!disk_.create(output.path, file).ok()) return;
  ByteReader reader(workspace_, output.content);
  std::uint64_t position = 0;
  ByteSource source(workspace_, output.path, [&](std::span<char> into) {
    return output.file ? output.file->read_next(position, into) : reader.read(into);
  });
  encoder_for(output.path)(workspace_, source,
                           [&](std::string_view bytes) { (void)disk_.write(file, bytes); });
  (void)disk_.close(file);
}

Status StagedFiles::commit() {
  while (!open_.empty()) (void)close(open_.begin()->first);
  for (StagedOutput& output : outputs_) translate_back(output);
  translated_.clear();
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

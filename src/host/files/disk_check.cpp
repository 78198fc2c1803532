#include "host/files/disk_check.h"

#include <utility>

namespace rf {
namespace {

enum class Rounding : std::uint8_t { down, up };

// With two to five digits. A need is rounded up and free space down, so that they never look equal.
FixedText<31> in_units(std::uint64_t bytes, Rounding rounding) {
  const int shift = bytes >> 30 >= 10 ? 30 : bytes >> 20 >= 10 ? 20 : 10;
  if (rounding == Rounding::up) bytes += (std::uint64_t{1} << shift) - 1;
  return FixedText<31>().append(bytes >> shift, shift == 30 ? " GiB" : shift == 20 ? " MiB" : " KiB");
}

}  // namespace

Status DiskCheck::before_reading(const JobSize& size) {
  size_ = size;
  return check();
}

Status DiskCheck::after_reading(std::uint64_t record_words, std::uint64_t node_count,
                                std::uint64_t graph_arcs) {
  size_.node_count = node_count;
  size_.record_words = record_words;
  size_.graph_arcs = graph_arcs;
  return check();
}

Status DiskCheck::check() {
  const DiskNeed need = estimate_disk_need(size_);
  context_.detail("scratch may need ", need.likely_scratch, " bytes");
  const std::optional<os::FreeSpace>& output = output_.space;
  if (output && need.least_output > output->most_bytes) {
    return context_.fail(Code::io_fault, output->directory, " has ",
                         in_units(output->bytes, Rounding::down).view(), " free, but the output needs about ",
                         in_units(need.likely_output, Rounding::up).view(), ", and scratch about ",
                         in_units(need.likely_scratch, Rounding::up).view(),
                         "; make room, or name other disks with -o and --scratch");
  }
  RF_TRY(check_largest_file(need));
  if (output && scratch_.space && output->device == scratch_.space->device) {
    warn_if_short(scratch_, need.likely_scratch + need.likely_output, "scratch and the output",
                  need.likely_output > output->bytes ? "-o and --scratch" : "--scratch");
  } else {
    warn_if_short(scratch_, need.likely_scratch, "scratch", "--scratch");
    warn_if_short(output_, need.likely_output, "the output", "-o");
  }
  return context_.status();
}

// Scratch needs no such check, since it is spread over several files. An output that mirrors its input is
// nearly as large, so it is refused although it just might fit.
Status DiskCheck::check_largest_file(const DiskNeed& need) {
  const std::optional<os::FreeSpace>& output = output_.space;
  if (!output || need.likely_output_file <= output->largest_file) return {};
  const Message text =
      Message().append("a file in ", output->directory, " cannot exceed ",
                       in_units(output->largest_file, Rounding::down).view(), ", but the output needs about ",
                       in_units(need.likely_output_file, Rounding::up).view(),
                       "; name another disk with -o, or end the name in .zst");
  if (need.least_output != 0 && size_.input_bytes > output->largest_file)
    return context_.fail(Code::io_fault, text.view());
  if (!std::exchange(warned_of_largest_file_, true)) context_.warn(text.view());
  return {};
}

void DiskCheck::warn_if_short(Disk& disk, std::uint64_t need, std::string_view purpose,
                              std::string_view remedy) {
  if (!disk.space || disk.warned || need <= disk.space->bytes) return;
  disk.warned = true;
  context_.warn(disk.space->directory, " has ", in_units(disk.space->bytes, Rounding::down).view(),
                " free, but ", purpose, " may need ", in_units(need, Rounding::up).view(),
                "; make room, or name another disk with ", remedy);
}

}  // namespace rf

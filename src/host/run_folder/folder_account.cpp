#include "host/run_folder/folder_account.h"

#include <algorithm>

#include "formats/engine/paths.h"

namespace rf {
namespace {

std::size_t bytes_of(const LeftFile& file) { return sizeof(LeftFile) + file.name.size(); }

}  // namespace

std::string_view name_of(Suspicion suspicion) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"misfit", "compressed", "name", "link", "rows", "unknown"});
  return kNames[static_cast<std::size_t>(suspicion)];
}

// The list is always the start of the sorted whole, so it does not depend on the order of the folder.
void FolderAccount::add_left(LeftFile file) {
  ++left_count_;
  ++counts_[static_cast<std::size_t>(file.suspicion)];
  if (first_dropped_ && file > *first_dropped_) return;
  left_bytes_ += bytes_of(file);
  left_.push_back(std::move(file));
  std::ranges::push_heap(left_);
  while (left_bytes_ > most_bytes_) {
    std::ranges::pop_heap(left_);
    left_bytes_ -= bytes_of(left_.back());
    first_dropped_ = std::move(left_.back());
    left_.pop_back();
  }
}

void FolderAccount::finish() {
  std::ranges::sort(carried_);
  std::ranges::sort_heap(left_);
}

std::string FolderAccount::path_of(const LeftFile& file) const {
  return is_absolute(file.name) ? file.name : folder_ + file.name;
}

}  // namespace rf

#include "host/netcdf4/hdf5/session.h"

#include <algorithm>
#include <string>

#include "host/netcdf4/hdf5/file_driver.h"

// A statically linked command diverts the loading of plugins to here, since it could not run them.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" void* __wrap_dlopen(const char* /*path*/, int /*flags*/) { return nullptr; }

namespace rf::netcdf4 {
namespace {

// The library's code, its tables, and its caches as they are bounded below.
constexpr std::uint64_t kLibraryBytes = 3200 << 10;
constexpr std::uint64_t kLeastLeaseBytes = 128 << 10;
// In bytes of the file. An entry takes several times as much in memory.
constexpr std::size_t kMetadataCacheBytes = 64 << 10;
constexpr int kFreeListBytes = 32 << 10;

std::mutex library_mutex;

herr_t keep_first_cause(unsigned depth, const H5E_error2_t* error, void* cause) {
  if (depth == 0 && error->desc != nullptr) static_cast<Message*>(cause)->append(error->desc);
  return 0;
}

herr_t report_error(hid_t stack, void* session) {
  Message cause;
  H5Ewalk2(stack, H5E_WALK_UPWARD, keep_first_cause, &cause);
  const bool is_cut = cause.view().starts_with("truncated file");
  static_cast<Session*>(session)->reject("the HDF5 file is ", is_cut ? "cut off" : "damaged", " (",
                                         cause.view(), ")");
  return 0;
}

void bound_caches(hid_t access) {
  H5AC_cache_config_t cache{};
  cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
  H5Pget_mdc_config(access, &cache);
  cache.set_initial_size = true;
  cache.initial_size = cache.min_size = cache.max_size = kMetadataCacheBytes;
  cache.incr_mode = H5C_incr__off;
  cache.flash_incr_mode = H5C_flash_incr__off;
  cache.decr_mode = H5C_decr__off;
  H5Pset_mdc_config(access, &cache);
  // Each chunk is visited once, so none is worth keeping.
  H5Pset_cache(access, 0, 0, 0, 1);
}

}  // namespace

Session::Session(Context& context, std::string_view path, RandomAccessFile& file, Access access)
    : context_(context), path_(path) {
  if (!allow_heap(kLibraryBytes)) return;
  turn_ = std::unique_lock(library_mutex);
  H5dont_atexit();
  H5open();
  H5Eset_auto2(H5E_DEFAULT, report_error, this);
  H5PLset_loading_state(0);
  H5set_free_list_limits(kFreeListBytes, kFreeListBytes, kFreeListBytes, kFreeListBytes, kFreeListBytes,
                         kFreeListBytes);
  open_file(file, access);
}

void Session::open_file(RandomAccessFile& file, Access access) {
  const Handle properties(H5Pcreate(H5P_FILE_ACCESS));
  use_file(properties, file);
  bound_caches(properties);
  file_ = Handle(H5Fopen("/unnamed", access == Access::read ? H5F_ACC_RDONLY : H5F_ACC_RDWR, properties));
}

Session::~Session() {
  if (turn_) {
    file_ = Handle();
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5close();
    os::trim_heap();
  }
  for (Buffer<std::byte>& lease : leases_) os::resume_memory(lease);
}

bool Session::allow_heap(std::uint64_t bytes) {
  if (bytes > spare_bytes_ && ok()) {
    Buffer<std::byte>& lease =
        leases_.emplace_back(context_, std::max(bytes - spare_bytes_, kLeastLeaseBytes), "the HDF5 library");
    os::suspend_memory(lease);
    spare_bytes_ += lease.size();
  }
  spare_bytes_ -= std::min(spare_bytes_, bytes);
  return ok();
}

}  // namespace rf::netcdf4

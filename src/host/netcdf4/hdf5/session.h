#pragma once

#include <hdf5.h>

#include <cstdint>
#include <list>
#include <mutex>
#include <string_view>
#include <utility>

#include "base/buffer.h"
#include "host/netcdf4/random_access_file.h"

namespace rf::netcdf4 {

// Owns an identifier of HDF5, of any kind.
class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  // NOLINTNEXTLINE(google-explicit-constructor)
  operator hid_t() const { return id_; }

 private:
  hid_t id_ = -1;
};

enum class Access : std::uint8_t { read, update };

// One use of the HDF5 library, on one file. Nothing of the library stays in memory afterwards.
//
// Any call of HDF5 that fails meanwhile fails the job, and prints nothing. Later calls then fail in their
// turn on the invalid identifiers, so only loops and uses of results need to ask `ok`.
class Session {
 public:
  Session(Context& context, std::string_view path, RandomAccessFile& file, Access access);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  [[nodiscard]] Context& context() const { return context_; }
  [[nodiscard]] std::string_view path() const { return path_; }
  [[nodiscard]] bool ok() const { return context_.ok(); }
  [[nodiscard]] hid_t file() const { return file_; }

  // Makes room under the cap for so many more bytes on the heap, until the session ends. The heap lies
  // outside the arena, so an equal lease of the arena is kept out of memory. Returns `ok`.
  bool allow_heap(std::uint64_t bytes);

  template <class... Parts>
  void reject(const Parts&... parts) {
    (void)context_.fail(Code::bad_input, path_, ": ", parts...);
  }
  // For a sound file that CDF-5 cannot express.
  template <class... Parts>
  void refuse(const Parts&... parts) {
    reject(parts..., ", which refront cannot carry through a renumbering");
  }

 private:
  void open_file(RandomAccessFile& file, Access access);

  Context& context_;
  std::string_view path_;
  // The library has one state for the whole process.
  std::unique_lock<std::mutex> turn_;
  std::list<Buffer<std::byte>> leases_;
  // What the leases cover beyond what has been asked for.
  std::uint64_t spare_bytes_ = 0;
  Handle file_;
};

}  // namespace rf::netcdf4

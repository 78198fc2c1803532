#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/context.h"
#include "stream/storage.h"
#include "stream/thread_pool.h"

// All that refront asks of an operating system. A call that fails returns false, nothing or an invalid file,
// and leaves its cause to `last_error`. A call that a signal interrupts is made again. All text is UTF-8.
//
// The build takes windows/, or else posix/ together with either linux/ or plain/.
namespace rf::os {

const char* last_error();
// Whether that error says that a file of the name exists.
bool name_was_taken();

// The process.

std::uint64_t process_id();
// Empty if it is not set.
std::string environment_variable(const std::string& name);
// Only the command calls these two, at its start. The first is given the arguments of `main`.
std::vector<std::string> arguments(int count, const char* const* words);
// Has the standard streams carry bytes unchanged, and a terminal show them as UTF-8.
void prepare_standard_streams();

// Paths.

// A user's path in the form that the rest of refront takes apart: slashes part its folders, and its last name
// is spelled as the folder lists it.
std::string portable_path(std::string_view path);
// Whether two resolved paths would name one file, which need not exist.
bool same_path(std::string_view one, std::string_view other);
extern const std::string_view kNullDevice;
// "-" names both.
bool is_standard_input(std::string_view path);
bool is_standard_output(std::string_view path);
// Whether `path` leads to a file that a process holds open, as /dev/stderr, /dev/fd/3 and "-" do.
bool names_open_file(const std::string& path);
// Whether `path` lies where the system keeps its devices, so that no file belongs beside it.
bool is_among_devices(std::string_view path);
// "." for a bare name.
std::string directory_of(const std::string& path);
std::string name_of(const std::string& path);
// `path` made absolute, and then each path to which a symbolic link leads from there. Their directories have
// no links. The last file need not exist, but the chain ends with an empty path if its directory does not.
std::vector<std::string> link_chain(std::string path);
// The absolute path that writing to `path` would reach, which is the end of that chain.
std::string resolve_path(std::string path);
// A directory for large temporary files, on a disk unless the user has chosen otherwise.
std::string temporary_directory();

// Files and directories.

inline constexpr std::uint64_t kUnlimited = ~std::uint64_t{0};
// FAT, which most SD cards have, holds no larger file.
inline constexpr std::uint64_t kLargestFatFile = (std::uint64_t{4} << 30) - 1;

enum class FileKind : std::uint8_t { regular, directory, pipe, socket, character_device, block_device };
enum class StandardStream : std::uint8_t { input, output, error };
enum class Advice : std::uint8_t { read_ahead, no_read_ahead, fetch, drop };

// The same for every name and link of a file.
struct FileIdentity {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;

  bool operator==(const FileIdentity&) const = default;
};

struct FileFacts {
  FileKind kind = FileKind::regular;
  FileIdentity identity;
  std::uint64_t bytes = 0;
  std::uint64_t links = 0;
};

// The room on the file system of a directory.
struct FreeSpace {
  std::string directory;
  // The same for all directories of one file system.
  std::uint64_t device = 0;
  std::uint64_t bytes = 0;
  // The most that this process might still write: with the blocks reserved for root if it is root's, and
  // without bound where the file system may compress.
  std::uint64_t most_bytes = 0;
  // The most that one file can hold there, as far as the system tells.
  std::uint64_t largest_file = kUnlimited;
};

// Owns an open file. The calls that take a `job` may wait on a pipe, and give up if the job is cancelled.
class File {
 public:
  File() = default;
  explicit File(int handle) : handle_(handle) {}
  File(File&& other) noexcept : handle_(std::exchange(other.handle_, -1)) {}
  File& operator=(File&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~File() { (void)close(); }

  static File copy_of(StandardStream stream);
  static File open_to_read(const std::string& path, Context& job);
  // For a device, a pipe or a file that is open already. It writes after what that file holds.
  static File open_to_write(const std::string& path, Context& job);
  // Fails if `path` exists. The new file gets the owner and permissions of `model`, if that is a file.
  static File create_like(const std::string& path, const std::string& model);
  // Creates a file of which nothing remains, however the process ends.
  static File create_nameless(const std::string& directory);

  [[nodiscard]] bool valid() const { return handle_ >= 0; }
  [[nodiscard]] std::optional<FileFacts> facts() const;
  [[nodiscard]] bool is_terminal() const;
  [[nodiscard]] bool is_held_in_ram() const;

  // These two may move fewer bytes than they are given, and return the count.
  [[nodiscard]] std::optional<std::size_t> read(std::span<char> into, Context& job) const;
  [[nodiscard]] std::optional<std::size_t> write(std::string_view bytes, Context& job) const;
  // Sets where the next `read` starts. Fails for a pipe.
  [[nodiscard]] bool seek(std::uint64_t offset) const;
  // These two move all the bytes, and several threads may call them at once. They may move the position.
  [[nodiscard]] IoFault read_at(std::uint64_t offset, std::span<std::byte> into) const;
  [[nodiscard]] IoFault write_at(std::uint64_t offset, std::span<const std::byte> bytes) const;
  // Both may report the fault of an earlier write.
  [[nodiscard]] bool sync() const;
  [[nodiscard]] bool close();

  // Reads as many of the first bytes as the page cache holds. Fails if the system cannot tell which those
  // are.
  [[nodiscard]] std::optional<std::size_t> read_cached(std::uint64_t offset, std::span<std::byte> into) const;
  // An empty range means the rest of the file. Advice::drop takes only the pages that lie wholly in the
  // range, and a page that is not yet on the disk is written, and stays.
  void advise(Advice advice, std::uint64_t begin = 0, std::uint64_t end = 0) const;
  // Starts writing the range to the disk, and does not wait. Any fault shows in `sync`.
  void start_writeback(std::uint64_t begin, std::uint64_t end) const;

 private:
  // A handle of Windows fits too, since only 32 of its bits count.
  int handle_ = -1;
};

std::optional<FileFacts> facts_of(const std::string& path);
std::optional<FreeSpace> free_space_in(const std::string& directory);
// The limit that is set on the size of each file that this process writes.
std::uint64_t file_size_limit();
void for_each_name_in(const std::string& directory, const std::function<void(std::string_view)>& visit);
// Whether a file could be created at `destination`, or the file or symbolic link there replaced.
bool can_write(const std::string& destination);
// For a path that `names_open_file`.
bool can_write_open_file(const std::string& path);
// Replaces `to` in one step.
bool rename_file(const std::string& from, const std::string& to);
// Safe in a CrashCleanup.
void remove_file(const std::string& path);
// Makes the names in a directory outlast a power cut.
bool sync_directory(const std::string& path);

// Memory.

// Memory that becomes resident a small page at a time, as it is touched. Empty if the system refuses it.
std::span<std::byte> reserve_memory(std::size_t bytes);
// Advice that most of such memory will be used, so that it may as well become resident in large pages.
void prefer_huge_pages(std::span<std::byte> memory);
// Has the system find and clear the pages now, which it would otherwise do as each is first written. Other
// threads may use them meanwhile.
void prepare_pages(std::span<std::byte> memory);
void release_memory(std::span<std::byte> memory);
// Takes the whole pages within `memory` out of the resident set, and keeps them out until they are resumed.
// Their content is lost, and they must not be touched meanwhile.
void suspend_memory(std::span<std::byte> memory);
void resume_memory(std::span<std::byte> memory);
// Has the C library return each large block to the system as it is freed, for the rest of the process.
void keep_heap_small();
// Has it return the free pages that it holds now.
void trim_heap();
// The tightest limit that is set on this process, or the machine's memory if that is less.
std::uint64_t memory_limit();
// What the machine, or the container if that is less, could give to this process and its page cache now.
std::uint64_t spare_memory();
std::uint64_t peak_resident_bytes();
// Hands back the resident pages of the program's code. Those still needed return from the page cache.
void evict_code_pages();
// False where that does nothing.
bool can_evict_code();
std::size_t page_bytes();

// Threads.

enum class Thread : std::uintptr_t {};
// Runs `task` on a thread with a small stack. Signals from outside go to the other threads.
std::optional<Thread> start_thread(Task& task);
void join_thread(Thread thread);
std::size_t usable_processors();

// Signals, which only the command takes over. On Windows they are the console's events, such as Ctrl-C.

// Turns every signal that would end the process into a request to stop, so that unfinished outputs can be
// removed, and PIPE and XFSZ into write errors. Signals that were ignored or handled stay so.
void catch_signals();
bool stop_requested();
// Ends the process by the signal that was caught, if there was one.
void raise_caught_signal();

// A crash cannot wait for the job to stop. While this lives, a crash first calls `clean_up`, in a signal
// handler.
class CrashCleanup {
 public:
  explicit CrashCleanup(std::function<void()> clean_up);
  CrashCleanup(const CrashCleanup&) = delete;
  CrashCleanup& operator=(const CrashCleanup&) = delete;
  ~CrashCleanup();

 private:
  std::function<void()> clean_up_;
};

}  // namespace rf::os

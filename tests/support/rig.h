#pragma once

#include <algorithm>
#include <cstring>
#include <map>
#include <string>
#include <vector>

#include "formats/files.h"
#include "stream/spool.h"

namespace rf::test {

class MemoryStorage : public Storage {
 public:
  IoFault write(std::uint64_t offset, std::span<const std::byte> data) override {
    bytes.resize(std::max(bytes.size(), static_cast<std::size_t>(offset) + data.size()));
    std::ranges::copy(data, bytes.data() + offset);
    return nullptr;
  }
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override {
    if (offset + into.size() > bytes.size()) return "past the end";
    std::copy_n(bytes.data() + offset, into.size(), into.begin());
    return nullptr;
  }

  std::vector<std::byte> bytes;
};

// Files by name. A created file appears when it is closed.
class MemoryFiles : public Files {
 public:
  explicit MemoryFiles(Context& context) : context_(context) {}

  bool exists(std::string_view path) override { return content.contains(std::string(path)); }
  bool next_name(std::string_view folder, NameFilter* wanted, FileName& name) override {
    for (const auto& [path, bytes] : content) {
      const std::string_view own = std::string_view(path).substr(path.rfind('/') + 1);
      if (path != std::string(folder).append(own) || own <= name.view() || !wanted(own)) continue;
      name = FileName().append(own);
      return true;
    }
    return false;
  }
  Status open(std::string_view path, FileHandle& file) override {
    if (!exists(path)) return context_.fail(Code::bad_input, path, ": no such file");
    open_[file = FileHandle{next_handle_++}] = {std::string(path), content[std::string(path)], 0, false};
    return {};
  }
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override {
    Open& state = open_.at(file);
    count = state.bytes.copy(into.data(), into.size(), state.position);
    state.position += count;
    return {};
  }
  Status create(std::string_view path, FileHandle& file) override {
    open_[file = FileHandle{next_handle_++}] = {std::string(path), "", 0, true};
    return {};
  }
  Status write(FileHandle file, std::string_view bytes) override {
    open_.at(file).bytes += bytes;
    return {};
  }
  Status close(FileHandle file) override {
    if (const Open& state = open_.at(file); state.created && context_.ok()) content[state.path] = state.bytes;
    open_.erase(file);
    return {};
  }

  std::map<std::string, std::string> content;

 private:
  struct Open {
    std::string path;
    std::string bytes;
    std::size_t position;
    bool created;
  };
  Context& context_;
  std::map<FileHandle, Open> open_;
  int next_handle_ = 0;
};

class Warnings : public Observer {
 public:
  void warn(std::string_view warning) override { (text += warning) += '\n'; }

  std::string text;
};

using Rows = std::vector<std::vector<Word>>;

// A workspace with its memory, scratch and files all in RAM.
struct Rig {
  explicit Rig(std::size_t arena_bytes = std::size_t{256} << 10)
      : memory(arena_bytes), workspace(memory, storage, nullptr, &warnings), files(workspace) {}

  Spool spool(const std::vector<Word>& words) {
    Writer writer(workspace);
    for (const Word word : words) writer.push(word);
    return writer.finish();
  }
  Spool spool_of_records(const Rows& rows) {
    Writer writer(workspace);
    for (const auto& row : rows) writer.put(row);
    return writer.finish();
  }
  std::vector<Word> words(const Spool& spool) {
    std::vector<Word> all;
    for (Reader reader(workspace, spool); !reader.done();) all.push_back(reader.pop());
    return all;
  }
  Rows records(const Spool& spool) {
    Rows all;
    Reader reader(workspace, spool);
    for (Record record; reader.next(record);) all.emplace_back(record.begin(), record.end());
    return all;
  }
  [[nodiscard]] std::string message() const { return std::string(workspace.message()); }

  std::vector<std::byte> memory;
  MemoryStorage storage;
  Warnings warnings;
  Workspace workspace;
  MemoryFiles files;
};

}  // namespace rf::test

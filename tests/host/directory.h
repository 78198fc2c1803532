#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <set>
#include <sstream>
#include <string>

namespace rf::test {

// A fresh directory that is removed with all it holds.
class Directory {
 public:
  Directory() {
    std::random_device random;
    do {
      path_ = std::filesystem::path(testing::TempDir()).generic_string() + "refront-test-" +
              std::to_string(random());
    } while (!std::filesystem::create_directory(path_));
  }
  Directory(const Directory&) = delete;
  Directory& operator=(const Directory&) = delete;
  ~Directory() { std::filesystem::remove_all(path_); }

  [[nodiscard]] const std::string& path() const { return path_; }
  std::string operator/(const std::string& name) const { return path_ + '/' + name; }

  void write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories(path_of(name).parent_path());
    std::ofstream(path_of(name), std::ios::binary) << bytes;
  }
  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path_of(name), std::ios::binary).rdbuf();
    return bytes.str();
  }
  [[nodiscard]] std::set<std::string> names() const {
    std::set<std::string> all;
    for (const auto& entry : std::filesystem::directory_iterator(path_))
      all.insert(entry.path().filename().string());
    return all;
  }

 private:
  // Names are UTF-8, which Windows must be told.
  [[nodiscard]] std::filesystem::path path_of(const std::string& name) const {
    const std::string whole = *this / name;
    return std::u8string(whole.begin(), whole.end());
  }

  std::string path_;
};

}  // namespace rf::test

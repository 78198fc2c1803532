#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "base/buffer.h"
#include "formats/engine/input.h"
#include "formats/text/digits.h"

namespace rf {

// Where an Output's bytes go: to files, or into a digest.
class OutputSink {
 public:
  virtual void plain(std::string_view bytes) = 0;
  // Part of a record; a long record comes in several pieces, one after another.
  virtual void piece(std::uint64_t key, std::string_view bytes, bool ends_record) = 0;
  // The records since the last call take their place, in ascending order of key.
  virtual void end_records() = 0;
  // Ends the current file and begins the one with this CompanionName; empty means the output as it was named.
  virtual void begin_file(std::string_view extension) = 0;
  // The output has no file with this extension, though a reader would take one that lay beside it.
  virtual void omit_file(std::string_view /*extension*/) {}

 protected:
  ~OutputSink() = default;
};

// The bytes that a format writes. Those between `begin_record` and the next `begin_record` or
// `end_records` move as one; records with equal keys keep their order.
class Output {
 public:
  // An output that discards everything, for a walk that only reads.
  Output() = default;
  Output(Workspace& workspace, OutputSink& sink);

  // A format may skip the work of printing when this is false.
  [[nodiscard]] bool wanted() const { return sink_ != nullptr; }

  void write(std::string_view bytes) {
    if (bytes.size() >= static_cast<std::size_t>(end_ - next_)) return write_long(bytes);
    if (bytes.size() == 1) {
      *next_++ = bytes[0];
    } else if (!bytes.empty()) {
      std::memcpy(next_, bytes.data(), bytes.size());
      next_ += bytes.size();
    }
  }
  void write_line(const Line& line) {
    write(line.text);
    write(line.ending);
  }
  void write_number(std::uint64_t value) {
    if (end_ - next_ <= kLongestNumber && !make_room()) return;
    next_ = value < digits::kLimit ? digits::print(next_, low_word(value))
                                   : std::to_chars(next_, end_, value).ptr;
  }
  // Right-aligned in `width` columns; a wider number is written whole.
  void write_number(std::uint64_t value, std::size_t width);
  void write_signed(std::int64_t value);
  // The shortest text that reads back as the same value.
  void write_real(double value);

  void begin_record(std::uint64_t key) {
    if (wanted()) hand_over(true);
    key_ = key;
    in_record_ = true;
  }
  void end_records();
  // How many runs of records have ended. Records move only within their run.
  [[nodiscard]] std::uint64_t ended_runs() const { return ended_runs_; }
  // Needed only by formats of several files. Each file may be begun once.
  void begin_file(std::string_view extension);
  void omit_file(std::string_view extension) {
    if (wanted()) sink_->omit_file(extension);
  }
  // Hands over what is buffered.
  void flush();

 private:
  static constexpr std::ptrdiff_t kLongestNumber = 32;

  void hand_over(bool ends_record);
  bool make_room();
  void write_long(std::string_view bytes);

  char* next_ = nullptr;
  char* end_ = nullptr;
  OutputSink* sink_ = nullptr;
  Buffer<char> buffer_;
  std::uint64_t key_ = 0;
  std::uint64_t ended_runs_ = 0;
  bool in_record_ = false;
};

// Copies a line to the output with some of its fields replaced, from left to right.
class LineEditor {
 public:
  LineEditor(Output& output, const Line& line) : output_(output), line_(line), copied_(line.text.data()) {}

  // `field` is a view into the line. After `cut`, the caller may write what takes its place.
  void cut(std::string_view field) {
    output_.write({copied_, field.data()});
    copied_ = field.data() + field.size();
  }
  void replace(std::string_view field, std::uint64_t number) {
    cut(field);
    output_.write_number(number);
  }
  void finish() {
    output_.write({copied_, line_.text.data() + line_.text.size()});
    output_.write(line_.ending);
  }

 private:
  Output& output_;
  const Line& line_;
  const char* copied_;
};

}  // namespace rf

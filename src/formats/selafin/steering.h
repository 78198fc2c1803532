#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "base/fixed_text.h"
#include "formats/files.h"
#include "formats/format.h"

// TELEMAC's steering files. Their syntax is that of its reader DAMOCLES: `KEYWORD = value ; value`, with
// any number of keywords on a line and of lines to a keyword.
namespace rf::selafin {

// A keyword as the dictionaries have it. A steering file may use either language.
struct Keyword {
  std::string_view english;
  std::string_view french;

  [[nodiscard]] bool is(std::string_view word) const;
};

// One of the values of a keyword.
struct Setting {
  std::string_view keyword;
  // Without its quotes. An unquoted value is a view into its line.
  std::string_view value;
  bool is_quoted = false;
};

// Finds the settings in the lines that it is given one by one. It passes over what it cannot parse.
class SteeringParser {
 public:
  // Removes the next setting, and all before it, from the `rest` of a line. False once the line is used up.
  // The setting is valid until the next call.
  [[nodiscard]] bool next_setting(std::string_view& rest, Setting& setting);

 private:
  enum class Expecting : std::uint8_t { keyword, value, closing_quote };

  // False if nothing but blanks and comments is left.
  bool skip_to_data(std::string_view& rest) const;
  void take_keyword(std::string_view& rest);
  // False if the string goes on in the next line.
  bool take_string(std::string_view& rest);

  Expecting expecting_ = Expecting::keyword;
  bool at_line_start_ = true;
  char quote_ = '\'';
  FixedText<80> keyword_;
  FileName string_;
};

// Reads the settings of a file that may be no steering file at all, and so rejects nothing. It needs no
// Workspace, since the files of a mesh are listed before a job has one.
class SteeringReader {
 public:
  SteeringReader(Files& files, std::string_view path);
  ~SteeringReader();
  SteeringReader(const SteeringReader&) = delete;
  SteeringReader& operator=(const SteeringReader&) = delete;

  // The setting is valid until the next call.
  [[nodiscard]] bool next_setting(Setting& setting);

 private:
  bool read_line();
  bool read_more();

  Files& files_;
  FileHandle file_ = FileHandle::none;
  SteeringParser parser_;
  std::array<char, 1024> buffer_{};
  std::string_view unread_;
  std::uint64_t bytes_read_ = 0;
  FixedText<511> line_;
  std::string_view rest_of_line_;
  bool in_line_ = false;
};

// Writes a steering file with new node numbers, and all else as it was.
void walk_steering_file(Walk& walk, std::string_view path, std::uint64_t node_count);

}  // namespace rf::selafin

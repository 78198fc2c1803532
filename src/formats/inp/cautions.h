#pragma once

#include <cstdint>
#include <string_view>

#include "formats/format.h"
#include "formats/inp/rule.h"

namespace rf::inp {

// The warnings about what a deck holds that is beyond a renumbering's reach. Each is given once.
class Cautions {
 public:
  explicit Cautions(Walk& walk) : walk_(walk) {}

  void note_keyword(const Keyword& keyword, const Rule& rule);
  void note_line(const Keyword& keyword, std::string_view line);
  void note_dropped_member(const Keyword& keyword, std::string_view member);

  // Only a scan finds out.
  [[nodiscard]] bool has_unlisted_ties() const { return (warned_ & (1U << raw(Subject::joint))) != 0; }

 private:
  enum class Subject : std::uint8_t { joint, subroutine, twins, placement, more_words, dropped_member };

  template <class... Parts>
  void warn_once(Subject subject, const Keyword& keyword, const Parts&... text);
  void warn_of_subroutine(const Keyword& keyword);

  Walk& walk_;
  unsigned warned_ = 0;
  bool lines_name_loads_ = false;
};

}  // namespace rf::inp

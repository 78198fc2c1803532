#include "formats/inp/cautions.h"

#include <algorithm>
#include <array>

#include "formats/text/place.h"

namespace rf::inp {
namespace {

// The keywords that end so have the type of a load in the second field of a line.
constexpr std::array<std::string_view, 5> kLoadEndings{"LOAD", "FLUX", "FILM", "RADIATE", "FLOW"};

}  // namespace

template <class... Parts>
void Cautions::warn_once(Subject subject, const Keyword& keyword, const Parts&... text) {
  const unsigned bit = 1U << static_cast<unsigned>(subject);
  if ((warned_ & bit) != 0) return;
  warned_ |= bit;
  warn_here(walk_.workspace, keyword.as_written(), text...);
}

void Cautions::warn_of_subroutine(const Keyword& keyword) {
  if (walk_.kept.unexplained) return;
  warn_once(Subject::subroutine, keyword,
            " calls a user subroutine, which will see the new labels; if it goes by labels, add --nodes keep "
            "or --elements keep");
}

void Cautions::note_keyword(const Keyword& keyword, const Rule& rule) {
  if (walk_.purpose != Purpose::scan) return;
  const std::string_view name = keyword.name();
  lines_name_loads_ =
      std::ranges::any_of(kLoadEndings, [&](std::string_view ending) { return name.ends_with(ending); });
  if (keyword.has_more_words()) {
    warn_once(Subject::more_words, keyword, " is read as *", keyword.entry().name(),
              ", as CalculiX reads it");
  }
  if (rule.role == Role::joint || (name == "RIGIDBODY" && keyword.has("ELSET"))) {
    warn_once(Subject::joint, keyword,
              " joins nodes that the deck does not list; ties, contact and the like do not count in the "
              "ordering");
  }
  if (rule.calls_subroutine) warn_of_subroutine(keyword);
  if (name == "USERELEMENT" && !walk_.kept.elements && !walk_.kept.unexplained) {
    warn_once(Subject::twins, keyword,
              " may have twin elements for display, which a subroutine finds by the offset between their "
              "labels; that offset is lost unless you add --elements keep");
  }
  const bool moves_nodes = rule.role == Role::instance || name == "SYSTEM" || name == "NMAP" ||
                           (rule.role == Role::nodes && keyword.has("SYSTEM"));
  if (moves_nodes && walk_.ids.wants_traits()) {
    warn_once(Subject::placement, keyword,
              " is not applied to the coordinates: another format gets each node once, as it is listed");
  }
}

// A nonuniform load, such as P1NU, is computed by a subroutine.
void Cautions::note_line(const Keyword& keyword, std::string_view line) {
  if (lines_name_loads_ && name_of(field_at(line, 1)).view().find("NU") != std::string_view::npos)
    warn_of_subroutine(keyword);
}

void Cautions::note_dropped_member(const Keyword& keyword, std::string_view member) {
  if (walk_.purpose != Purpose::rewrite) return;
  warn_once(Subject::dropped_member, keyword, " lists ", excerpt(member).view(),
            ", which is not defined; such members are left out of their sets");
}

}  // namespace rf::inp

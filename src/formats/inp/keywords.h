#pragma once

#include <cstdint>
#include <string_view>

#include "formats/inp/syntax.h"

namespace rf::inp {

enum class Role : std::uint8_t {
  // The data lines are as `fields` says.
  plain,
  // Likewise, and all the nodes named form one constraint.
  constraint,
  // Likewise, and it joins nodes that the deck does not list.
  unseen_coupling,
  // A count, then that many terms, each as `fields` says.
  equation,
  mpc,
  nodes,
  elements,
  node_set,
  element_set,
  part,
  instance,
  end_part,
  // `fields` gives the reason.
  refused,
};

// Where a keyword holds ids. A letter describes a field:
//   N, E  a node or an element, or the name of a set of them
//   n, e  a node or an element among numbers: it may be written as a real, and 0 means none
//   f     a node if the load label before it is of a kind that takes one (F2FC, P1NP)
//   .     no id
//   ?     perhaps an id: refused unless blank or 0
//   *     the letter before, for the rest of the line
// Fields past the last letter hold no ids. A slash starts the letters of the next line; the last ones serve
// all later lines.
struct Rule {
  // Names, parted by commas, in capitals and without blanks.
  std::string_view keywords;
  // Empty, "PARAMETER", or "PARAMETER=A|B" for a value that starts with A or B; "~A" is one that contains A.
  // The first rule that applies wins.
  std::string_view when = {};
  Role role = Role::plain;
  std::string_view fields = {};
  // Such as "REFNODE=N,FILE=!". A "!" refuses the parameter, as it brings in ids from another file. INPUT
  // names a file of data lines, which is inlined, unless it is listed here.
  std::string_view parameters = {};
};

// Null for an unknown keyword.
const Rule* find_rule(const Keyword& keyword);

}  // namespace rf::inp

#pragma once

#include <cstdint>
#include <string_view>

#include "formats/format.h"
#include "formats/inp/couplings.h"
#include "formats/inp/deck.h"
#include "formats/inp/keywords.h"
#include "formats/inp/labels.h"

namespace rf::inp {

// A walk over a deck, at one keyword and its data lines.
struct Block {
  explicit Block(Walk& of)
      : walk(of), workspace(of.workspace), deck(of), labels(of.workspace), couplings(of) {}

  // Rejects the keyword for a reason, unless the user vouches for it.
  template <class... Parts>
  void refuse(const Parts&... reason) {
    if (vouched) return;
    (void)workspace.reject(keyword.as_written(), " ", reason...,
                           ". If renumbering cannot affect it, add --pass-through '",
                           trimmed(keyword.as_written().substr(1)), "'");
  }

  Walk& walk;
  Workspace& workspace;
  Deck deck;
  Labels labels;
  Couplings couplings;
  Keyword keyword;
  bool vouched = false;
  // Nodes and elements so far.
  std::uint64_t definitions = 0;
  // By how much GENERATE ranges have outnumbered them.
  std::uint64_t range_excess = 0;
};

// Each of these reads and writes the data lines of one kind of keyword.
void walk_nodes(Block& block);
void walk_elements(Block& block);
void walk_set(Block& block, bool of_nodes);
void walk_fields(Block& block, const Rule& rule);
void walk_equations(Block& block, const Rule& rule);
void walk_mpcs(Block& block);
void walk_unknown(Block& block);

// Translates a field, as the letter of a Rule describes it. Returns what an N or E names, if anything.
std::optional<Reference> edit_field(Block& block, LineEditor& editor, char letter, std::string_view field);

// Whether a field of an unknown keyword could be a label.
bool may_be_label(std::string_view field);

}  // namespace rf::inp

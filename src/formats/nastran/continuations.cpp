#include "formats/nastran/continuations.h"

#include <array>
#include <bit>
#include <utility>

#include "formats/nastran/spooled_text.h"
#include "formats/text/place.h"
#include "formats/text/text.h"
#include "stream/sorted_records.h"

namespace rf::nastran {
namespace {

using StateWords = std::array<Word, sizeof(CardState) / sizeof(Word)>;

// 0 for no marker. Up to nine ASCII letters have a number of their own, and a field holds seven.
std::uint64_t marker_number(std::string_view marker) {
  std::uint64_t number = 0;
  for (const char letter : marker) number = number * 131 + static_cast<unsigned char>(to_upper(letter));
  return number;
}

// Reads on from a word of a table.
struct TableReader {
  Word pop() { return table.get(at++); }
  std::uint64_t pop64() {
    const Word high = pop();
    return join_words(high, pop());
  }

  PagedTable& table;
  std::uint64_t at;
};

void set_next_piece(PagedTable& pieces, std::uint64_t piece, std::uint64_t next) {
  pieces.set(piece, high_word(next));
  pieces.set(piece + 1, low_word(next));
}

std::uint64_t pair_at(Record record, std::size_t at) { return join_words(record[at], record[at + 1]); }

}  // namespace

Continuations::Continuations(Workspace& workspace, BulkReader& reader)
    : workspace_(workspace),
      reader_(reader),
      pieces_(workspace, Content::text),
      cards_(workspace),
      closers_(workspace),
      openers_(workspace) {}

void Continuations::push(Word word) {
  pieces_.push(word);
  ++size_;
}

void Continuations::push64(std::uint64_t value) {
  push(high_word(value));
  push(low_word(value));
}

void Continuations::begin_card(const CardType& type) {
  end_card();
  in_card_ = after_read_card_ = is_read(type.role);
  if (in_card_) reader_.begin_card(type);
}

bool Continuations::answers_line_before(std::uint64_t marker, const CardLine& line) const {
  if (marker == 0 || marker == marker_) return true;
  // The second half of a large-field line.
  return marker_ == 0 && in_card_ && reader_.is_amid_line() && line.head().starts_with('*');
}

void Continuations::add_line(std::string_view text, CardLine& line) {
  if (const std::uint64_t marker = marker_number(line.opening_marker()); !answers_line_before(marker, line))
    begin_run(marker);
  if (in_card_) {
    reader_.read_line(line);
  } else if (run_ != kNowhere) {
    size_ += push_text(pieces_, without_comment(text));
  } else if (after_read_card_) {
    (void)workspace_.reject("an INCLUDE parts this continuation from its card");
  }
  marker_ = marker_number(line.closing_marker());
}

void Continuations::begin_run(std::uint64_t marker) {
  const Offset before = end_piece(true);
  if (size_ == kNowhere) push(0);
  run_ = size_;
  push64(kNowhere);
  openers_.put(high_word(marker), low_word(marker), high_word(run_), low_word(run_), high_word(before),
               low_word(before));
}

// Returns where the piece waits, if it does.
Continuations::Offset Continuations::end_piece(bool run_follows) {
  Offset piece = std::exchange(run_, kNowhere);
  if (piece != kNowhere) size_ += push_text(pieces_, {});
  if (std::exchange(in_card_, false)) {
    if ((marker_ != 0 || run_follows) && reader_.wants_more()) {
      piece = put_card_aside();
    } else {
      reader_.end_card();
    }
  }
  // Any card claims its continuation, so that no other takes it.
  if (const std::uint64_t marker = std::exchange(marker_, 0))
    closers_.put(high_word(marker), low_word(marker), high_word(piece), low_word(piece));
  return piece;
}

Continuations::Offset Continuations::put_card_aside() {
  const Place& place = reader_.place();
  if (size_ == kNowhere) push(0);
  if (file_offset_ == kNowhere || file_.view() != place.file) {
    file_ = Path().append(place.file);
    file_offset_ = size_;
    size_ += push_text(pieces_, place.file);
  }
  const Offset card = size_;
  cards_.push64(card);
  push64(kNowhere);
  push64(file_offset_);
  push64(place.line);
  for (const Word word : std::bit_cast<StateWords>(reader_.state())) push(word);
  for (const Word node : reader_.nodes()) push(node);
  return card;
}

// Where a marker is used again, the n-th piece that closes with it gets the n-th that opens with it.
void Continuations::pair_pieces(PagedTable& pieces, Spool closer_list, Spool opener_list) {
  Writer unclaimed(workspace_);
  Reader openers(workspace_, std::move(opener_list));
  Reader closers(workspace_, std::move(closer_list));
  Record closer;
  bool more = closers.next(closer);
  for (Record opener; openers.next(opener);) {
    while (more && pair_at(closer, 0) < pair_at(opener, 0)) more = closers.next(closer);
    if (!more || pair_at(closer, 0) != pair_at(opener, 0)) {
      unclaimed.put(opener);
      continue;
    }
    if (pair_at(closer, 2) != kNowhere) set_next_piece(pieces, pair_at(closer, 2), pair_at(opener, 2));
    more = closers.next(closer);
  }
  Reader rest(workspace_, unclaimed.finish());
  for (Record opener; rest.next(opener);) {
    if (const Offset before = pair_at(opener, 4);
        before != kNowhere && TableReader{pieces, before}.pop64() == kNowhere) {
      set_next_piece(pieces, before, pair_at(opener, 2));
    }
  }
}

// No piece has two before it, and none comes before a card, so the chain ends.
void Continuations::read_card(PagedTable& pieces, Offset card) {
  TableReader words{pieces, card};
  Offset next = words.pop64();
  TableReader file{pieces, words.pop64()};
  const Place place{pop_text(workspace_, file, file_text_), words.pop64()};
  const PlaceOverride at_card(workspace_, place);
  StateWords state{};
  for (Word& word : state) word = words.pop();
  for (Word& node : reader_.resume(std::bit_cast<CardState>(state))) node = words.pop();
  if (next != kNowhere && reader_.type().role == Role::sequence)
    (void)workspace_.reject("the continuation of this SEQGP card does not follow it; move it there");

  while (next != kNowhere && workspace_.ok()) {
    words.at = next;
    next = words.pop64();
    for (std::string_view text; !(text = pop_text(workspace_, words, line_text_)).empty();) {
      CardLine line(text);
      reader_.read_line(line);
    }
  }
  reader_.end_card();
}

void Continuations::finish() {
  end_card();
  Spool words = pieces_.finish();
  Spool closers = closers_.finish();
  Spool openers = openers_.finish();
  Spool waiting = cards_.finish();
  if (waiting.empty()) return;
  closers = openers.empty() ? Spool() : sorted_records(workspace_, std::move(closers), KeyWords::two, 2);
  openers = sorted_records(workspace_, std::move(openers), KeyWords::two, 2);
  PagedTable pieces(workspace_, std::move(words), workspace_.spare() / 4);
  pair_pieces(pieces, std::move(closers), std::move(openers));
  for (Reader cards(workspace_, std::move(waiting)); workspace_.ok() && !cards.done();)
    read_card(pieces, cards.pop64());
}

}  // namespace rf::nastran

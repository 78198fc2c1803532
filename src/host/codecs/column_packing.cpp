#include "host/codecs/column_packing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "base/hash.h"
#include "host/codecs/digit_packing.h"

namespace rf {
namespace {

// Four rows go through side by side, each lane filling words of its own.
constexpr std::size_t kLanes = 4;
using Lanes = Word __attribute__((vector_size(kLanes * sizeof(Word))));

constexpr std::size_t kMostRows = 128;
constexpr std::size_t kLeastRows = 8;
constexpr std::size_t kMostColumns = 64;
// Words with no records in sight often come in ones, twos or threes.
constexpr std::size_t kLooseColumns = 6;

struct Table {
  std::uint8_t columns;
  std::uint8_t rows;

  [[nodiscard]] std::size_t words() const { return std::size_t{columns} * rows; }
  [[nodiscard]] unsigned groups() const { return (rows + 3U) / 4; }
};

// Records that differ in length are stored as a table of their heads, and then all their bodies in a row. A
// head is the length, the `fields` that follow it and, for text, the last word, which holds the padding.
struct Ragged {
  static constexpr std::size_t kMostFields = 4;
  static constexpr std::size_t kMostWords = 4096;
  // Fewer records do not repay a table, unless they are long.
  static constexpr std::size_t kLeastShortRows = 24;
  using Heads = std::array<Word, kMostRows*(kMostFields + 1)>;
  using Bodies = std::array<Word, kMostWords>;

  // With `repeats`, a bit for each word tells whether it repeats one. A byte for each that does tells how far
  // back that is, and the other words follow in columns.
  enum class Coding : std::uint8_t { columns, digits, repeats };

  // Stands where a Table has its columns.
  std::uint8_t no_columns = 0;
  std::uint8_t rows = 0;
  std::uint8_t fields = 0;
  Coding coding = Coding::columns;

  [[nodiscard]] bool is_text() const { return coding == Coding::digits; }
  [[nodiscard]] std::size_t head_words() const { return 1U + fields + (is_text() ? 1 : 0); }
};

// Most bodies are a few words long, so they move a vector at a time where both sides have room to spare.
void copy_body(Words from, std::span<Word> to, std::size_t count) {
  if (count > 4 * kLanes || count + kLanes > std::min(from.size(), to.size())) {
    std::copy_n(from.data(), count, to.data());
    return;
  }
  for (std::size_t at = 0; at < count; at += kLanes) std::memcpy(&to[at], &from[at], sizeof(Lanes));
}

// The records that open `words`, up to a table's worth, as far as they have `least_length`.
struct Opening {
  Opening(Words all, Word least_length) {
    const std::size_t end = std::min(all.size(), Ragged::kMostWords);
    for (; rows < kMostRows && words < end && all[words] >= least_length && all[words] < end - words;
         ++rows) {
      shortest = std::min(shortest, all[words]);
      words += all[words] + 1;
    }
  }

  std::size_t rows = 0;
  std::size_t words = 0;
  Word shortest = kNoWord;
};

// A cell holds the bits in which its value differs from `first`, or else the step from four rows before.
struct Column {
  Word first;
  std::uint8_t width;
  std::uint8_t low_zeros : 5;
  std::uint8_t steps : 1;

  [[nodiscard]] std::size_t bytes(Table table) const {
    return (table.groups() * width + 31) / 32 * sizeof(Lanes);
  }
} __attribute__((packed));

Lanes load(const void* vectors, unsigned at) {
  Lanes lanes;
  std::memcpy(&lanes, static_cast<const std::byte*>(vectors) + at * sizeof(Lanes), sizeof(Lanes));
  return lanes;
}
void store(std::byte* vectors, unsigned at, Lanes lanes) {
  std::memcpy(vectors + at * sizeof(Lanes), &lanes, sizeof(Lanes));
}

Column column_for(Word first, Lanes set_bits, bool steps) {
  const Word bits = set_bits[0] | set_bits[1] | set_bits[2] | set_bits[3];
  const unsigned zeros = static_cast<unsigned>(std::countr_zero(bits)) % 32;
  return {first, static_cast<std::uint8_t>(std::bit_width(bits >> zeros)),
          static_cast<std::uint8_t>(zeros & 31), static_cast<std::uint8_t>(steps)};
}

void pack_cells(const Lanes* cells, unsigned groups, Column column, std::byte* into) {
  const unsigned width = column.width;
  const unsigned zeros = column.low_zeros;
  Lanes open{};
  unsigned bit = 0;
  for (unsigned group = 0; group < groups; ++group, bit += width) {
    const Lanes cell = cells[group] >> zeros;
    open |= cell << bit % 32;
    store(into, bit / 32, open);
    const Word unfilled = (bit % 32 + width) / 32 - 1;
    open = (open & unfilled) | cell >> 1 >> (31 - bit % 32);
  }
  if ((bit - 1) / 32 != (bit - width) / 32) store(into, bit / 32, open);
}

// Whether a sample packs much better in kLooseColumns than in one, which is quicker.
bool looks_interleaved(Words words) {
  constexpr std::size_t kSampleRows = 12;
  static_assert(kSampleRows * kLooseColumns <= kMostRows);
  Word all_changes = 0;
  std::size_t bits_apart = 0;
  for (std::size_t column = 0; column < kLooseColumns; ++column) {
    Word changes = 0;
    for (std::size_t row = 1; row < kSampleRows; ++row)
      changes |= words[row * kLooseColumns + column] ^ words[column];
    bits_apart += static_cast<std::size_t>(std::bit_width(changes));
    all_changes |= changes | (words[column] ^ words[0]);
  }
  return bits_apart + 2 * kLooseColumns <
         static_cast<std::size_t>(std::bit_width(all_changes)) * kLooseColumns;
}

class Packer {
 public:
  explicit Packer(std::span<std::byte> into) : room_(into) {}

  [[nodiscard]] bool overflowed() const { return overflowed_; }
  [[nodiscard]] std::size_t room() const { return room_.size(); }

  void add_table(const Word* words, std::size_t columns, std::size_t rows) {
    const Table table{static_cast<std::uint8_t>(columns), static_cast<std::uint8_t>(rows)};
    if (std::byte* header = take(sizeof(Table))) std::memcpy(header, &table, sizeof(Table));
    for (std::size_t column = 0; column < columns && !overflowed_; ++column)
      add_column(words + column, table);
  }

  void add_loose(Words words) {
    const bool interleaved = words.size() > kMostRows && looks_interleaved(words);
    while (!words.empty()) {
      const std::size_t columns = interleaved && words.size() > kMostRows ? kLooseColumns : 1;
      const std::size_t rows = std::min(words.size() / columns, kMostRows);
      add_table(words.data(), columns, rows);
      words = words.subspan(columns * rows);
    }
  }

  // Text that is not of digits counts as an overflow.
  void add_ragged(Words words, Ragged ragged) {
    Ragged::Heads heads;
    Ragged::Bodies bodies;
    Word* head = heads.data();
    std::size_t body_words = 0;
    for (std::size_t row = 0; row < ragged.rows; ++row) {
      const std::size_t length = words[0];
      for (std::size_t field = 0; field <= ragged.fields; ++field) *head++ = words[field];
      if (ragged.is_text()) *head++ = words[length];
      const std::size_t count = length + 1 - ragged.head_words();
      copy_body(words.subspan(ragged.fields + 1U), std::span(bodies).subspan(body_words), count);
      body_words += count;
      words = words.subspan(length + 1);
    }
    if (std::byte* header = take(sizeof(Ragged))) std::memcpy(header, &ragged, sizeof(Ragged));
    add_table(heads.data(), ragged.head_words(), ragged.rows);
    if (ragged.coding == Ragged::Coding::columns) return add_loose({bodies.data(), body_words});
    if (ragged.coding == Ragged::Coding::repeats) return add_repeats({bodies.data(), body_words});
    const std::size_t size = pack_digits(std::as_bytes(Words(bodies.data(), body_words)), room_);
    overflowed_ = overflowed_ || size == 0;
    take(size);
  }

 private:
  std::byte* take(std::size_t count) {
    overflowed_ = overflowed_ || count > room_.size();
    if (overflowed_) return nullptr;
    std::byte* front = room_.data();
    room_ = room_.subspan(count);
    return front;
  }

  void add_repeats(Words words) {
    constexpr unsigned kHashBits = 11;
    std::array<std::uint16_t, std::size_t{1} << kHashBits> last_places{};
    std::array<std::uint8_t, Ragged::kMostWords / 8> flags{};
    std::array<std::uint8_t, Ragged::kMostWords> distances;
    Ragged::Bodies others;
    std::size_t repeats = 0;
    for (std::size_t at = 0; at < words.size(); ++at) {
      std::uint16_t& last = last_places[fibonacci_hash(words[at]) >> (32 - kHashBits)];
      const std::size_t distance = at - last;
      const unsigned repeated =
          static_cast<unsigned>(words[last] == words[at]) & static_cast<unsigned>(distance - 1 < 255);
      last = static_cast<std::uint16_t>(at);
      flags[at / 8] |= static_cast<std::uint8_t>(repeated << at % 8);
      distances[repeats] = static_cast<std::uint8_t>(distance);
      others[at - repeats] = words[at];
      repeats += repeated;
    }
    const std::size_t flag_bytes = (words.size() + 7) / 8;
    if (std::byte* into = take(flag_bytes + repeats)) {
      std::memcpy(into, flags.data(), flag_bytes);
      std::memcpy(into + flag_bytes, distances.data(), repeats);
    }
    add_loose({others.data(), words.size() - repeats});
  }

  void add_column(const Word* top, Table table) {
    std::array<Lanes, kMostRows / kLanes> changes;
    std::array<Lanes, kMostRows / kLanes> steps;
    const Lanes first = Lanes{} + *top;
    Lanes before = first;
    Lanes any_change{};
    Lanes any_step{};
    const auto note = [&](std::size_t group, Lanes values) {
      any_change |= changes[group] = values ^ first;
      // The sign goes to the lowest bit, so that a short step back is small too.
      const Lanes step = values - before;
      any_step |= steps[group] = step << 1 ^ (0 - (step >> 31));
      before = values;
    };
    const std::size_t stride = table.columns;
    const std::size_t whole = table.rows / kLanes;
    if (stride == 1) {
      for (unsigned group = 0; group < whole; ++group) note(group, load(top, group));
    } else {
      for (std::size_t group = 0; group < whole; ++group) {
        const Word* row = top + group * kLanes * stride;
        note(group, Lanes{row[0], row[stride], row[2 * stride], row[3 * stride]});
      }
    }
    if (const std::size_t rest = table.rows % kLanes; rest != 0) {
      const Word* row = top + whole * kLanes * stride;
      const Word last = row[(rest - 1) * stride];
      note(whole, Lanes{row[0], rest == 3 ? row[stride] : last, last, last});
    }

    const Column by_change = column_for(first[0], any_change, false);
    const Column by_step = column_for(first[0], any_step, true);
    const Column column = by_step.width < by_change.width ? by_step : by_change;
    std::byte* into = take(sizeof(Column) + column.bytes(table));
    if (into == nullptr) return;
    std::memcpy(into, &column, sizeof(Column));
    if (column.width == 0) return;
    pack_cells((column.steps != 0 ? steps : changes).data(), table.groups(), column, into + sizeof(Column));
  }

  std::span<std::byte> room_;
  bool overflowed_ = false;
};

// How many records of one length open `words`, up to a table's worth.
std::size_t equal_records(Words words) {
  const Word length = words[0];
  if (length >= kMostColumns) return 0;
  const std::size_t end = std::min(words.size(), kMostRows * (length + 1));
  std::size_t rows = 0;
  for (std::size_t at = 0; at + length < end && words[at] == length; at += length + 1) ++rows;
  return rows;
}

// Writes whole groups of rows, one after another.
void unpack_column(const std::byte* cells, unsigned groups, Column column, Word* into) {
  const unsigned width = column.width;
  const unsigned zeros = column.low_zeros;
  Lanes base = Lanes{} + column.first;
  auto* values = reinterpret_cast<std::byte*>(into);
  if (width == 0) {
    for (unsigned group = 0; group < groups; ++group) store(values, group, base);
    return;
  }
  const Word mask = kNoWord >> (32 - width);
  const auto cell_at = [=](unsigned bit) {
    const Lanes low = load(cells, bit / 32) >> bit % 32;
    const Lanes high = load(cells, (bit + width - 1) / 32) << 1 << (31 - bit % 32);
    return ((low | high) & mask) << zeros;
  };
  if (column.steps == 0) {
    for (unsigned group = 0; group < groups; ++group) store(values, group, base ^ cell_at(group * width));
    return;
  }
  for (unsigned group = 0; group < groups; ++group) {
    const Lanes cell = cell_at(group * width);
    store(values, group, base += cell >> 1 ^ (0 - (cell & 1)));
  }
}

template <class Header>
bool read_header(std::span<const std::byte>& packed, Header& header) {
  if (packed.size() < sizeof(Header)) return false;
  std::memcpy(&header, packed.data(), sizeof(Header));
  packed = packed.subspan(sizeof(Header));
  return true;
}

// Fills the front of `into`, and takes that off.
bool unpack_table(std::span<const std::byte>& packed, std::span<Word>& into) {
  std::array<Word, kMostRows> values;
  Table table{};
  if (!read_header(packed, table) || table.words() == 0 || table.words() > into.size() ||
      table.rows > kMostRows)
    return false;
  const bool in_place = table.columns == 1 && table.rows % kLanes == 0;
  for (std::size_t at = 0, stride = table.columns; at < stride; ++at) {
    Column column{};
    if (!read_header(packed, column) || column.width > 32 || column.bytes(table) > packed.size())
      return false;
    unpack_column(packed.data(), table.groups(), column, in_place ? into.data() : values.data());
    packed = packed.subspan(column.bytes(table));
    if (in_place) continue;
#pragma GCC unroll 4
    for (std::size_t row = 0; row < table.rows; ++row) into[row * stride + at] = values[row];
  }
  into = into.subspan(table.words());
  return true;
}

bool unpack_tables(std::span<const std::byte>& packed, std::span<Word> into) {
  while (!into.empty()) {
    if (!unpack_table(packed, into)) return false;
  }
  return true;
}

bool unpack_repeats(std::span<const std::byte>& packed, std::span<Word> into) {
  const std::size_t flag_bytes = (into.size() + 7) / 8;
  if (flag_bytes > packed.size()) return false;
  const auto* flags = reinterpret_cast<const std::uint8_t*>(packed.data());
  const auto is_repeat = [&](std::size_t at) { return (flags[at / 8] >> at % 8 & 1) != 0; };
  std::size_t repeats = 0;
  for (std::size_t at = 0; at < into.size(); ++at) repeats += is_repeat(at) ? 1 : 0;
  if (flag_bytes + repeats > packed.size()) return false;
  const std::uint8_t* distance = flags + flag_bytes;
  packed = packed.subspan(flag_bytes + repeats);
  // The other words land at the end, and each moves forward before its place is needed.
  if (!unpack_tables(packed, into.subspan(repeats))) return false;
  for (std::size_t at = 0, other = repeats; at < into.size(); ++at) {
    if (!is_repeat(at)) {
      into[at] = into[other++];
    } else if (*distance <= at) {
      into[at] = into[at - *distance++];
    } else {
      return false;
    }
  }
  return true;
}

bool unpack_ragged(std::span<const std::byte>& packed, std::span<Word>& into) {
  Ragged ragged;
  Ragged::Heads heads;
  Ragged::Bodies bodies;
  if (!read_header(packed, ragged) || ragged.coding > Ragged::Coding::repeats ||
      ragged.rows * ragged.head_words() > heads.size())
    return false;
  const std::size_t head_words = ragged.head_words();
  if (!unpack_tables(packed, {heads.data(), ragged.rows * head_words})) return false;
  std::size_t words = 0;
  for (std::size_t row = 0; row < ragged.rows; ++row) {
    const Word length = heads[row * head_words];
    if (length >= bodies.size() || length + 1 < head_words) return false;
    words += length + 1;
  }
  if (words > std::min(into.size(), bodies.size())) return false;
  const std::span<Word> filled(bodies.data(), words - ragged.rows * head_words);
  if (ragged.is_text()) {
    const std::size_t size = unpack_digits(packed, std::as_writable_bytes(filled));
    if (size == 0) return false;
    packed = packed.subspan(size);
  } else if (!(ragged.coding == Ragged::Coding::repeats ? unpack_repeats : unpack_tables)(packed, filled)) {
    return false;
  }
  Words rest = filled;
  for (const Word *head = heads.data(), *end = head + ragged.rows * head_words; head != end;
       head += head_words) {
    for (std::size_t field = 0; field <= ragged.fields; ++field) into[field] = head[field];
    const std::size_t count = head[0] + 1 - head_words;
    copy_body(rest, into.subspan(ragged.fields + 1U), count);
    if (ragged.is_text()) into[head[0]] = head[head_words - 1];
    rest = rest.subspan(count);
    into = into.subspan(head[0] + 1);
  }
  return true;
}

}  // namespace

std::size_t pack_columns(Words words, std::span<std::byte> into) {
  Packer packer(into);
  std::size_t packed = 0;
  for (std::size_t at = 0; at < words.size() && !packer.overflowed();) {
    const Words rest = words.subspan(at);
    const std::size_t rows = equal_records(rest);
    const std::size_t columns = std::min<std::size_t>(rest[0], words.size()) + 1;
    const Opening opening(rows < Ragged::kLeastShortRows ? rest : Words(), 1);
    if (opening.rows >= (opening.words < Ragged::kMostWords / 2 ? Ragged::kLeastShortRows : kLeastRows)) {
      packer.add_loose(words.subspan(packed, at - packed));
      packer.add_ragged(
          rest, {.rows = static_cast<std::uint8_t>(opening.rows),
                 .fields = static_cast<std::uint8_t>(std::min<Word>(opening.shortest, Ragged::kMostFields))});
      packed = at += opening.words;
    } else if (rows >= kLeastRows) {
      packer.add_loose(words.subspan(packed, at - packed));
      packer.add_table(rest.data(), columns, rows);
      packed = at += rows * columns;
    } else {
      at += std::max<std::size_t>(rows, 1) * columns;
    }
  }
  packer.add_loose(words.subspan(packed));
  return packer.overflowed() ? 0 : into.size() - packer.room();
}

std::size_t pack_keyed_text(Words words, std::span<std::byte> into) {
  constexpr std::uint8_t kKeyWords = 2;
  Packer packer(into);
  while (!words.empty() && !packer.overflowed()) {
    const Opening opening(words, kKeyWords + 1);
    if (opening.rows == 0) return 0;
    packer.add_ragged(words, {.rows = static_cast<std::uint8_t>(opening.rows),
                              .fields = kKeyWords,
                              .coding = Ragged::Coding::digits});
    words = words.subspan(opening.words);
  }
  return packer.overflowed() ? 0 : into.size() - packer.room();
}

std::size_t pack_repeats(Words words, std::span<std::byte> into) {
  Packer packer(into);
  while (!words.empty() && !packer.overflowed()) {
    const Opening opening(words, 0);
    if (opening.rows == 0) return 0;
    // The first field is a key or an index, which does not repeat.
    const bool keyed = opening.shortest != 0 && opening.rows >= kLeastRows;
    packer.add_ragged(words, {.rows = static_cast<std::uint8_t>(opening.rows),
                              .fields = static_cast<std::uint8_t>(keyed),
                              .coding = Ragged::Coding::repeats});
    words = words.subspan(opening.words);
  }
  return packer.overflowed() ? 0 : into.size() - packer.room();
}

bool unpack_columns(std::span<const std::byte> packed, std::span<Word> into) {
  while (!packed.empty()) {
    if (!(packed[0] == std::byte{} ? unpack_ragged(packed, into) : unpack_table(packed, into))) return false;
  }
  return into.empty();
}

}  // namespace rf

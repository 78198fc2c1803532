#include "host/column_packing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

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
    bits_apart += std::bit_width(changes);
    all_changes |= changes | (words[column] ^ words[0]);
  }
  return bits_apart + 2 * kLooseColumns < std::bit_width(all_changes) * kLooseColumns;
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

 private:
  std::byte* take(std::size_t count) {
    overflowed_ = overflowed_ || count > room_.size();
    if (overflowed_) return nullptr;
    std::byte* front = room_.data();
    room_ = room_.subspan(count);
    return front;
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

}  // namespace

std::size_t pack_columns(Words words, std::span<std::byte> into) {
  Packer packer(into);
  std::size_t packed = 0;
  for (std::size_t at = 0; at < words.size() && !packer.overflowed();) {
    const std::size_t rows = equal_records(words.subspan(at));
    const std::size_t columns = std::min<std::size_t>(words[at], words.size()) + 1;
    if (rows >= kLeastRows) {
      packer.add_loose(words.subspan(packed, at - packed));
      packer.add_table(&words[at], columns, rows);
      packed = at + rows * columns;
    }
    at += std::max<std::size_t>(rows, 1) * columns;
  }
  packer.add_loose(words.subspan(packed));
  return packer.overflowed() ? 0 : into.size() - packer.room();
}

bool unpack_columns(std::span<const std::byte> packed, std::span<Word> into) {
  std::array<Word, kMostRows> values;
  for (Table table{}; read_header(packed, table); into = into.subspan(table.words())) {
    if (table.words() == 0 || table.words() > into.size() || table.rows > kMostRows) return false;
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
  }
  return packed.empty() && into.empty();
}

}  // namespace rf

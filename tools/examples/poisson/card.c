#include "card.h"

#include "board.h"

static bool seek(const Region* region, uint64_t offset, size_t size) {
  const uint64_t start = (uint64_t)region->first * kSectorBytes + offset;
  region->card->sectors_moved += size / kSectorBytes;
  return start % kSectorBytes == 0 && size % kSectorBytes == 0 &&
         (start + size) / kSectorBytes <= kCardSectors && board_seek(region->card->file, start);
}

int region_read(void* region, uint64_t offset, void* into, size_t size) {
  Card* card = ((Region*)region)->card;
  card->failed =
      card->failed || !seek(region, offset, size) || board_read(card->file, into, size) != (int32_t)size;
  return card->failed;
}

int region_write(void* region, uint64_t offset, const void* bytes, size_t size) {
  Card* card = ((Region*)region)->card;
  card->failed = card->failed || !seek(region, offset, size) || !board_write(card->file, bytes, size);
  return card->failed;
}

void tape_start(Tape* tape, Region region) {
  tape->region = region;
  tape->size = 0;
  tape->held = UINT64_MAX;
}

void tape_append(Tape* tape, const void* bytes, size_t size) {
  for (size_t at = 0; at < size; ++at) {
    tape->sector[tape->size++ % kSectorBytes] = ((const unsigned char*)bytes)[at];
    if (tape->size % kSectorBytes == 0)
      region_write(&tape->region, tape->size - kSectorBytes, tape->sector, kSectorBytes);
  }
}

Region tape_finish(Tape* tape) {
  const uint32_t whole = (uint32_t)(tape->size / kSectorBytes);
  region_write(&tape->region, (uint64_t)whole * kSectorBytes, tape->sector, kSectorBytes);
  return (Region){tape->region.card, tape->region.first + whole + 1};
}

void tape_read(Tape* tape, uint64_t offset, void* into, size_t size) {
  /* Backwards, so that a tape which is read from its end fetches each sector once. */
  while (size-- != 0) {
    const uint64_t sector = (offset + size) / kSectorBytes;
    if (sector != tape->held) region_read(&tape->region, sector * kSectorBytes, tape->sector, kSectorBytes);
    tape->held = sector;
    ((unsigned char*)into)[size] = tape->sector[(offset + size) % kSectorBytes];
  }
}

/* An SD card, which moves only whole sectors. A file of the board stands in for it. */
#ifndef POISSON_CARD_H
#define POISSON_CARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { kSectorBytes = 512, kCardSectors = 1 << 21 };

typedef struct {
  int file;
  /* It sticks, so that a caller may check once, after many transfers. */
  bool failed;
  uint64_t sectors_moved;
} Card;

/* The sectors of a card from `first` on. */
typedef struct {
  Card* card;
  uint32_t first;
} Region;

/* These two are refront's storage. `region` is a Region. */
int region_read(void* region, uint64_t offset, void* into, size_t size);
int region_write(void* region, uint64_t offset, const void* bytes, size_t size);

/* A region that is filled in order and then read anywhere, through one sector of RAM. */
typedef struct {
  Region region;
  uint64_t size;
  uint64_t held;
  unsigned char sector[kSectorBytes];
} Tape;

void tape_start(Tape* tape, Region region);
void tape_append(Tape* tape, const void* bytes, size_t size);
/* Ends the filling, and returns the region that follows the tape. */
Region tape_finish(Tape* tape);
void tape_read(Tape* tape, uint64_t offset, void* into, size_t size);

#endif

/* Numbers in text files, without the C library's streams, which need a heap. */
#ifndef POISSON_TEXT_H
#define POISSON_TEXT_H

#include <stdbool.h>
#include <stdint.h>

/* A file of Triangle's: rows of numbers, with comments after a '#'. */
typedef struct {
  const char* path;
  int file;
  uint32_t line;
  int32_t at;
  int32_t size;
  char bytes[64];
} Table;

/* These three print why they fail. */
bool table_open(Table* table, const char* path);
/* Takes the first `count` numbers of the next row. */
bool table_row(Table* table, double* numbers, int count);
bool table_refuse(const Table* table, const char* cause);

/* Writes a line with `id`, and `value` to twelve places. */
bool write_value(int file, int32_t id, double value);

#endif

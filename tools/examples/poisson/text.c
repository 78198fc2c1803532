#include "text.h"

#include <math.h>

#include "board.h"

enum { kEnd = -1, kPlaces = 12 };

bool table_refuse(const Table* table, const char* cause) {
  board_print(table->path);
  board_print(":");
  board_print_number(table->line);
  board_print(": ");
  board_print(cause);
  board_print("\n");
  return false;
}

static int peek(Table* table) {
  if (table->at == table->size) {
    table->at = 0;
    table->size = board_read(table->file, table->bytes, sizeof table->bytes);
  }
  return table->at < table->size ? (unsigned char)table->bytes[table->at] : kEnd;
}

static bool skip(Table* table, int letter) {
  if (peek(table) != letter) return false;
  ++table->at;
  return true;
}

static void skip_blanks(Table* table) {
  while (skip(table, ' ') || skip(table, '\t') || skip(table, '\r') || skip(table, ',')) {
  }
}

static void skip_to_line_end(Table* table) {
  while (peek(table) != '\n' && peek(table) != kEnd) ++table->at;
}

bool table_open(Table* table, const char* path) {
  *table = (Table){.path = path, .file = board_open(path, false), .line = 1};
  if (table->file < 0) return table_refuse(table, "cannot open the file");
  /* A byte order mark. */
  (void)(skip(table, 0xEF) && skip(table, 0xBB) && skip(table, 0xBF));
  return true;
}

/* Appends digits to `value`, and returns how many there were. */
static int take_digits(Table* table, double* value) {
  int count = 0;
  for (; peek(table) >= '0' && peek(table) <= '9'; ++count)
    *value = *value * 10 + (table->bytes[table->at++] - '0');
  return count;
}

static double take_sign(Table* table) { return skip(table, '+') || !skip(table, '-') ? 1 : -1; }

static bool take_number(Table* table, double* number) {
  const double sign = take_sign(table);
  double value = 0;
  const int whole = take_digits(table, &value);
  const int places = skip(table, '.') ? take_digits(table, &value) : 0;
  double exponent = 0;
  if (skip(table, 'e') || skip(table, 'E')) {
    const double exponent_sign = take_sign(table);
    if (take_digits(table, &exponent) == 0 || exponent > 400) return false;
    exponent *= exponent_sign;
  }
  double scale = 1;
  for (int left = (int)fabs(exponent - places); left != 0; --left) scale *= 10;
  *number = sign * (exponent < places ? value / scale : value * scale);
  return whole + places != 0 && isfinite(*number);
}

bool table_row(Table* table, double* numbers, int count) {
  for (skip_blanks(table); peek(table) == '#' || peek(table) == '\n'; skip_blanks(table)) {
    skip_to_line_end(table);
    if (skip(table, '\n')) ++table->line;
  }
  for (int at = 0; at < count; ++at, skip_blanks(table)) {
    if (!take_number(table, &numbers[at])) return table_refuse(table, "expected a number");
  }
  skip_to_line_end(table);
  return true;
}

/* Puts at least `least` digits in front of `end`, and returns the first. */
static char* put_digits(char* end, uint64_t number, int least) {
  for (; number != 0 || least > 0; number /= 10, --least) *--end = (char)('0' + number % 10);
  return end;
}

bool write_value(int file, int32_t id, double value) {
  const double size = fabs(value);
  if (!(size < 1e18)) return false;
  char line[48];
  char* first = line + sizeof line;
  *--first = '\n';
  first = put_digits(first, (uint64_t)((size - floor(size)) * 1e12), kPlaces);
  *--first = '.';
  first = put_digits(first, (uint64_t)size, 1);
  if (value < 0) *--first = '-';
  *--first = ' ';
  first = put_digits(first, (uint64_t)id, 1);
  return board_write(file, first, (size_t)(line + sizeof line - first));
}

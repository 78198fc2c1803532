/* What a bare board gives a program. cortex_m.c supplies it by Arm semihosting, where a debugger or an
 * emulator lends its files in place of an SD card. */
#ifndef REFRONT_BOARD_H
#define REFRONT_BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The program supplies this, and returns an exit status. `memory` is all the RAM that data and stack leave.
 */
int board_main(int count, char** arguments, void* memory, size_t bytes);

/* Negative on failure. `create` empties the file, and allows both writing and reading. */
int board_open(const char* path, bool create);
/* The count is 0 only at the end of the file, and negative on failure. */
int32_t board_read(int file, void* into, size_t size);
bool board_write(int file, const void* bytes, size_t size);
/* The offset may lie past the end. */
bool board_seek(int file, uint64_t offset);
bool board_close(int file);
/* Replaces any file at `to`. */
bool board_rename(const char* from, const char* to);
void board_remove(const char* path);
void board_print(const char* text);
void board_print_number(uint64_t number);

#ifdef __cplusplus
}
#endif

#endif

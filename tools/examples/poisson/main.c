/* Auda's whole pipeline on a microcontroller: refront orders a mesh of triangles, and the same RAM then holds
 * the front of a solver. docs/porting.md shows how to build and run it.
 *
 *   poisson MESH.node MESH.ele CARD SOLUTION
 *
 * The card holds the prefront, the nodes in their new order, the nodes as given, and then refront's scratch.
 * The factor later takes the place of the last two. */

#include <refront/refront.h>

#include "board.h"
#include "frontal.h"
#include "text.h"

static Card card;
static Table table;
static Tape given_nodes;
static Tape new_nodes;
static Tape prefront;

static int32_t node_count;
static int32_t element_count;
/* The id of the first node, which is 0 or 1. */
static int32_t base;

static bool complain(const char* cause) {
  board_print(cause);
  board_print("\n");
  return false;
}

static void report(const char* name, uint64_t value) {
  board_print(name);
  board_print_number(value);
  board_print("\n");
}

static bool is_whole(double number) { return number >= 0 && number <= 1e8 && number == (int32_t)number; }

/* The first row of either file has a count, and then the dimension or the number of corners. */
static bool open_table(const char* path, double second, int32_t* count) {
  double head[2];
  if (!table_open(&table, path) || !table_row(&table, head, 2)) return false;
  if (!is_whole(head[0]) || head[1] != second)
    return table_refuse(&table, "expected linear triangles in a plane");
  *count = (int32_t)head[0];
  return true;
}

static Region after(Region region, int32_t items, size_t item_bytes) {
  return (Region){&card, region.first + (uint32_t)((uint64_t)items * item_bytes / kSectorBytes) + 1};
}

static bool read_nodes(const char* node_path, const char* element_path) {
  if (!open_table(element_path, 3, &element_count) || !board_close(table.file)) return false;
  if (!open_table(node_path, 2, &node_count)) return false;
  tape_start(&prefront, (Region){&card, 0});
  tape_start(&new_nodes, after(prefront.region, element_count, sizeof(Step)));
  tape_start(&given_nodes, after(new_nodes.region, node_count, sizeof(Node)));
  for (int32_t at = 0; at < node_count; ++at) {
    double row[3];
    if (!table_row(&table, row, 3)) return false;
    if (at == 0) base = row[0] != 0;
    if (row[0] != base + at) return table_refuse(&table, "the ids must count up from 0 or 1");
    const Node node = {row[1], row[2], base + at};
    tape_append(&given_nodes, &node, sizeof node);
  }
  return board_close(table.file);
}

static int32_t next_element(void* elements_left, const int32_t** nodes) {
  static int32_t corners[3];
  double row[4];
  if ((*(int32_t*)elements_left)-- == 0) return 0;
  if (!table_row(&table, row, 4)) return -1;
  for (int at = 0; at < 3; ++at) corners[at] = is_whole(row[at + 1]) ? (int32_t)row[at + 1] : -1;
  *nodes = corners;
  return 3;
}

/* Auda's separate pass, which rewrites the coordinates by the node key. */
static int store_new_nodes(refront_job* job) {
  int32_t id = 0;
  int32_t count = 0;
  int status = REFRONT_OK;
  while ((status = refront_read_node_order(job, 1, &id, &count)) == REFRONT_OK && count != 0) {
    Node node;
    tape_read(&given_nodes, (uint64_t)(id - base) * sizeof node, &node, sizeof node);
    tape_append(&new_nodes, &node, sizeof node);
  }
  tape_finish(&new_nodes);
  return status;
}

static int store_prefront(refront_job* job) {
  Step step;
  int32_t element = 0;
  int32_t count = 0;
  int status = REFRONT_OK;
  while ((status = refront_read_prefront(job, 3, &element, step.nodes, step.slots, &count)) == REFRONT_OK &&
         count != 0)
    tape_append(&prefront, &step, sizeof step);
  tape_finish(&prefront);
  return status;
}

/* Returns a refront_status, and the size of the largest front. */
static int order(const char* element_path, void* memory, size_t bytes, double* front_max) {
  Region scratch = tape_finish(&given_nodes);
  int32_t elements_left = 0;
  if (!open_table(element_path, 3, &elements_left)) return REFRONT_BAD_INPUT;

  refront_job* job = refront_create_in(memory, bytes);
  int status = refront_set_storage(job, region_read, region_write, &scratch);
  if (status == REFRONT_OK) status = refront_set_sectors(job, kSectorBytes, kCardSectors - scratch.first);
  if (status == REFRONT_OK) status = refront_set(job, "minimize", "front");
  if (status == REFRONT_OK) status = refront_begin(job, node_count, base);
  if (status == REFRONT_OK) status = refront_add_elements_from(job, next_element, &elements_left);
  if (status == REFRONT_OK) status = refront_order(job);
  if (status == REFRONT_OK) status = refront_figure(job, "after.front_max", front_max);
  if (status == REFRONT_OK) status = store_new_nodes(job);
  if (status == REFRONT_OK) status = store_prefront(job);
  if (status != REFRONT_OK) complain(refront_message(job));
  refront_destroy(job);
  board_close(table.file);
  return status == REFRONT_CANCELLED ? REFRONT_BAD_INPUT : status;
}

/* Returns a refront_status too. */
static int solve(int32_t front_max, void* memory, size_t bytes, const char* solution_path) {
  Tape* factor = &given_nodes;
  tape_start(factor, given_nodes.region);
  Front front;
  if (!front_start(&front, front_max, memory, bytes, factor)) {
    complain("the front is too large for the RAM");
    return REFRONT_OUT_OF_MEMORY;
  }
  for (uint64_t offset = 0; offset < prefront.size; offset += sizeof(Step)) {
    Step step;
    tape_read(&prefront, offset, &step, sizeof step);
    if (card.failed || front_assemble(&front, &step, &new_nodes) || card.failed) continue;
    complain("an element has no area");
    return REFRONT_BAD_INPUT;
  }
  const int file = board_open(solution_path, true);
  const bool solved = file >= 0 && !card.failed && front_substitute(&front, file);
  if (file >= 0 && board_close(file) && solved) return REFRONT_OK;
  board_remove(solution_path);
  complain(card.failed ? "the card is full or faulty" : "cannot write the solution");
  return REFRONT_IO_FAULT;
}

int board_main(int count, char** arguments, void* memory, size_t bytes) {
  if (count != 5) {
    complain("Usage: poisson MESH.node MESH.ele CARD SOLUTION");
    return REFRONT_BAD_INPUT;
  }
  card.file = board_open(arguments[3], true);
  card.failed = card.file < 0;
  if (!read_nodes(arguments[1], arguments[2])) return REFRONT_BAD_INPUT;
  report("elements: ", (uint64_t)element_count);
  report("arena bytes: ", bytes);

  double front_max = 0;
  int status = order(arguments[2], memory, bytes, &front_max);
  if (status != REFRONT_OK) return status;
  report("largest front: ", (uint64_t)front_max);
  report("sectors to order: ", card.sectors_moved);

  card.sectors_moved = 0;
  status = solve((int32_t)front_max, memory, bytes, arguments[4]);
  if (status == REFRONT_OK) report("sectors to solve: ", card.sectors_moved);
  return status;
}

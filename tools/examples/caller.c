/* Orders a strip of quadrilaterals from C, and follows the front as a solver would.
 *
 *   cc caller.c $(pkg-config --cflags --libs refront) */
#include <refront/refront.h>
#include <stdio.h>
#include <stdlib.h>

enum { LENGTH = 40, WIDTH = 4, ELEMENTS = LENGTH * WIDTH, NODES = (LENGTH + 1) * (WIDTH + 1) };

static void check(refront_job* job, int status) {
  if (status == REFRONT_OK) return;
  fprintf(stderr, "refront: %s\n", refront_message(job));
  exit(status);
}

int main(void) {
  /* Row by row along the strip, which is the bad way. */
  int32_t starts[ELEMENTS + 1] = {0};
  int32_t nodes[4 * ELEMENTS];
  for (int32_t at = 0; at < ELEMENTS; ++at) {
    const int32_t corner = at + at / LENGTH;
    nodes[4 * at] = corner;
    nodes[4 * at + 1] = corner + 1;
    nodes[4 * at + 2] = corner + LENGTH + 2;
    nodes[4 * at + 3] = corner + LENGTH + 1;
    starts[at + 1] = 4 * (at + 1);
  }

  refront_job* job = refront_create();
  check(job, refront_set(job, "memory", "1M"));
  check(job, refront_begin(job, NODES, 0));
  check(job, refront_add_elements(job, ELEMENTS, starts, nodes));
  check(job, refront_order(job));

  double before, after;
  check(job, refront_figure(job, "before.front_max", &before));
  check(job, refront_figure(job, "after.front_max", &after));

  int eliminated = 0, slots_used = 0;
  int32_t element, count, marked[4], slots[4];
  do {
    check(job, refront_read_prefront(job, 4, &element, marked, slots, &count));
    /* A solver adds the matrix of `element` at `slots`, and then eliminates the negated nodes. */
    for (int32_t at = 0; at < count; ++at) {
      if (slots[at] > slots_used) slots_used = slots[at];
      if (marked[at] < 0) ++eliminated;
    }
  } while (count != 0);
  refront_destroy(job);

  printf("largest front %.0f -> %.0f; %d nodes eliminated in %d slots\n", before, after, eliminated,
         slots_used);
  return after < before && slots_used == after && eliminated == NODES ? 0 : 1;
}

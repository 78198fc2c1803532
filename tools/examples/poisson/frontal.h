/* Irons's frontal method for Poisson's equation on linear triangles. Only the front is in RAM.
 *
 * The problem is that of frontal_poisson.cpp: its solution is 1 + x^2 + 2 y^2, which is imposed on the
 * boundary. */
#ifndef POISSON_FRONTAL_H
#define POISSON_FRONTAL_H

#include "card.h"

typedef struct {
  double x;
  double y;
  /* As in the input. */
  int32_t id;
} Node;

/* One element of the prefront, as refront_read_prefront gives it. */
typedef struct {
  int32_t nodes[3];
  int32_t slots[3];
} Step;

typedef struct {
  Node node;
  double load;
  /* How much of a full turn its elements have filled so far. 0 in a free slot. */
  double turn;
} Unknown;

typedef struct {
  int32_t slots;
  /* A packed lower triangle. */
  double* matrix;
  /* These two have an entry for each slot. */
  double* row;
  Unknown* unknowns;
  Tape* factor;
} Front;

/* False if `memory`, which is aligned for a double, cannot hold a front of so many slots. */
bool front_start(Front* front, int32_t slots, void* memory, size_t bytes, Tape* factor);
/* Adds an element and eliminates the nodes that it completes. `nodes` has a Node for each new number. False
 * if the element has no area. */
bool front_assemble(Front* front, const Step* step, Tape* nodes);
/* Goes back through the factor, and writes each node's value to `file`. False if it cannot. */
bool front_substitute(Front* front, int file);

#endif

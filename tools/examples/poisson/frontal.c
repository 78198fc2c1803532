#include "frontal.h"

#include <math.h>
#include <stdlib.h>

#include "text.h"

/* It follows its row in the factor. */
typedef struct {
  double value;
  int32_t slot;
  int32_t id;
} Pivot;

static const double kFullTurn = 6.283185307179586;
/* Minus the Laplacian of `exact`. */
static const double kSource = -6;

static double exact(Node node) { return 1 + node.x * node.x + 2 * node.y * node.y; }

static double* entry(Front* front, int32_t one, int32_t other) {
  const int32_t row = one > other ? one : other;
  return &front->matrix[row * (row + 1) / 2 + one + other - row];
}

bool front_start(Front* front, int32_t slots, void* memory, size_t bytes, Tape* factor) {
  const uint64_t entries = (uint64_t)slots * (uint64_t)(slots + 1) / 2;
  if (entries * sizeof(double) + (uint64_t)slots * (sizeof(double) + sizeof(Unknown)) > bytes) return false;
  double* row = (double*)memory + entries;
  *front = (Front){slots, memory, row, (Unknown*)(row + slots), factor};
  for (size_t at = 0; at < entries; ++at) front->matrix[at] = 0;
  for (int32_t slot = 0; slot < slots; ++slot) front->unknowns[slot].turn = 0;
  return true;
}

static void eliminate(Front* front, int32_t slot) {
  Unknown* unknown = &front->unknowns[slot];
  /* All its elements are in, so a node that they do not surround is on the boundary, and its value is known.
   */
  const bool is_known = unknown->turn < 1 - 1e-6;
  const double diagonal = *entry(front, slot, slot);
  const Pivot pivot = {is_known ? exact(unknown->node) : unknown->load / diagonal, slot, unknown->node.id};
  *entry(front, slot, slot) = 0;
  unknown->turn = 0;
  for (int32_t other = 0; other < front->slots; ++other) {
    const double coupling = *entry(front, other, slot);
    *entry(front, other, slot) = 0;
    front->row[other] = is_known ? 0 : coupling / diagonal;
    if (coupling == 0) continue;
    front->unknowns[other].load -= coupling * pivot.value;
    double* line = entry(front, other, 0);
    for (int32_t column = 0; column <= other; ++column) line[column] -= coupling * front->row[column];
  }
  tape_append(front->factor, front->row, (size_t)front->slots * sizeof(double));
  tape_append(front->factor, &pivot, sizeof pivot);
}

bool front_assemble(Front* front, const Step* step, Tape* nodes) {
  Unknown* corners[3];
  for (int at = 0; at < 3; ++at) {
    corners[at] = &front->unknowns[step->slots[at] - 1];
    if (corners[at]->turn != 0) continue;
    corners[at]->load = 0;
    tape_read(nodes, (uint64_t)(labs(step->nodes[at]) - 1) * sizeof(Node), &corners[at]->node, sizeof(Node));
  }
  /* The side opposite each corner. */
  double dx[3];
  double dy[3];
  for (int at = 0; at < 3; ++at) {
    dx[at] = corners[(at + 2) % 3]->node.x - corners[(at + 1) % 3]->node.x;
    dy[at] = corners[(at + 2) % 3]->node.y - corners[(at + 1) % 3]->node.y;
  }
  const double area = fabs(dx[0] * dy[1] - dx[1] * dy[0]) / 2;
  if (area == 0) return false;
  for (int at = 0; at < 3; ++at) {
    const int next = (at + 1) % 3;
    const int last = (at + 2) % 3;
    corners[at]->load += kSource * area / 3;
    corners[at]->turn += atan2(2 * area, -dx[next] * dx[last] - dy[next] * dy[last]) / kFullTurn;
    for (int other = 0; other <= at; ++other) {
      *entry(front, step->slots[at] - 1, step->slots[other] - 1) +=
          (dx[at] * dx[other] + dy[at] * dy[other]) / (4 * area);
    }
  }
  for (int at = 0; at < 3; ++at) {
    if (step->nodes[at] < 0) eliminate(front, step->slots[at] - 1);
  }
  return true;
}

bool front_substitute(Front* front, int file) {
  const size_t row_bytes = (size_t)front->slots * sizeof(double);
  /* The matrix is all zeros again, so it can hold the value in each slot. */
  double* values = front->matrix;
  tape_finish(front->factor);
  for (uint64_t end = front->factor->size; end != 0;) {
    Pivot pivot;
    tape_read(front->factor, end -= sizeof pivot, &pivot, sizeof pivot);
    tape_read(front->factor, end -= row_bytes, front->row, row_bytes);
    if (front->factor->region.card->failed) return false;
    for (int32_t slot = 0; slot < front->slots; ++slot) pivot.value -= front->row[slot] * values[slot];
    values[pivot.slot] = pivot.value;
    if (!write_value(file, pivot.id, pivot.value)) return false;
  }
  return true;
}

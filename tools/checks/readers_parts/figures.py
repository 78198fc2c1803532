"""The figures of a mesh in the order of a view, from their definitions and without refront's code."""

from collections import defaultdict
from itertools import accumulate, groupby
from typing import NamedTuple

from .view import Cell, View


class Figures(NamedTuple):
    """The names are refront's JSON keys."""

    front_max: int
    bandwidth: int
    profile: int


def assembled_cells(view: View) -> list[Cell]:
    """All but the boundary elements: those whose nodes all belong to one cell of a higher dimension."""
    users: defaultdict[int, list[Cell]] = defaultdict(list)
    for cell in view.cells:
        for node in cell.nodes:
            users[node].append(cell)
    return [cell for cell in view.cells
            if cell.nodes and not any(other.dimension > cell.dimension and set(cell.nodes) <= set(other.nodes)
                                      for other in users[cell.nodes[0]])]


def measure(view: View) -> Figures:
    cells = assembled_cells(view)
    first_use: dict[int, int] = {}
    last_use: dict[int, int] = {}
    row_lengths = [1] * len(view.points)
    for turn, cell in enumerate(cells):
        lowest = min(cell.nodes)
        for node in cell.nodes:
            first_use.setdefault(node, turn)
            last_use[node] = turn
            row_lengths[node] = max(row_lengths[node], node - lowest + 1)
    changes = [0] * (len(cells) + 1)
    for node, turn in first_use.items():
        changes[turn] += 1
        changes[last_use[node] + 1] -= 1
    return Figures(max(accumulate(changes)), max(row_lengths, default=0), sum(row_lengths))


def runs_of_dimension(view: View) -> list[int]:
    """The dimension of each stretch of cells that share one.

    Beams and shells that lie on no cell are left out, since the order decides where they stand.
    """
    top = max(cell.dimension for cell in view.cells)
    free = {cell.nodes for cell in assembled_cells(view) if cell.dimension < top}
    dimensions = (cell.dimension for cell in view.cells if cell.nodes not in free)
    return [dimension for dimension, _ in groupby(dimensions)]

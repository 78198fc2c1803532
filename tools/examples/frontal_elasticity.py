#!/usr/bin/env python3
"""Solves plane elasticity with constraints by the frontal method, and checks the answer against SciPy's.

A cantilever is made of a fine block and a coarse one, whose nodes do not match. Constraints tie the blocks
together and clamp one end, each by a penalty. They are refront's couplings, and the prefront includes them,
so that no node is eliminated before its last constraint has been assembled.
"""

import sys

import numpy as np
import refront
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]
# The nodes of an element or a constraint, and its stiffness, with two unknowns at each node.
Part = tuple[Indices, Reals]

POISSON = 0.3
PENALTY = 1e4
PLANE_STRESS = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]]) / (1 - POISSON**2)


def unknowns_of(nodes: NDArray[np.integer]) -> Indices:
    return np.ravel(2 * nodes[:, np.newaxis] + [0, 1])


def block(cells_high: int, left: float, first_node: int) -> tuple[Indices, Reals, Indices]:
    """The grid of nodes, the points and the triangles of a block that is 2 long and 1 high."""
    x, y = np.meshgrid(np.linspace(left, left + 2, 2 * cells_high + 1), np.linspace(0, 1, cells_high + 1))
    grid = first_node + np.arange(x.size).reshape(x.shape)
    squares = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], -1).reshape(-1, 4)
    return grid, np.column_stack([x.ravel(), y.ravel()]), np.vstack([squares[:, :3], squares[:, [0, 2, 3]]])


def triangle(nodes: Indices, points: Reals) -> Part:
    corners = np.column_stack([np.ones(3), points[nodes]])
    by_x, by_y = np.linalg.inv(corners)[1:]
    strain = np.zeros((3, 6))
    strain[0, 0::2] = strain[2, 1::2] = by_x
    strain[1, 1::2] = strain[2, 0::2] = by_y
    return nodes, np.linalg.det(corners) / 2 * strain.T @ PLANE_STRESS @ strain


def constraint(nodes: list[int], factors: list[float]) -> Part:
    """The displacements of the nodes, each times its factor, sum to zero."""
    return np.array(nodes), PENALTY * np.kron(np.outer(factors, factors), np.identity(2))


def cantilever() -> tuple[Reals, list[Part], list[Part], Reals]:
    """The points, the elements, the constraints and the load."""
    fine, fine_points, fine_cells = block(12, 0, 0)
    coarse, coarse_points, coarse_cells = block(5, 2, fine.size)
    points = np.vstack([fine_points, coarse_points])
    elements = [triangle(nodes, points) for nodes in np.vstack([fine_cells, coarse_cells])]
    constraints = [constraint([node], [1]) for node in fine[:, 0]]
    sides = len(coarse) - 1
    for node in fine[:, -1]:
        side = min(int(points[node, 1] * sides), sides - 1)
        along = points[node, 1] * sides - side
        constraints.append(constraint([node, *coarse[side:side + 2, 0]], [-1, 1 - along, along]))
    load = np.zeros_like(points)
    load[coarse[:, -1], 1] = -1e-3 / len(coarse)
    return points, elements, constraints, load


def solve_frontally(points: Reals, elements: list[Part], constraints: list[Part], load: Reals) -> Reals:
    order = refront.order_mesh([nodes for nodes, _ in elements], points, nodes="keep",
                               coupled=[nodes for nodes, _ in constraints], prefront_couplings=True)
    size = 2 * order.figures["after"]["coupled"]["front_max"]
    print(f"{load.size} unknowns, and at most {size} in the front")
    # The last column is the right-hand side.
    front = np.zeros((size, size + 1))
    pivot_rows = []
    for step in order.prefront():
        nodes, stiffness = elements[step.element] if step.coupling is None else constraints[step.coupling]
        places = unknowns_of(step.slots)
        front[np.ix_(places, places)] += stiffness
        for unknown, place in zip(unknowns_of(nodes[step.last]), unknowns_of(step.slots[step.last])):
            front[place, -1] += load.flat[unknown]
            row = front[place] / front[place, place]
            # This also clears the pivot's row and column, for the next node that takes the slot.
            front -= np.outer(front[:, place], row)
            front[place] = row[place] = 0
            pivot_rows.append((unknown, place, row))

    solution, in_front = np.zeros(load.size), np.zeros(size)
    for unknown, place, row in reversed(pivot_rows):
        solution[unknown] = in_front[place] = row[-1] - row[:-1] @ in_front
    return solution


def solve_directly(parts: list[Part], load: Reals) -> Reals:
    matrix = sparse.lil_matrix((load.size, load.size))
    for nodes, stiffness in parts:
        matrix[np.ix_(unknowns_of(nodes), unknowns_of(nodes))] += stiffness
    return np.asarray(spsolve(matrix.tocsc(), load.ravel()))


def main() -> int:
    points, elements, constraints, load = cantilever()
    ours = solve_frontally(points, elements, constraints, load)
    theirs = solve_directly(elements + constraints, load)
    difference = abs(ours - theirs).max() / abs(theirs).max()
    print(f"the tip moves by {ours[-1]:.5f}, and the relative difference from SciPy is {difference:.1e}")
    return 0 if difference < 1e-7 else 1


if __name__ == "__main__":
    sys.exit(main())

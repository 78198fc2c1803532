"""Poses a problem on a mesh of triangles or tetrahedra. Usage: assembler.py PROBLEM MESH.ele OUT

The nodes at the least x are held in each problem. The .mtx files are of linear elements.

    diffusion   a positive definite matrix
    flow        diffusion with a slow flow, an unsymmetric matrix whose pivots lie on the diagonal
    fast-flow   the same with a flow so fast that the diagonal is weak
    shuffled    the matrix of `flow` with its rows shuffled, as if equations and unknowns were numbered apart
    elasticity  a CalculiX deck, in which the body bends under its own weight
"""

import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

# The flow's speed times the size of a typical element, over the diffusivity.
PECLET_NUMBERS = {"diffusion": 0, "flow": 1, "fast-flow": 100, "shuffled": 1}

DECK_END = """*MATERIAL, NAME=STEEL
*ELASTIC
210e9, 0.3
*DENSITY
7800
*SOLID SECTION, ELSET=BODY, MATERIAL=STEEL
*BOUNDARY
HELD, 1, 3
*STEP
*STATIC
*DLOAD
BODY, GRAV, 9.81, 0, 0, -1
*EL PRINT, ELSET=BODY, TOTALS=ONLY
ELSE
*END STEP
"""


@dataclass(frozen=True)
class Simplices:
    points: Any
    cells: Any  # Rows of indices into `points`.

    def held_nodes(self) -> Any:
        x = self.points[:, 0]
        return np.flatnonzero(x <= x.min() + 1e-6 * np.ptp(x))


def read_simplices(path: Path) -> Simplices:
    nodes = np.loadtxt(path.with_suffix(".node"), skiprows=1)
    cells = np.loadtxt(path, dtype=int, skiprows=1)
    with path.open() as file:
        corners = int(file.readline().split()[1])
    return Simplices(nodes[:, 1:corners], cells[:, 1:1 + corners] - int(nodes[0, 0]))


def assemble(mesh: Simplices, peclet_number: float) -> Any:
    """Galerkin's matrix of diffusion and of a flow along x."""
    size, dimension = mesh.points.shape
    corners = dimension + 1
    # The columns of each inverse are the coefficients of the element's shape functions.
    coordinates = np.concatenate([np.ones((*mesh.cells.shape, 1)), mesh.points[mesh.cells]], axis=2)
    gradients = np.linalg.inv(coordinates)[:, 1:]
    determinants = abs(np.linalg.det(coordinates))
    speed = peclet_number / np.median(determinants) ** (1 / dimension)
    blocks = gradients.transpose(0, 2, 1) @ gradients + speed / corners * gradients[:, :1]
    blocks *= determinants[:, None, None] / math.factorial(dimension)
    rows, columns = np.repeat(mesh.cells, corners, 1).ravel(), np.tile(mesh.cells, corners).ravel()
    matrix = sparse.csr_matrix((blocks.ravel(), (rows, columns)), (size, size))
    # A penalty holds a node, so that the matrix keeps a row for every node of the mesh.
    held = mesh.held_nodes()
    matrix[held, held] = 1e3 * abs(matrix).max()
    return matrix


def write_matrix(mesh: Simplices, problem: str, target: Path) -> None:
    matrix = assemble(mesh, PECLET_NUMBERS[problem])
    size = matrix.shape[0]
    if problem == "shuffled":
        matrix = matrix[np.random.RandomState(1).permutation(size)]
    symmetric = problem == "diffusion"
    entries = sparse.tril(matrix, format="coo") if symmetric else matrix.tocoo()
    header = (f"%%MatrixMarket matrix coordinate real {'symmetric' if symmetric else 'general'}\n"
              f"{size} {size} {entries.nnz}")
    np.savetxt(target, np.column_stack([entries.row + 1, entries.col + 1, entries.data]), "%d %d %.17g",
               header=header, comments="")


def write_deck(mesh: Simplices, target: Path) -> None:
    def labelled(rows: Any) -> Any:
        return np.column_stack([np.arange(1, len(rows) + 1), rows])

    with target.open("w") as deck:
        np.savetxt(deck, labelled(mesh.points), "%d, %.10g, %.10g, %.10g", header="*NODE", comments="")
        np.savetxt(deck, labelled(mesh.cells + 1), "%d", ", ", header="*ELEMENT, TYPE=C3D4, ELSET=BODY",
                   comments="")
        np.savetxt(deck, mesh.held_nodes() + 1, "%d", header="*NSET, NSET=HELD", comments="")
        deck.write(DECK_END)


def main(problem: str, source: str, target: str) -> None:
    mesh = read_simplices(Path(source))
    if problem == "elasticity":
        write_deck(mesh, Path(target))
    else:
        write_matrix(mesh, problem, Path(target))


if __name__ == "__main__":
    main(*sys.argv[1:])

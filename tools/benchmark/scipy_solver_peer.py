"""Solves a system through SciPy, and prints JSON with the size of the factors and the CPU seconds.

    scipy_solver_peer.py band count|factorise MATRIX.mtx natural|rcm    by LAPACK's dpbtrf
    scipy_solver_peer.py superlu MATRIX.mtx PERMC_SPEC                  by SuperLU
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

LARGEST_BACKWARD_ERROR = 1e-10


def read_matrix(path: str) -> Any:
    """Reads a real coordinate file many times as fast as SciPy 1.10's mmread."""
    with open(path) as file:
        symmetric = "symmetric" in file.readline()
        header, entries = np.split(np.loadtxt(file, comments="%"), [1])
    rows, columns = entries[:, :2].T.astype(int) - 1
    matrix = sparse.csc_matrix((entries[:, 2], (rows, columns)), tuple(header[0, :2].astype(int)))
    return (matrix + sparse.tril(matrix, -1).T).tocsc() if symmetric else matrix


def check_solver(matrix: Any, solve: Callable[[Any], Any]) -> None:
    loads = np.ones(matrix.shape[0])
    solution = solve(loads)
    error = abs(matrix @ solution - loads).max() / (abs(matrix) @ abs(solution)).max()
    if not error <= LARGEST_BACKWARD_ERROR:
        sys.exit(f"the solution has a backward error of {error}")


def band(step: str, path: str, ordering: str) -> dict[str, float]:
    matrix = read_matrix(path)
    if ordering == "rcm":
        order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        matrix = matrix[order][:, order]
    lower = sparse.tril(matrix, format="coo")
    size, bandwidth = matrix.shape[0], int((lower.row - lower.col).max()) + 1
    column_counts = np.minimum(np.arange(size, 0.0, -1), bandwidth)
    figures = {"bandwidth": bandwidth, "memory_bytes": 8 * size * bandwidth,
               "fill_operations": column_counts @ column_counts}
    if step == "factorise":
        diagonals = np.zeros((bandwidth, size), order="F")
        diagonals[lower.row - lower.col, lower.col] = lower.data
        start = time.process_time()
        factor = linalg.cholesky_banded(diagonals, overwrite_ab=True, lower=True, check_finite=False)
        figures["cpu_seconds"] = time.process_time() - start
        check_solver(matrix, lambda loads: linalg.cho_solve_banded((factor, True), loads))
    return figures


def superlu(path: str, ordering: str) -> dict[str, float]:
    matrix = read_matrix(path)
    start = time.process_time()
    # Outside this mode SuperLU rearranges the order to suit A'A, which makes it many times as slow with an
    # order for A + A'. SciPy sets the mode itself for NATURAL.
    factors = splu(matrix, permc_spec=ordering, options={"SymmetricMode": ordering == "MMD_AT_PLUS_A"})
    seconds = time.process_time() - start
    check_solver(matrix, factors.solve)
    return {"fill": factors.L.nnz + factors.U.nnz - matrix.shape[0], "cpu_seconds": seconds}


if __name__ == "__main__":
    SOLVERS: dict[str, Callable[..., dict[str, float]]] = {"band": band, "superlu": superlu}
    print(json.dumps(SOLVERS[sys.argv[1]](*sys.argv[2:])))

"""One step of python_package.py, as a process. FOLDER holds the package, the matrix and the last order.

    matrix_caller.py FOLDER assemble MESH    saves the mesh's nodal matrix
    matrix_caller.py FOLDER none|scipy|SIZE  loads it, and orders it not at all, or by SciPy, or by refront
    matrix_caller.py FOLDER judge            counts the profile in the last order
"""

import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

ARRAYS = ("data", "indices", "indptr")


def assemble(folder: Path, path: str) -> None:
    import meshio

    mesh = meshio.read(path)
    blocks = [block.data for block in mesh.cells]
    rows = np.concatenate([np.repeat(cells, cells.shape[1], 1).ravel() for cells in blocks])
    columns = np.concatenate([np.tile(cells, cells.shape[1]).ravel() for cells in blocks])
    size = len(mesh.points)
    matrix = sparse.csr_matrix((np.ones(len(rows)), (rows, columns)), (size, size)) + sparse.identity(size)
    for name in ARRAYS:
        np.save(folder / name, getattr(matrix, name))


def judge(matrix: Any, order: Any) -> dict[str, float]:
    rows = np.arange(matrix.shape[0])
    if not np.array_equal(np.sort(order), rows):
        sys.exit("the order is no permutation")
    moved = matrix[order][:, order]
    first_columns = np.minimum.reduceat(moved.indices, moved.indptr[:-1])
    return {"rows": len(rows), "profile": int((rows - first_columns + 1).sum())}


def main(folder: Path, step: str, mesh: str = "") -> None:
    if step == "assemble":
        return assemble(folder, mesh)
    sys.path.insert(0, str(folder))
    refront = importlib.import_module("refront")
    matrix = sparse.csr_matrix(tuple(np.load(folder / f"{name}.npy") for name in ARRAYS))
    if step == "judge":
        print(json.dumps(judge(matrix, np.load(folder / "order.npy"))))
    elif step != "none":
        start = time.perf_counter()
        if step == "scipy":
            order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        else:
            order = refront.order(matrix, memory=step, scratch=folder)
        print(json.dumps({"seconds": time.perf_counter() - start}))
        np.save(folder / "order", order)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])

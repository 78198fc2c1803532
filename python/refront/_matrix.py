"""Orders a sparse matrix."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import LARGEST, add_lists, as_indices, pieces, split_off_lists
from ._errors import BadInput
from ._job import PIECE, FilePath, Indices, Job, OptionValue

Entries = tuple[NDArray[Any], NDArray[Any]]


def _compressed_entries(starts: NDArray[Any], others: NDArray[Any]) -> Iterator[Entries]:
    for first in range(0, int(starts[-1]), PIECE):
        end = min(first + PIECE, int(starts[-1]))
        # Bounds of another type would have NumPy convert the whole of `starts`.
        least, most = starts.searchsorted(np.array([first, end - 1], starts.dtype), "right") - 1
        lengths = np.diff(starts[least:most + 2].clip(first, end))
        yield np.repeat(np.arange(least, most + 1, dtype=np.int32), lengths), others[first:end]


def _entries(matrix: Any) -> Iterator[Entries]:
    """The pattern is made symmetric anyway, so rows and columns may change places."""
    if matrix.format in ("csr", "csc"):
        return _compressed_entries(matrix.indptr, matrix.indices)
    listed = matrix.tocoo(copy=False)
    return zip(pieces(listed.row), pieces(listed.col))


def order(matrix: Any, symmetric_mode: bool = False, *, minimize: str | None = None,
          weights: ArrayLike | FilePath | None = None, last: ArrayLike | FilePath | None = None,
          **options: OptionValue) -> Indices:
    """Returns a permutation `p` of a square SciPy sparse matrix, for `matrix[p][:, p]`.

    It stands in for `scipy.sparse.csgraph.reverse_cuthill_mckee`, and orders the pattern of the matrix plus
    its transpose. `symmetric_mode` is accepted for that reason, and has no effect.

    `minimize` is "profile" (the default), "bandwidth", "rms", "front" or "fill". `weights` gives the unknowns
    in each row, and `last` the rows that must come last. A CSR, CSC or COO matrix is read where it lies.
    """
    if not hasattr(matrix, "tocoo"):
        raise TypeError(f"expected a SciPy sparse matrix, and not {type(matrix).__name__}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or matrix.shape[0] > LARGEST:
        raise BadInput(f"expected a square matrix of at most {LARGEST} rows, but its shape is {matrix.shape}")
    size = int(matrix.shape[0])
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocoo(copy=False)
    lists = split_off_lists(options, weights, last)
    with Job({"minimize": minimize, **options}) as job:
        if size == 0:
            return np.empty(0, np.int32)
        job.call("begin", size, 0)
        job.call("add_entries", 0, None, None)
        for rows, columns in _entries(matrix):
            job.call("add_entries", len(rows), as_indices(rows, "rows"), as_indices(columns, "columns"))
        add_lists(job, lists)
        job.run("order")
        return job.read_order("read_node_order", size)

"""The many shapes in which a caller may hold the elements of a mesh."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._arrays import as_indices, pieces
from ._errors import BadInput
from ._job import PIECE, Indices, OptionValue

# Elements in compressed rows: where each starts, and then all their nodes.
Rows = tuple[Indices, Indices]


def _is_block(item: Any) -> bool:
    """A meshio CellBlock, or the pair of a type and an array that meshio takes in its place."""
    if isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str):
        return True
    return isinstance(getattr(item, "type", None), str) and hasattr(item, "data")


def _is_element(item: Any) -> bool:
    if isinstance(item, np.ndarray):
        return item.ndim == 1 and item.dtype != object
    if not isinstance(item, (list, tuple, range)) or _is_block(item):
        return False
    return len(item) != 0 and bool(np.isscalar(item[0]))


def _joined(elements: list[Any]) -> Rows:
    starts = np.cumsum([0, *map(len, elements)])
    return as_indices(starts, "starts"), as_indices([node for nodes in elements for node in nodes], "nodes")


def rows_of(cells: Any) -> Iterator[Rows]:
    """The elements in their order, some thousands at a time."""
    if _is_block(cells):
        kind, cells = cells if isinstance(cells, tuple) else (cells.type, cells.data)
        if kind.startswith("polyhedron"):
            cells = (np.unique(np.concatenate(faces)) for faces in cells)
    if isinstance(cells, np.ndarray) and cells.dtype != object:
        if cells.ndim != 2:
            raise BadInput(f"an array of cells needs a row for each element, but its shape is {cells.shape}")
        for piece in pieces(cells):
            starts = np.arange(len(piece) + 1, dtype=np.int32) * cells.shape[1]
            yield starts, as_indices(piece, "nodes").ravel()
        return
    if isinstance(cells, (str, bytes, os.PathLike)) or not isinstance(cells, Iterable):
        raise TypeError(f"expected arrays of cells, and not {type(cells).__name__}")
    elements: list[Any] = []
    for item in cells.items() if isinstance(cells, Mapping) else cells:
        is_element = _is_element(item)
        if is_element:
            # An iterator may fill the same array again.
            elements.append(item.tolist() if isinstance(item, np.ndarray) else list(item))
        if elements and (not is_element or len(elements) == PIECE // 16):
            yield _joined(elements)
            elements = []
        if not is_element:
            yield from rows_of(item)
    if elements:
        yield _joined(elements)


@contextmanager
def count_nodes(cells: Any, scratch: OptionValue) -> Iterator[tuple[int, Iterator[Rows]]]:
    """One more than the largest node, and the rows. They may come only once, so they wait in a file."""
    folder = os.fsdecode(scratch) if isinstance(scratch, (str, bytes, os.PathLike)) else None
    # The library's own default, since /tmp is often in memory.
    with tempfile.TemporaryFile(dir=folder or os.environ.get("TMPDIR") or "/var/tmp") as file:
        piece_count = node_count = 0
        for starts, nodes in rows_of(cells):
            node_count = max(node_count, int(nodes.max(initial=0)) + 1)
            piece_count += 1
            for array in np.array([len(starts)], np.int32), starts, nodes:
                file.write(array.data)

        def read(count: int) -> Indices:
            return np.frombuffer(file.read(4 * int(count)), np.int32)

        def again() -> Iterator[Rows]:
            file.seek(0)
            for _ in range(piece_count):
                starts = read(read(1)[0])
                yield starts, read(starts[-1])

        yield node_count, again()

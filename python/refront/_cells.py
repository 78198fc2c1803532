"""The many shapes in which a caller may hold the elements of a mesh."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._arrays import as_indices, pieces, read_arrays, scratch_file, write_arrays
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


class _Depths:
    """An empty list is a block without elements, unless elements are found at the same depth of nesting.

    Then it is an element without nodes, and to pass over it would shift the indices of all that follow.
    """

    def __init__(self) -> None:
        self.of_elements: set[int] = set()
        self.of_empty_lists: set[int] = set()


def rows_of(cells: Any, may_be_empty: bool = False) -> Iterator[Rows]:
    """The elements in their order, some thousands at a time."""
    depths = _Depths()
    yield from _rows_within(cells, 0, depths)
    if depths.of_elements & depths.of_empty_lists and not may_be_empty:
        raise BadInput("one of the cells or couplings is an empty list; each needs at least one node")


def _rows_within(cells: Any, depth: int, depths: _Depths) -> Iterator[Rows]:
    if _is_block(cells):
        kind, cells = cells if isinstance(cells, tuple) else (cells.type, cells.data)
        if kind.startswith("polyhedron"):
            cells = (np.unique(np.concatenate(faces)) for faces in cells)
    if isinstance(cells, np.ndarray) and cells.dtype != object:
        if cells.ndim != 2:
            raise BadInput(f"an array of cells needs a row for each element, but its shape is {cells.shape}")
        depths.of_elements.add(depth + 1)
        for piece in pieces(cells):
            starts = np.arange(len(piece) + 1, dtype=np.int32) * cells.shape[1]
            yield starts, as_indices(piece, "nodes").ravel()
        return
    if isinstance(cells, (str, bytes, os.PathLike)) or not isinstance(cells, Iterable):
        raise TypeError(f"expected arrays of cells, and not {type(cells).__name__}")
    if isinstance(cells, Sized) and len(cells) == 0:
        depths.of_empty_lists.add(depth)
    elements: list[Any] = []
    for item in cells.items() if isinstance(cells, Mapping) else cells:
        is_element = _is_element(item)
        if is_element:
            depths.of_elements.add(depth + 1)
            # An iterator may fill the same array again.
            elements.append(item.tolist() if isinstance(item, np.ndarray) else list(item))
        if elements and (not is_element or len(elements) == PIECE // 16):
            yield _joined(elements)
            elements = []
        if not is_element:
            yield from _rows_within(item, depth + 1, depths)
    if elements:
        yield _joined(elements)


@contextmanager
def count_nodes(cells: Any, scratch: OptionValue) -> Iterator[tuple[int, Iterator[Rows]]]:
    """One more than the largest node, and the rows. They may come only once, so they wait in a file."""
    with scratch_file(scratch) as file:
        piece_count = node_count = 0
        for starts, nodes in rows_of(cells):
            node_count = max(node_count, int(nodes.max(initial=0)) + 1)
            piece_count += 1
            write_arrays(file, starts, nodes)

        def again() -> Iterator[Rows]:
            file.seek(0)
            for _ in range(piece_count):
                starts, nodes = read_arrays(file, 2)
                yield starts, nodes

        yield node_count, again()

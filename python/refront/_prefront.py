"""The prefront of a MeshOrder, which outlives the job that gave it."""

import ctypes
import io
import weakref
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import read_arrays, scratch_file, write_arrays
from ._job import PIECE, Indices, Job, OptionValue


class PrefrontStep(NamedTuple):
    """An element to assemble. The arrays follow its nodes as they were given, and all counts from 0."""

    # Negative for a coupling.
    element: int
    # Their new numbers.
    nodes: Indices
    # Whether each appears for the last time, and so can be eliminated.
    last: NDArray[np.bool_]
    # Their places in the front.
    slots: Indices

    @property
    def coupling(self) -> int | None:
        """The index of the coupling to assemble, or None if the step is an element."""
        return -1 - self.element if self.element < 0 else None


class Prefront:
    """Copies the steps out of a job as they are asked for, and closes the job when it has them all.

    The copy is a series of pieces, each of four arrays: the elements, where the nodes of each end, those
    nodes, and their slots.
    """

    def __init__(self, job: Job, step_count: int, widest: int, scratch: OptionValue) -> None:
        # None once the copy is whole.
        self._job: Job | None = job
        self._widest = widest
        is_small = step_count * widest <= PIECE
        self._copy: IO[bytes] = io.BytesIO() if is_small else scratch_file(scratch)
        weakref.finalize(self, self._copy.close)
        self._size = 0

    def __getstate__(self) -> dict[str, bytes | None]:
        if self._copy.closed:
            return {"copy": None}
        while self._job is not None:
            self._copy_piece(self._job)
        self._copy.seek(0)
        return {"copy": self._copy.read()}

    def __setstate__(self, state: dict[str, bytes | None]) -> None:
        copy = state["copy"]
        self._job = None
        self._copy = io.BytesIO(copy or b"")
        self._size = len(copy or b"")
        if copy is None:
            self.close()

    def close(self) -> None:
        if self._job is not None:
            self._job.close()
        self._copy.close()

    def check_open(self) -> None:
        if self._copy.closed:
            raise ValueError("the order is closed")

    def steps(self) -> Iterator[PrefrontStep]:
        offset = 0
        while True:
            self.check_open()
            while self._job is not None and offset >= self._size:
                self._copy_piece(self._job)
            if offset >= self._size:
                return
            self._copy.seek(offset)
            elements, ends, signed, slots = read_arrays(self._copy, 4)
            offset = self._copy.tell()
            nodes, last, slots = abs(signed) - 1, signed < 0, slots - 1
            start = 0
            for element, end in zip(elements.tolist(), ends.tolist()):
                yield PrefrontStep(element, nodes[start:end], last[start:end], slots[start:end])
                start = end

    def _copy_piece(self, job: Job) -> None:
        try:
            if self._size == 0:
                job.call("rewind")
            piece, is_last = _read_piece(job, self._widest)
            self._copy.seek(self._size)
            write_arrays(self._copy, *piece)
            self._size = self._copy.tell()
            if is_last:
                self._give_up(job)
        except BaseException:
            # Steps that have left the job may be missing from the copy, so that begins again.
            if self._job is not None:
                self._size = 0
            raise

    def _give_up(self, job: Job) -> None:
        """The copy moves into memory if it is no larger than the arena whose place it takes."""
        arena_bytes = job.arena_bytes()
        self._job = None
        job.close()
        if self._size <= arena_bytes:
            file = self._copy
            file.seek(0)
            self._copy = io.BytesIO(file.read())
            file.close()


def _read_piece(job: Job, widest: int) -> tuple[list[NDArray[Any]], bool]:
    """The arrays of the next piece, and whether it is the last."""
    element, count = ctypes.c_int32(), ctypes.c_int32()
    nodes, slots = np.empty((2, PIECE // 4 + widest), np.int32)
    first_node, first_slot = nodes.ctypes.data, slots.ctypes.data
    elements, ends = [], []
    end = 0
    while end < PIECE // 4:
        skipped = end * nodes.itemsize
        job.call("read_prefront", widest, ctypes.byref(element), first_node + skipped, first_slot + skipped,
                 ctypes.byref(count))
        if count.value == 0:
            break
        end += count.value
        elements.append(element.value)
        ends.append(end)
    arrays = [np.array(elements, np.int32), np.array(ends, np.int32), nodes[:end], slots[:end]]
    return arrays, count.value == 0

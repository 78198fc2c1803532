"""Turns the caller's arrays into what the library takes, a piece at a time."""

import operator
import os
import tempfile
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import BadInput
from ._job import PIECE, Indices, Job, OptionValue

LARGEST = np.iinfo(np.int32).max


def as_indices(values: ArrayLike, what: str) -> Indices:
    """A cast alone would wrap a large number round, and cut a fraction off."""
    array = np.asarray(values)
    if array.dtype != np.int32 and array.size != 0:
        if array.dtype.kind not in "iuf" or (array.dtype.kind == "f" and (array != np.floor(array)).any()):
            raise BadInput(f"{what} must be whole numbers, and not {array.dtype}")
        if array.min() < -LARGEST or array.max() > LARGEST:
            raise BadInput(f"{what} must not pass {LARGEST}")
    return np.ascontiguousarray(array, np.int32)


def as_part_count(parts: int) -> int:
    """ctypes would wrap a large number round."""
    return int(as_indices([operator.index(parts)], "parts")[0])


def pieces(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    """Slices of whole rows."""
    rows = max(1, PIECE * len(array) // max(1, array.size))
    return (array[start:start + rows] for start in range(0, len(array), rows))


def scratch_file(scratch: OptionValue) -> IO[bytes]:
    folder = os.fsdecode(scratch) if isinstance(scratch, (str, bytes, os.PathLike)) else None
    # The library's own default, since /tmp is often in memory.
    usual = None if os.name == "nt" else "/var/tmp"
    return tempfile.TemporaryFile(dir=folder or os.environ.get("TMPDIR") or usual)


def write_arrays(file: IO[bytes], *arrays: Indices) -> None:
    for array in np.array([len(array) for array in arrays], np.int32), *arrays:
        file.write(array.tobytes())


def read_arrays(file: IO[bytes], count: int) -> list[Indices]:
    """Those of one call to `write_arrays`."""
    def read(length: int) -> Indices:
        return np.frombuffer(file.read(4 * length), np.int32)

    return [read(length) for length in read(count).tolist()]


def split_off_list(options: dict[str, OptionValue], option: str, function: str, value: Any) -> dict[str, Any]:
    """A path joins `options`. An array is returned under the name of the function that takes it."""
    if isinstance(value, (str, bytes)) or hasattr(value, "__fspath__"):
        options[option] = value
        return {}
    if value is None:
        return {}
    array = np.asarray(value)
    if array.ndim != 1:
        raise BadInput(f"{option} must have one dimension")
    return {function: array}


def split_off_lists(options: dict[str, OptionValue], weights: Any, first: Any, last: Any) -> dict[str, Any]:
    """`weights`, `first` and `last` are arrays, or paths as in the command. The paths join `options`."""
    return {**split_off_list(options, "weights", "add_weights", weights),
            **split_off_list(options, "first", "add_first_nodes", first),
            **split_off_list(options, "last", "add_last_nodes", last)}


def add_lists(job: Job, lists: dict[str, Any]) -> None:
    for function, values in lists.items():
        for piece in pieces(values):
            job.call(function, len(piece), as_indices(piece, "weights, first nodes and last nodes"))

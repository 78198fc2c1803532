"""A job of the C library, with Python's exceptions, warnings and Ctrl-C."""

import ctypes
import itertools
import os
import sys
import threading
import warnings
import weakref
from collections.abc import Mapping
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from ._errors import BadInput, OutOfMemory, RefrontWarning, error_for
from ._library import WarningHook, library

FilePath = Union[str, bytes, "os.PathLike[str]"]
OptionValue = Union[FilePath, int, float, bool, None]
# The objects of a command's `--json`, as dictionaries within a dictionary.
Figures = dict[str, Any]
Indices = NDArray[np.int32]

# Arrays go to the library in pieces of about this many numbers, so that no copy grows with the problem.
PIECE = 1 << 14
# What a call takes beside the library's arena: the pages of its code, a thread, and those pieces.
_BESIDE_ARENA = 3 << 20
_LEAST_MEMORY = 4 << 20
# As for the command. The result is the same for any number.
_DEFAULT_THREADS = 2


def _text_of(value: OptionValue) -> bytes:
    if isinstance(value, (bool, np.bool_)):
        return b"yes" if value else b"no"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = os.fsencode(value if isinstance(value, (str, bytes, os.PathLike)) else str(value))
    if b"\0" in text:
        raise BadInput(f"{value!r} holds a null character")
    return text


def encode_path(path: FilePath) -> bytes:
    return _text_of(os.fspath(path))


def _frames_within_package() -> int:
    frames = 0
    while sys._getframe(frames + 1).f_globals.get("__package__") == __package__:
        frames += 1
    return frames


class Job:
    """Holds its arena and scratch until it is closed."""

    def __init__(self, options: Mapping[str, OptionValue]) -> None:
        self._handle = library.refront_create()
        if self._handle is None:
            raise OutOfMemory("the heap is exhausted")
        self.close = weakref.finalize(self, library.refront_destroy, self._handle)
        # A daemon thread may still be at work in the job when the interpreter ends.
        self.close.atexit = False
        self._warnings: list[bytes] = []
        heard = self._warnings
        self._hear = WarningHook(lambda _, text: heard.append(text))
        # The library asks thousands of times a second, and a hook in Python would wait for the GIL each time.
        self._cancelled = ctypes.c_int(0)
        self.call("set_warning", self._hear, None)
        self.call("set_cancel_flag", ctypes.byref(self._cancelled))
        # The job serves one call, so an option which that does not take is a mistake.
        self.call("set", b"strict", b"yes")
        self.call("set", b"threads", b"%d" % min(_DEFAULT_THREADS, os.cpu_count() or 1))
        for name, value in options.items():
            if value is None:
                continue
            self.call("set", _text_of(name.replace("_", "-")), _text_of(value))
            if name == "memory" and value != "":
                self._leave_room_beside_arena()

    def _leave_room_beside_arena(self) -> None:
        """The library has taken `memory` for the size of its arena, which is only a part of it."""
        memory = self.arena_bytes()
        if memory < _LEAST_MEMORY:
            raise OutOfMemory(f"a memory of {memory} bytes is too small; "
                              f"give at least {_LEAST_MEMORY >> 20}M")
        self.call("set", b"memory", b"%d" % (memory - _BESIDE_ARENA))

    def __enter__(self) -> "Job":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _status_of(self, function: str, *arguments: object) -> int:
        if not self.close.alive:
            raise ValueError("the order is closed")
        passed = (one.ctypes.data if isinstance(one, np.ndarray) else one for one in arguments)
        return int(getattr(library, "refront_" + function)(self._handle, *passed))

    def _settle(self, status: int) -> None:
        while self._warnings:
            warnings.warn(os.fsdecode(self._warnings.pop(0)), RefrontWarning, _frames_within_package() + 1)
        if status == 0:
            return
        message = os.fsdecode(library.refront_message(self._handle))
        if arena := library.refront_needed_arena(self._handle):
            message += f' with memory="{(arena + _BESIDE_ARENA) >> 20}M"'
        raise error_for(status, message)

    def call(self, function: str, *arguments: object) -> None:
        """For a call that is soon over. An array is passed by its address."""
        self._settle(self._status_of(function, *arguments))

    def run(self, function: str, *arguments: object) -> None:
        """For long work. It goes to another thread, since only a thread that waits in Python hears Ctrl-C."""
        statuses: list[int] = []
        turn = threading.Lock()
        finished = threading.Event()

        def work() -> None:
            with turn:
                if not self._cancelled.value:
                    statuses.append(self._status_of(function, *arguments))
            finished.set()

        try:
            threading.Thread(target=work, name="refront").start()
            # The signal may reach another thread, and would then not end a wait without a limit.
            while not finished.wait(0.1):
                pass
        except BaseException:
            self._cancelled.value = 1
            _wait_for(turn)
            raise
        self._settle(statuses[0])

    def arena_bytes(self) -> int:
        size = ctypes.c_uint64()
        self.call("arena_bytes", ctypes.byref(size))
        return size.value

    def read_order(self, function: str, count: int) -> Indices:
        order = np.empty(count, np.int32)
        self.call(function, count, order, ctypes.byref(ctypes.c_int32()))
        return order

    def figures(self) -> Figures:
        figures: Figures = {}
        value = ctypes.c_double()
        for index in itertools.count():
            name = library.refront_figure_name(self._handle, index)
            if name is None:
                break
            self.call("figure", name, ctypes.byref(value))
            *groups, key = name.decode().split(".")
            group = figures
            for part in groups:
                group = group.setdefault(part, {})
            group[key] = int(value.value) if value.value.is_integer() else value.value
        return figures


def _wait_for(turn: threading.Lock) -> None:
    """The job must not be destroyed under a running call, however often Ctrl-C is pressed."""
    while True:
        try:
            with turn:
                return
        except KeyboardInterrupt:
            continue

"""The readers. Each runs in a process of its own, since some crash or hang on a file that they dislike."""

import importlib
import multiprocessing
import os
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

from .view import View

PATIENCE_SECONDS = 120


def read_here(name: str, path: Path) -> View | str:
    module = importlib.import_module(f".with_{name}", __package__)
    try:
        view: View = module.read(path)
    except (Exception, SystemExit) as refusal:
        return " ".join(f"{type(refusal).__name__}: {refusal}".split())[:300]
    return view if view.cells else "it finds no cells"


def serve(name: str, connection: Connection) -> None:
    sink = os.open(os.devnull, os.O_WRONLY)
    os.dup2(sink, 1)
    os.dup2(sink, 2)
    while True:
        connection.send(read_here(name, connection.recv()))


class Worker:
    """A process that reads one file after another, since loading a reader takes longer than reading."""

    def __init__(self, name: str) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, other_end = context.Pipe()
        self.process = context.Process(target=serve, args=(name, other_end), daemon=True)
        self.process.start()
        other_end.close()

    def read(self, path: Path) -> View | str:
        self.connection.send(path)
        try:
            if self.connection.poll(PATIENCE_SECONDS):
                answer: View | str = self.connection.recv()
                return answer
        except (EOFError, ConnectionError):
            pass
        self.stop()
        return "it crashes or hangs"

    def stop(self) -> None:
        self.process.kill()
        self.process.join()


@dataclass
class Reader:
    name: str
    title: str
    # The extensions that it has a reader for, or none to offer it every file.
    suffixes: tuple[str, ...] = ()
    # It keeps only the corners of cells.
    corners_only: bool = False
    # It sorts the cells of a mixed mesh by shape, whatever their order in the file.
    sorts_shapes: bool = False
    # An error leaves its library in no state to read another file.
    spoilt_by_errors: bool = False
    worker: Worker | None = None

    def read(self, path: Path) -> View | str:
        """The view, or why there is none."""
        if self.suffixes and path.suffix not in self.suffixes:
            return "it has no reader for the format"
        if not (self.worker and self.worker.process.is_alive()):
            self.worker = Worker(self.name)
        answer = self.worker.read(path)
        if isinstance(answer, str) and self.spoilt_by_errors:
            self.worker.stop()
        return answer


READERS = {reader.name: reader for reader in (
    Reader("gmsh", "Gmsh", (".msh", ".vtk", ".mesh")),
    Reader("meshio", "meshio"),
    Reader("vtk", "VTK", (".vtk", ".vtu")),
    Reader("petsc", "PETSc", (".msh",), corners_only=True, sorts_shapes=True, spoilt_by_errors=True),
    Reader("dealii", "deal.II", (".msh", ".vtk"), corners_only=True),
)}

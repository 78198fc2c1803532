"""deal.II's view of a file: the cells of a triangulation, and then its boundary faces."""

import functools
import json
import os
import subprocess
from pathlib import Path

from .view import REGION, Cell, View, as_points, by_place


@functools.cache
def program() -> subprocess.Popen[str]:
    """dealii/reader.cpp, which tools/checks/readers builds. It ends with its standard input."""
    return subprocess.Popen([os.environ["REFRONT_DEALII_READER"]], stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE, text=True, errors="replace")


def read(path: Path) -> View:
    process = program()
    assert process.stdin and process.stdout
    print(path, file=process.stdin, flush=True)
    answer = process.stdout.readline()
    if not answer:
        program.cache_clear()
        raise ValueError(f"deal.II ended with status {process.wait()}")
    if answer.startswith("error"):
        raise ValueError(answer)
    mesh = json.loads(answer)
    points = as_points(mesh["points"])
    # deal.II turns cells so that neighbours agree on their edges, starting from whichever came first.
    return View(points, [Cell("cell", dimension, by_place(nodes, points), {REGION: mark})
                         for dimension, mark, *nodes in mesh["cells"]])

"""Renumbers a shuffled grid and one ten times as large under a small cap, to show how the cost grows."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.grids import SHAPES, Grid, check_disk, renumber_in_turns
from benchmark.process import Failure, medians
from benchmark.tables import number

ELEMENTS = 10**6
FACTOR = 10
CAP = "8M"
# The title, decimals and unit of each figure.
COLUMNS = {"elements": ("Elements", 0, 1), "seconds": ("Wall s", 2, 1), "cpu_seconds": ("CPU s", 2, 1),
           "traffic_bytes": ("Scratch traffic, MB", 0, 10**6)}


def measure(refront: Path, work: Path, shape: str, elements: int, rounds: int) -> dict[str, Any]:
    sources, target = [work / "small.rfe", work / "large.rfe"], work / "out.rfe"
    check_disk(work, FACTOR * elements)
    for source, size in zip(sources, (elements, FACTOR * elements)):
        Grid(shape, size).write(refront, source)
    runs = renumber_in_turns(refront, sources, target, CAP, rounds)
    for path in *sources, target:
        path.unlink()
    small, large = map(medians, runs)
    return {"shape": shape, "small": small, "large": large, "runs": runs,
            "growth": {key: tables.ratio(large[key], small[key]) for key in COLUMNS}}


def print_results(results: list[dict[str, Any]]) -> None:
    rows = [["Grid", *(cell for title, _, _ in COLUMNS.values() for cell in (title, "Growth"))]]
    for result in results:
        rows.append([result["shape"]])
        for key, (_, decimals, unit) in COLUMNS.items():
            both = (number(result[size][key], decimals, unit) for size in ("small", "large"))
            rows[-1] += [" to ".join(both), number(result["growth"][key], 1)]
    print(f"## Growth at {CAP}\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """Yields a result for each shape, and prints the table of those that finished, even after a failure."""
    shapes = [shape for shape in SHAPES if options.only.search(shape)]
    if not shapes:
        raise Failure("--only matches no shape; --help lists them")
    with prepare.workspace(options.dir) as work:
        prepare.install([])
        refront = prepare.find_refront(options.refront)
        results = (measure(refront, work, shape, options.elements or ELEMENTS, options.runs)
                   for shape in shapes)
        yield from tables.printed_at_the_end(results, print_results)

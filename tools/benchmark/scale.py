"""Renumbers and verifies shuffled grids far larger than the cap, to show how the cost grows."""

import shutil
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.process import Failure, medians, note, run, timed, timed_renumber

# The input and the output take about 40 bytes an element each, and scratch about 50. The rest is a margin.
DISK_BYTES_AN_ELEMENT = 256


@dataclass(frozen=True)
class Grid:
    name: str
    shape: str
    elements: int
    cap: str


BASE = Grid("triangles-1e6", "triangles", 10**6, "32M")
GRIDS = (BASE, Grid("triangles-1e8", "triangles", 10**8, "32M"),
         Grid("tetrahedra-3e7", "tetrahedra", 3 * 10**7, "64M"))


def check_disk(work: Path, elements: int) -> None:
    needed, free = elements * DISK_BYTES_AN_ELEMENT, shutil.disk_usage(work).free
    if free < needed:
        raise Failure(f"{elements:,} elements need about {needed / 2**30:,.1f} GiB of disk, and "
                      f"{work.parent} has {free / 2**30:,.1f} GiB free; use --dir, --only or --scale-factor")


def measure(refront: Path, work: Path, grid: Grid, elements: int, count: int) -> dict[str, Any]:
    source, target, cap = work / "in.rfe", work / "out.rfe", ["--memory", grid.cap]
    note(f"{grid.name}: generating about {elements:,} elements")
    run([refront, "generate", grid.shape, "--elements", str(elements), "--shuffle", "-o", source])
    runs = []
    for turn in range(count):
        note(f"{grid.name}: run {turn + 1} of {count}")
        target.unlink(missing_ok=True)
        runs.append(timed_renumber(refront, source, target, cap))
    note(f"{grid.name}: verifying")
    verify = timed([refront, "verify", source, target, "--scratch", work, *cap])[0]
    source.unlink()
    target.unlink()
    median = medians(runs)
    costs = ("seconds", "scratch_peak_bytes", "scratch_read_bytes", "scratch_written_bytes")
    return {"grid": grid.name, "cap": grid.cap, "median": median, "verify": verify, "runs": runs,
            "per_element": {key: median[key] / median["elements"] for key in costs}}


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """Yields a result for each grid, and prints the table of those that finished, even after a failure."""
    sizes = {grid: max(1, round(grid.elements * (options.scale_factor or 1)))
             for grid in GRIDS if options.only.search(grid.name)}
    if not sizes:
        raise Failure("--only matches no grid; --help lists them")
    results = []
    base_seconds = None
    with prepare.workspace(options.dir) as work:
        check_disk(work, max(sizes.values()))
        prepare.install([])
        refront = prepare.find_refront(options.refront)
        try:
            for grid, elements in sizes.items():
                result = measure(refront, work, grid, elements, options.runs if grid is BASE else 1)
                if grid is BASE:
                    base_seconds = result["per_element"]["seconds"]
                result["time_ratio"] = tables.ratio(result["per_element"]["seconds"], base_seconds)
                results.append(result)
                yield result
        finally:
            if results:
                tables.print_scale(results, BASE.name)

"""Renumbers and verifies shuffled grids far larger than the cap, to show how the cost grows."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.grids import Grid, check_disk, renumber_in_turns
from benchmark.process import Failure, medians, note, timed


@dataclass(frozen=True)
class Trial:
    name: str
    grid: Grid
    cap: str


BASE = Trial("triangles-1e6", Grid("triangles", 10**6), "32M")
TRIALS = (BASE, Trial("triangles-1e8", Grid("triangles", 10**8), "32M"),
          Trial("tetrahedra-3e7", Grid("tetrahedra", 3 * 10**7), "64M"))


def measure(refront: Path, work: Path, trial: Trial, elements: int, rounds: int) -> dict[str, Any]:
    source, target = work / "in.rfe", work / "out.rfe"
    replace(trial.grid, elements=elements).write(refront, source)
    [runs] = renumber_in_turns(refront, [source], target, trial.cap, rounds)
    note(f"{trial.name}: verifying")
    verify = timed([refront, "verify", source, target, "--scratch", work, "--memory", trial.cap])[0]
    source.unlink()
    target.unlink()
    median = medians(runs)
    costs = ("seconds", "scratch_peak_bytes", "scratch_read_bytes", "scratch_written_bytes")
    return {"grid": trial.name, "cap": trial.cap, "median": median, "verify": verify, "runs": runs,
            "per_element": {key: median[key] / median["elements"] for key in costs}}


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """Yields a result for each grid, and prints the table of those that finished, even after a failure."""
    sizes = {trial: max(1, round(trial.grid.elements * (options.scale_factor or 1)))
             for trial in TRIALS if options.only.search(trial.name)}
    if not sizes:
        raise Failure("--only matches no grid; --help lists them")
    results = []
    base_seconds = None
    with prepare.workspace(options.dir) as work:
        check_disk(work, max(sizes.values()))
        prepare.install([])
        refront = prepare.find_refront(options.refront)
        try:
            for trial, elements in sizes.items():
                result = measure(refront, work, trial, elements, options.runs if trial is BASE else 1)
                if trial is BASE:
                    base_seconds = result["per_element"]["seconds"]
                result["time_ratio"] = tables.ratio(result["per_element"]["seconds"], base_seconds)
                results.append(result)
                yield result
        finally:
            if results:
                tables.print_scale(results, BASE.name)

"""Times refront beside another build of it, taking turns so that a slow spell falls on both alike."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.meshes import TIMED_SHAPES, Mesh, chosen_meshes
from benchmark.process import Figures, medians, note, timed_renumber
from benchmark.tables import MIB, number

CAP = "16M"
# The title, decimals and unit of each figure.
COLUMNS = {"seconds": ("Wall s", 2, 1), "cpu_seconds": ("CPU s", 2, 1),
           "peak_memory_bytes": ("Peak MiB", 1, MIB), "front_rms": ("rms front", 1, 1)}


def measure(programs: dict[str, Path], work: Path, mesh: Mesh, rounds: int) -> dict[str, Any]:
    mesh.make_msh(work)
    target = work / "out.msh"
    runs: dict[str, list[Figures]] = {name: [] for name in programs}
    for turn in range(rounds):
        note(f"{mesh.name}: round {turn + 1} of {rounds}")
        # Each goes first in every other round.
        for name in sorted(programs, reverse=turn % 2 == 1):
            runs[name].append(timed_renumber(programs[name], mesh.msh, target, ["--memory", CAP]))
            target.unlink()
    this, other = medians(runs["this"]), medians(runs["other"])
    return {"mesh": mesh.name, "this": this, "other": other, "runs": runs,
            "ratios": {key: tables.ratio(this[key], other[key]) for key in COLUMNS}}


def print_results(results: list[dict[str, Any]]) -> None:
    rows = [["Mesh", *(cell for title, _, _ in COLUMNS.values() for cell in (title, "Ratio"))]]
    for result in results:
        rows.append([result["mesh"]])
        for key, (_, decimals, unit) in COLUMNS.items():
            both = (number(result[program][key], decimals, unit) for program in ("this", "other"))
            rows[-1] += [", ".join(both), number(result["ratios"][key], 2)]
    print(f"## Medians at {CAP}: this build, and then the other\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """Yields a result for each mesh, and prints the table of those that finished, even after a failure."""
    with prepare.workspace(options.dir) as work:
        meshes = chosen_meshes(options, work, {10**6: TIMED_SHAPES})
        prepare.install([])
        programs = {"other": prepare.check_program("--against", options.against),
                    "this": prepare.find_refront(options.refront)}
        results = (measure(programs, work, mesh, options.runs) for mesh in meshes)
        yield from tables.printed_at_the_end(results, print_results)

"""Sets the Python package's `order` beside SciPy's reverse Cuthill-McKee, on the nodal matrix of a mesh."""

import shutil
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.meshes import Mesh, chosen_meshes
from benchmark.process import Command, Figures, medians, note, parse_report, run, timed
from benchmark.tables import MIB, number

# By what matrix_caller.py takes.
CALLS = {"scipy": "`reverse_cuthill_mckee`", "8M": '`refront.order`, `memory="8M"`',
         "256M": '`refront.order`, `memory="256M"`'}


def lay_out_package(refront: Path, built: bool, work: Path) -> None:
    """The package of this checkout, with the library that lies beside the command."""
    if built:
        run(["cmake", "--build", refront.parent, "--target", "refront_shared"])
    shutil.copytree(prepare.ROOT / "python/refront", work / "refront")
    shutil.copy(refront.with_name("librefront.so"), work / "refront")


def call(caller: Command, which: str) -> Figures:
    """The memory is what the call adds to a process that only loads the matrix."""
    idle, _ = timed([*caller, "none"])
    cost, output = timed([*caller, which])
    added = cost["peak_memory_bytes"] - idle["peak_memory_bytes"]
    return parse_report(output) | {"added_bytes": added} | parse_report(run([*caller, "judge"]))


def measure(work: Path, mesh: Mesh, rounds: int) -> dict[str, Any]:
    mesh.make_msh(work)
    caller: Command = [sys.executable, prepare.HERE / "matrix_caller.py", work]
    run([*caller, "assemble", mesh.msh])
    runs: dict[str, list[Figures]] = {which: [] for which in CALLS}
    for turn in range(rounds):
        note(f"{mesh.name}: round {turn + 1} of {rounds}")
        for which, earlier in runs.items():
            earlier.append(call(caller, which))
    return {"mesh": mesh.name} | {which: medians(all_runs) for which, all_runs in runs.items()}


def print_results(results: list[dict[str, Any]]) -> None:
    for result in results:
        rows = [["Call", "Seconds", "MiB added", "Profile", "Share of SciPy's"]]
        for which, title in CALLS.items():
            own = result[which]
            rows.append([title, number(own["seconds"], 2), number(own["added_bytes"], 1, MIB),
                         number(own["profile"]), number(own["profile"] / result["scipy"]["profile"], 2)])
        print(f"## The nodal matrix of {result['mesh']}: {number(result['scipy']['rows'])} rows\n")
        tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    with prepare.workspace(options.dir) as work:
        meshes = chosen_meshes(options, work, {2 * 10**6: ("plate",)})
        prepare.install(["python3-scipy", "python3-meshio"])
        lay_out_package(prepare.find_refront(options.refront), options.refront is None, work)
        results = (measure(work, mesh, options.runs) for mesh in meshes)
        yield from tables.printed_at_the_end(results, print_results)

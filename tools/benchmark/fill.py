"""Sets --minimize fill beside METIS, and has CHOLMOD factorise in both orders."""

import math
import statistics
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.grids import Grid
from benchmark.meshes import SHAPES, TIMED_SHAPES, Mesh, chosen_meshes
from benchmark.process import Failure, Figures, medians, note, parse_report, timed
from benchmark.tables import MIB, number

CAP = "16M"
GRID_NAME, GRID, GRID_CAP = "grid", Grid("tetrahedra", 1e7), "32M"
ORDERS = ("refront", "metis")


def run_metis(mesh: Path, graph: Path) -> Figures:
    first, _ = timed(["m2gmetis", "-gtype=nodal", mesh, graph])
    second, _ = timed(["ndmetis", graph])
    return {"seconds": first["seconds"] + second["seconds"],
            "peak_memory_bytes": max(first["peak_memory_bytes"], second["peak_memory_bytes"])}


def factorise(peer: Path, mesh: Path, ordering: str | Path) -> Figures:
    cost, output = timed([peer, "factorise", mesh, ordering])
    report = parse_report(output)
    if "factor_seconds" in report:
        report["factor_memory_bytes"] = cost["peak_memory_bytes"]
    return report


def measure(refront: Path, peer: Path, work: Path, name: str, mesh: Path, cap: str,
            rounds: int) -> dict[str, Any]:
    ordered, graph = work / "out.metis", work / "nodes.graph"
    ours, theirs = [], []
    for turn in range(rounds):
        note(f"{name}: round {turn + 1} of {rounds}")
        cost, output = timed([refront, "renumber", mesh, "-o", ordered, "--minimize", "fill",
                              "--memory", cap, "--json"])
        ours.append(cost)
        theirs.append(run_metis(mesh, graph))
    after = parse_report(output)["after"]
    result = {"refront": medians(ours) | factorise(peer, ordered, "natural"),
              "metis": medians(theirs) | factorise(peer, mesh, work / "nodes.graph.iperm")}
    for key in "fill", "fill_operations":
        if not math.isclose(result["refront"][key], after[key], rel_tol=1e-14):
            raise Failure(f"{name}: {key} is {after[key]}, but CHOLMOD counts {result['refront'][key]}")
    # METIS leaves the diagonal out of its own count.
    below = [result[order]["fill"] - after["nodes"] for order in ORDERS]
    return result | {
        "mesh": name, "cap": cap, "elements": after["elements"], "fill_ratio": below[0] / max(below[1], 1),
        "operations_ratio": result["refront"]["fill_operations"] / result["metis"]["fill_operations"]}


def print_results(results: list[dict[str, Any]]) -> None:
    def both(result: dict[str, Any], key: str, decimals: int, unit: float = 1) -> str:
        return ", ".join(number(result[order].get(key), decimals, unit) for order in ORDERS)

    ratios = ("fill_ratio", "operations_ratio")
    rows = [["Mesh", "Elements", "Fill", "Operations", "Seconds", "Peak MiB", "CHOLMOD s", "CHOLMOD MiB"]]
    for result in results:
        rows.append([result["mesh"], number(result["elements"]), *(number(result[key], 3) for key in ratios),
                     both(result, "seconds", 2), both(result, "peak_memory_bytes", 0, MIB),
                     both(result, "factor_seconds", 2), both(result, "factor_memory_bytes", 0, MIB)])
    if meshes := [result for result in results if result["cap"] == CAP]:
        means = [statistics.geometric_mean(result[key] for result in meshes) for key in ratios]
        rows.insert(1 + len(meshes), ["Geometric mean", "", *(number(mean, 3) for mean in means), *[""] * 4])
    print(f"## --minimize fill at {CAP}, or {GRID_CAP} for the grid: "
          "ratios to METIS, and pairs of refront's figure and METIS's\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    with_grid = not options.mesh and not options.elements and bool(options.only.search(GRID_NAME))
    with prepare.workspace(options.dir) as work:
        meshes: list[Mesh] = []
        if not with_grid or any(map(options.only.search, SHAPES)):
            meshes = chosen_meshes(options, work, {10**5: SHAPES, 10**6: TIMED_SHAPES})
        prepare.install(["metis", "libsuitesparse-dev"])
        refront, peer = prepare.find_refront(options.refront), prepare.compile_peer("cholmod_peer", work)

        def results() -> Iterator[dict[str, Any]]:
            for mesh in meshes:
                mesh.make_msh(work)
                mesh.make_metis(refront)
                yield measure(refront, peer, work, mesh.name, mesh.metis, CAP, options.runs)
            if with_grid:
                GRID.write(refront, work / "grid.metis")
                yield measure(refront, peer, work, GRID_NAME, work / "grid.metis", GRID_CAP, options.runs)

        yield from tables.printed_at_the_end(results(), print_results)

"""Sets --minimize fill beside METIS, and has CHOLMOD factorise in both orders."""

import math
import statistics
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.meshes import SHAPES, TIMED_SHAPES, Mesh, chosen_meshes
from benchmark.process import Failure, Figures, medians, note, parse_report, run, timed
from benchmark.tables import MIB, number

CAP = "16M"
ORDERS = ("refront", "metis")


def run_metis(mesh: Path, graph: Path) -> Figures:
    first, _ = timed(["m2gmetis", "-gtype=nodal", mesh, graph])
    second, _ = timed(["ndmetis", graph])
    return {"seconds": first["seconds"] + second["seconds"],
            "peak_memory_bytes": max(first["peak_memory_bytes"], second["peak_memory_bytes"])}


def factorise(peer: Path, *files: Path) -> Figures:
    cost, output = timed([peer, *files])
    return parse_report(output) | {"factor_memory_bytes": cost["peak_memory_bytes"]}


def measure(refront: Path, peer: Path, work: Path, mesh: Mesh, rounds: int) -> dict[str, Any]:
    mesh.make_msh(work)
    mesh.make_metis(refront)
    ordered, graph = work / "out.metis", work / "nodes.graph"
    ours, theirs = [], []
    for turn in range(rounds):
        note(f"{mesh.name}: round {turn + 1} of {rounds}")
        cost, output = timed([refront, "renumber", mesh.metis, "-o", ordered, "--minimize", "fill",
                              "--memory", CAP, "--json"])
        ours.append(cost)
        theirs.append(run_metis(mesh.metis, graph))
    after = parse_report(output)["after"]
    result = {"refront": medians(ours) | factorise(peer, ordered),
              "metis": medians(theirs) | factorise(peer, mesh.metis, work / "nodes.graph.iperm")}
    for key in "fill", "fill_operations":
        if not math.isclose(result["refront"][key], after[key], rel_tol=1e-14):
            raise Failure(f"{mesh.name}: {key} is {after[key]}, but CHOLMOD counts {result['refront'][key]}")
    # METIS leaves the diagonal out of its own count.
    below = [result[order]["fill"] - after["nodes"] for order in ORDERS]
    return result | {
        "mesh": mesh.name, "elements": after["elements"], "fill_ratio": below[0] / max(below[1], 1),
        "operations_ratio": result["refront"]["fill_operations"] / result["metis"]["fill_operations"]}


def print_results(results: list[dict[str, Any]]) -> None:
    def both(result: dict[str, Any], key: str, decimals: int, unit: float = 1) -> str:
        return ", ".join(number(result[order][key], decimals, unit) for order in ORDERS)

    ratios = ("fill_ratio", "operations_ratio")
    rows = [["Mesh", "Elements", "Fill", "Operations", "Seconds", "Peak MiB", "CHOLMOD s", "CHOLMOD MiB"]]
    for result in results:
        rows.append([result["mesh"], number(result["elements"]), *(number(result[key], 3) for key in ratios),
                     both(result, "seconds", 2), both(result, "peak_memory_bytes", 0, MIB),
                     both(result, "factor_seconds", 2), both(result, "factor_memory_bytes", 0, MIB)])
    means = [statistics.geometric_mean(result[key] for result in results) for key in ratios]
    rows.append(["Geometric mean", "", *(number(mean, 3) for mean in means), "", "", "", ""])
    print(f"## --minimize fill at {CAP}: ratios to METIS, and pairs of refront's figure and METIS's\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    with prepare.workspace(options.dir) as work:
        meshes = chosen_meshes(options, work, {10**5: SHAPES, 10**6: TIMED_SHAPES})
        prepare.install(["metis", "libsuitesparse-dev"])
        refront, peer = prepare.find_refront(options.refront), work / "cholmod_peer"
        source = prepare.HERE / "cholmod_peer.cpp"
        run([prepare.COMPILER, "-std=c++20", "-O2", source, "-lcholmod", "-o", peer])
        results = (measure(refront, peer, work, mesh, options.runs) for mesh in meshes)
        yield from tables.printed_at_the_end(results, print_results)

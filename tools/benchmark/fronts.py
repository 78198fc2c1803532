"""Sets refront's fronts on six shapes against those of Boost's Sloan ordering. Nothing is timed."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.cases import PACKAGES
from benchmark.meshes import SHAPES, Mesh, chosen_meshes
from benchmark.process import note, report_of, run

# What refront is asked to minimize for each figure.
OBJECTIVES = {"front_rms": "rms", "front_max": "front"}
TITLES = {"front_rms": "rms front", "front_max": "Largest front"}


def measure(refront: Path, work: Path, mesh: Mesh) -> dict[str, Any]:
    mesh.make_msh(work)
    mesh.make_metis(refront)
    note(f"{mesh.name}: ordering")
    sloan = []
    for ordering in "sloan-2", "sloan-16":
        run([work / "boost_peer", ordering, mesh.metis, work / "out.metis"])
        sloan.append(report_of([refront, "stats", work / "out.metis", "--scratch", work]))
    figures = {}
    for figure, objective in OBJECTIVES.items():
        report = report_of([refront, "renumber", mesh.msh, "-o", work / "out.msh", "--memory", "8M",
                            "--minimize", objective])
        figures[TITLES[figure]] = {"refront": report["after"][figure],
                                   "peer": min(peer[figure] for peer in sloan)}
    return {"name": mesh.name, "size": sloan[0]["elements"], "figures": figures}


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """Yields a result for each mesh, and then prints the table."""
    with prepare.workspace(options.dir) as work:
        meshes = chosen_meshes(options, work, {10**5: SHAPES})
        prepare.install(PACKAGES["boost"])
        refront = prepare.find_refront(options.refront)
        prepare.compile_boost_peer(work / "boost_peer")
        results = []
        for mesh in meshes:
            results.append(measure(refront, work, mesh))
            yield results[-1]
    tables.print_shares("Fronts beside the better of Boost's two Sloan orderings", "Elements", results)

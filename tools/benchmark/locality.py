"""Counts the cache lines that a product of the nodal matrix and a vector touches in each order, which is what
an order can save an iterative solver. Nothing is timed."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.meshes import SHAPES, Mesh, chosen_meshes
from benchmark.process import note, run
from benchmark.tables import number

BASELINE = "--method rcm"
ORDERS = ("--method auda", "--method auto", "--minimize bandwidth")
# A line that several rows of one block need is counted once, as if the cache held just what a block needs.
ROWS_IN_A_BLOCK = 256
VALUES_IN_A_LINE = 8


def lines_touched(graph: Path) -> int:
    """Of the vector, summed over the blocks of rows. Each line of a METIS graph lists a row's neighbours."""
    rows = graph.read_text().splitlines()[1:]
    total = 0
    for first in range(0, len(rows), ROWS_IN_A_BLOCK):
        block = rows[first:first + ROWS_IN_A_BLOCK]
        neighbours = (int(word) - 1 for row in block for word in row.split())
        diagonal = range(first, first + len(block))
        total += len({column // VALUES_IN_A_LINE for column in (*diagonal, *neighbours)})
    return total


def measure(refront: Path, work: Path, mesh: Mesh) -> dict[str, Any]:
    mesh.make_msh(work)
    lines = {}
    for order in BASELINE, *ORDERS:
        note(f"{mesh.name}: {order}")
        run([refront, "renumber", mesh.msh, "-o", work / "out.graph", "--memory", "256M", *order.split()])
        lines[order] = lines_touched(work / "out.graph")
    return {"name": mesh.name, "lines": lines}


def print_results(results: list[dict[str, Any]]) -> None:
    rows = [["Mesh", *(f"`{order}`" for order in ORDERS)]]
    for result in results:
        lines = result["lines"]
        rows.append([result["name"], *(number(lines[order] / lines[BASELINE], 2) for order in ORDERS)])
    print(f"## Cache lines touched, as a share of those after {BASELINE}\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """Yields a result for each mesh, and prints the table of those that finished, even after a failure."""
    with prepare.workspace(options.dir) as work:
        meshes = chosen_meshes(options, work, {10**5: SHAPES})
        refront = prepare.find_refront(options.refront)
        yield from tables.printed_at_the_end((measure(refront, work, mesh) for mesh in meshes), print_results)

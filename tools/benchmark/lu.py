"""Sets the column order of --matrix rows beside COLAMD's, by the entries of SuperLU's factors under partial
pivoting."""

import statistics
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.process import Failure, note, parse_report, report_of, run
from benchmark.tables import number

ORDERS = {"columns": "Column key", "both_keys": "Both keys", "symmetric": "Without --matrix rows"}


def is_square_and_general(path: Path) -> bool:
    with path.open(errors="replace") as lines:
        banner = next(lines, "").lower().split()
        sizes = next((line for line in lines if line.strip() and not line.startswith("%")), "").split()
    has_values = banner[2:4] in (["coordinate", field] for field in ("real", "integer", "complex"))
    return has_values and banner[4:] == ["general"] and len(sizes) == 3 and sizes[0] == sizes[1]


def measure(refront: Path, work: Path, path: Path) -> dict[str, Any]:
    note(f"{path.name}: ordering")
    columns, rows, both = (work / f"{name}.key" for name in ("columns", "rows", "both"))
    order: list[str | Path] = [refront, "renumber", path, "--minimize", "fill", "--memory", "256M"]
    report = report_of([*order, "--matrix", "rows", "--node-key", columns, "--element-key", rows])
    run([*order, "--node-key", both])
    counts = parse_report(run([sys.executable, prepare.HERE / "lu_peer.py", path, columns, rows, both]))
    return {"name": path.stem, "rows": report["after"]["nodes"]} | counts


def print_results(results: list[dict[str, Any]]) -> None:
    shares = [[result[order] / result["colamd"] for order in ORDERS] for result in results]
    rows = [["Matrix", "Rows", "COLAMD's entries", *ORDERS.values()]]
    for result, own in zip(results, shares):
        rows.append([result["name"], number(result["rows"]), number(result["colamd"]),
                     *(number(share, 2) for share in own)])
    rows.append(["Geometric mean", "", "",
                 *(number(statistics.geometric_mean(column), 3) for column in zip(*shares))])
    rows.append(["Worst", "", "", *(number(max(column), 2) for column in zip(*shares))])
    print("## Entries of SuperLU's L and U after --minimize fill, as shares of those with COLAMD\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """A matrix that SuperLU finds singular in its own order is left out."""
    folder = options.lu.absolute()
    paths = sorted(path for path in folder.iterdir() if path.suffix == ".mtx"
                   and options.only.search(path.name) and is_square_and_general(path))
    if not paths:
        raise Failure(f"{folder} has no square .mtx file with values and general storage"
                      + (" that --only matches" if options.only.pattern else ""))
    with prepare.workspace(options.dir) as work:
        prepare.install(["python3-scipy"])
        refront = prepare.find_refront(options.refront)

        def results() -> Iterator[dict[str, Any]]:
            singular = 0
            for path in paths:
                result = measure(refront, work, path)
                if "left_out" in result:
                    note(f"{path.name} is left out: {result['left_out']}")
                    singular += 1
                else:
                    yield result
            if singular == len(paths):
                raise Failure(f"SuperLU could factorise no matrix in {folder}")

        yield from tables.printed_at_the_end(results(), print_results)

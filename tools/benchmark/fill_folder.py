"""Sets the fill of --minimize fill beside the better of AMD's and METIS's, on the user's own files. CHOLMOD
counts all three, and makes the other two orders."""

import statistics
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.process import Failure, note, parse_report, run, timed
from benchmark.tables import number

CAP = "256M"
SUFFIXES = (".mtx", ".metis", ".graph")
SHARES = {"share_of_better": "Share of the better", "share_of_metis": "Share of METIS's"}


def write_places(node_key: Path, target: Path) -> None:
    """The new place of each old node, from 0, which is the inverse of the key."""
    old_ids = [int(word) for word in node_key.read_text().split()]
    places = sorted(range(len(old_ids)), key=old_ids.__getitem__)
    target.write_text("".join(f"{place}\n" for place in places))


def measure(refront: Path, peer: Path, work: Path, path: Path, cap: str) -> dict[str, Any]:
    note(f"{path.name}: ordering")
    key, places = work / "nodes.key", work / "nodes.iperm"
    # Aloud, so that a warning of a search that could not do its work is seen.
    cost, output = timed([refront, "renumber", path, "--minimize", "fill", "--memory", cap, "--scratch", work,
                          "--node-key", key, "--json"], aloud=True)
    report = parse_report(output)
    write_places(key, places)
    pattern = path
    if report["format"] == "metis-graph":
        pattern = work / "graph.mtx"
        run([refront, "convert", path, "-o", pattern])
    orderings: dict[str, str | Path] = {"refront": places, "amd": "amd", "metis": "metis"}
    fill = {name: parse_report(run([peer, "count", pattern, ordering]))["fill"]
            for name, ordering in orderings.items()}
    return {"name": path.name, "cap": cap, "rows": report["after"]["nodes"], "fill": fill,
            "share_of_better": fill["refront"] / min(fill["amd"], fill["metis"]),
            "share_of_metis": fill["refront"] / fill["metis"], "cpu_seconds": cost["cpu_seconds"]}


def print_results(results: list[dict[str, Any]]) -> None:
    rows = [["File", "Rows", "refront", "AMD", "METIS", *SHARES.values(), "refront's CPU s"]]
    for result in results:
        rows.append([result["name"], number(result["rows"]), *map(number, result["fill"].values()),
                     *(number(result[key], 3) for key in SHARES), number(result["cpu_seconds"], 2)])
    shares = [[result[key] for result in results] for key in SHARES]
    summaries = {"Geometric mean": [statistics.geometric_mean(column) for column in shares],
                 "Worst": [max(column) for column in shares]}
    for title, values in summaries.items():
        rows.append([title, *[""] * 4, *(number(value, 3) for value in values), ""])
    print(f"## Entries of the factor after --minimize fill at {results[0]['cap']}, beside AMD and METIS\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """A file that cannot be measured does not stop the others, but the run then fails."""
    folder = options.fill_folder.absolute()
    paths = sorted(path for path in folder.iterdir()
                   if path.suffix in SUFFIXES and options.only.search(path.name))
    if not paths:
        raise Failure(f"{folder} has no .mtx, .metis or .graph file"
                      + (" that --only matches" if options.only.pattern else ""))
    failed = []
    with prepare.workspace(options.dir) as work:
        prepare.install(["g++", "libsuitesparse-dev"])
        refront, peer = prepare.find_refront(options.refront), prepare.compile_peer("cholmod_peer", work)

        def results() -> Iterator[dict[str, Any]]:
            for path in paths:
                try:
                    yield measure(refront, peer, work, path, options.memory or CAP)
                except Failure as failure:
                    note(f"{path.name}: {failure}")
                    failed.append(path.name)

        yield from tables.printed_at_the_end(results(), print_results)
    if failed:
        raise Failure(f"these could not be measured, and are in no figure: {', '.join(failed)}")

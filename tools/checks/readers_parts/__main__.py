"""Has other programs read meshes before and after a renumbering, and compares. See docs/readers.md."""

import argparse
import shutil
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import Iterable

from command import ROOT, Refront, add_refront_option

from .meshes import RECIPES, make
from .plan import trials_of_made, trials_of_real
from .programs import READERS, Reader
from .trial import ALL, UNREAD, Trial, Verdict, judge, renumber
from .view import View, take_node_fields


class Results:
    def __init__(self) -> None:
        self.faults = 0
        self.readings: Counter[str] = Counter()
        # For each row and reader, the meshes under what the reader sees of their order.
        self.seen: dict[str, dict[str, dict[str, list[str]]]] = defaultdict(lambda: defaultdict(dict))

    def fail(self, message: str) -> None:
        self.faults += 1
        print(f"FAULT {message}", flush=True)

    def print_table(self, readers: list[Reader]) -> None:
        print("\n| File | " + " | ".join(reader.title for reader in readers) + " |")
        print("|---" * (1 + len(readers)) + "|")
        for row, columns in self.seen.items():
            print(f"| {row} | " + " | ".join(summary(columns[reader.name]) for reader in readers) + " |")


def summary(meshes: dict[str, list[str]]) -> str:
    """The commonest result, and the meshes that have another."""
    usual, *others = sorted(meshes, key=lambda sees: (-len(meshes[sees]), sees != ALL))
    return "; ".join([usual] + [f"{sees}: {', '.join(meshes[sees])}" for sees in others])


def read_model(reader: Reader, path: Path) -> View | str:
    """What the reader should find in the output too, or why it has no view of the file."""
    view = reader.read(path)
    if reader.name == "meshio" and path.suffix == ".msh" and isinstance(view, View):
        # meshio pairs the rows of $NodeData with the nodes by position, which is wrong where the input lists
        # them in another order. Gmsh goes by their tags, and so says what meshio must find.
        by_tag = READERS["gmsh"].read(path)
        if isinstance(by_tag, View):
            take_node_fields(view, by_tag)
    return view


def run(refront: Refront, mesh: str, trials: Iterable[Trial], readers: list[Reader],
        results: Results) -> None:
    """Makes each trial whose model some reader reads."""
    models: dict[Path, list[tuple[Reader, View | str]]] = {}
    for trial in trials:
        if trial.model not in models:
            models[trial.model] = [(reader, read_model(reader, trial.model)) for reader in readers]
        views = models[trial.model]
        if all(isinstance(view, str) for _, view in views):
            print(f"Not read: {trial.model}: {views[0][1]}")
            continue
        command = " ".join(map(str, ("renumber", trial.source, "-o", trial.output, *trial.options)))
        report = renumber(refront, trial)
        if isinstance(report, str):
            results.fail(f"{command}\n  {report}")
            continue
        faults = []
        for reader, before in views:
            verdict = Verdict(UNREAD) if isinstance(before, str) else judge(reader, before, trial, report)
            results.readings[reader.name] += verdict.sees != UNREAD
            results.seen[trial.row][reader.name].setdefault(verdict.sees, []).append(mesh)
            faults += [f"{reader.title}: {fault}" for fault in verdict.faults]
        if faults:
            results.fail("\n  ".join([command, *faults]))


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/checks/readers", description=__doc__)
    parser.add_argument("readers", nargs="*", metavar="READER", help=f"of {' '.join(READERS)}; default: all")
    add_refront_option(parser)
    parser.add_argument("--mesh", action="append", choices=RECIPES, help="only this mesh; may be repeated")
    parser.add_argument("--corpus", type=Path, help="a folder of other files, for meshio to read as well")
    parser.add_argument("--work", type=Path, default=ROOT / "build-readers",
                        help="where the files are left, in the folders `made` and `real`")
    options = parser.parse_args()
    if unknown := [name for name in options.readers if name not in READERS]:
        parser.error(f"no such reader: {' '.join(unknown)}")
    if options.corpus and not options.corpus.is_dir():
        parser.error(f"{options.corpus} is not a folder")
    return options


def check(refront: Refront, trials: dict[str, Iterable[Trial]], readers: list[Reader]) -> int:
    """Prints the faults and the table, and returns the number of faults."""
    results = Results()
    for mesh, of_mesh in trials.items():
        run(refront, mesh, of_mesh, readers, results)
    for reader in readers:
        if not results.readings[reader.name]:
            results.fail(f"{reader.title} has read no file")
    results.print_table(readers)
    counts = ", ".join(f"{reader.title} {results.readings[reader.name]}" for reader in readers)
    print(f"\nOutputs given to each reader: {counts}. Faults: {results.faults}.", flush=True)
    return results.faults


def main() -> int:
    options = parse_options()
    refront, made, real = options.refront, options.work / "made", options.work / "real"
    for folder in (made, real):
        shutil.rmtree(folder, ignore_errors=True)
    trials: dict[str, Iterable[Trial]] = {}
    for name in dict.fromkeys(options.mesh or RECIPES):
        make(RECIPES[name], made / name)
        trials[name] = trials_of_made(RECIPES[name], made / name)
    faults = check(refront, trials, [READERS[name] for name in options.readers or READERS])
    if options.corpus:
        faults += check(refront, {"corpus": trials_of_real(options.corpus, real)}, [READERS["meshio"]])
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

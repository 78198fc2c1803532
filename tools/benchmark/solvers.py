"""Measures what each solver gains from refront's order, beside the input's and the solver's own."""

import math
import sys
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmark import prepare, tables
from benchmark.meshes import Mesh, standard_meshes
from benchmark.process import Command, Failure, Figures, medians, note, parse_report, run, timed
from benchmark.solver_callers import SOLVERS
from benchmark.solver_studies import STUDIES, Study, Trial
from benchmark.tables import MIB, number

ELEMENTS = 10**5
ENERGY_TOLERANCE = 1e-4

# By the key of each figure: its heading, its decimals and its unit.
COLUMNS = {"bandwidth": ("Bandwidth", 0, 1), "fill": ("Entries, millions", 2, 1e6),
           "fill_operations": ("Operations, millions", 0, 1e6), "iterations": ("Iterations", 0, 1),
           "memory_bytes": ("MiB", 0, MIB), "cpu_seconds": ("CPU s", 2, 1),
           "refront_cpu_seconds": ("refront's CPU s", 2, 1)}


@dataclass
class Problem:
    """A matrix or a deck in the numbering of its mesh, and the renumbered copies made so far."""

    refront: Path
    path: Path
    # If given, this is ordered in place of the file, which then takes its key.
    mesh: Path | None
    copies: dict[str, tuple[Path, Figures]] = field(default_factory=dict)

    def renumbered(self, options: str) -> tuple[Path, Figures]:
        """The file, and what it cost to order."""
        if not options:
            return self.path, {}
        if options not in self.copies:
            copy = self.path.with_stem(f"{self.path.stem}-{len(self.copies)}")
            renumber: Command = [self.refront, "renumber", "--scratch", self.path.parent, *options.split()]
            if self.mesh:
                key = copy.with_suffix(".key")
                cost, _ = timed([*renumber, self.mesh, "--node-key", key])
                run([self.refront, "apply", self.path, "--node-key", key, "-o", copy])
            else:
                cost, _ = timed([*renumber, self.path, "-o", copy])
            self.copies[options] = copy, {"refront_cpu_seconds": cost["cpu_seconds"]}
        return self.copies[options]


def pose_problem(refront: Path, work: Path, name: str, mesh: Mesh) -> Problem:
    mesh.make_msh(work)
    simplices = work / f"{mesh.msh.stem}.ele"
    path = work / f"{mesh.msh.stem}-{name}.{'inp' if name == 'elasticity' else 'mtx'}"
    run([refront, "convert", mesh.msh, "-o", simplices])
    run([sys.executable, prepare.HERE / "assembler.py", name, simplices, path])
    return Problem(refront, path, simplices if name == "diffusion" else None)


def measure_trial(work: Path, study: Study, problem: Problem, trial: Trial, rounds: int) -> Figures:
    note(f"{study.name}, {problem.path.stem}: {trial.renumbering or 'as given'}, {trial.ordering}")
    path, cost = problem.renumbered(trial.renumbering)
    runs = [SOLVERS[study.solver].call(work, path, trial) for _ in range(1 if trial.counted else rounds)]
    return medians(runs) | cost


def measure_study(work: Path, study: Study, problem: Problem, rounds: int) -> dict[str, Any]:
    """The size of the problem, and the figures of each trial."""
    trials = [measure_trial(work, study, problem, trial, rounds) for trial in study.trials]
    energies = [figures["energy"] for figures in trials if "energy" in figures]
    if energies and not math.isclose(min(energies), max(energies), rel_tol=ENERGY_TOLERANCE):
        raise Failure(f"{study.name}: the strain energy depends on the order: {energies}")
    stats = run([problem.refront, "stats", problem.path, "--scratch", work, "--json"])
    return {"nodes": parse_report(stats)["nodes"],
            "trials": [{"renumbering": trial.renumbering, "ordering": trial.ordering, **figures}
                       for trial, figures in zip(study.trials, trials)]}


def print_study(name: str, by_shape: dict[str, Any]) -> None:
    # A row holds one trial, with its figures on each shape.
    trial_rows = list(zip(*(result["trials"] for result in by_shape.values())))
    keys = [key for key in COLUMNS if any(key in row[0] for row in trial_rows)]
    rows = [["Renumbering", "Solver's ordering", *(COLUMNS[key][0] for key in keys)]]
    for row in trial_rows:
        cells = [", ".join(number(figures.get(key), *COLUMNS[key][1:]) for figures in row) for key in keys]
        rows.append([row[0]["renumbering"] or "none", row[0]["ordering"], *cells])
    sizes = (f"the {shape} of {result['nodes']:,} nodes" for shape, result in by_shape.items())
    print(f"## {name}: {', then '.join(sizes)}\n")
    tables.print_table(rows)


def benchmark(options: Namespace) -> Iterator[dict[str, Any]]:
    """Prints a table for each study, and yields its result."""
    studies = [study for study in STUDIES if options.only.search(study.name)]
    if not studies:
        raise Failure("--only matches no solver; --help lists them")
    with prepare.workspace(options.dir) as work:
        prepare.install(["python3-scipy", *(name for study in studies
                                            for name in SOLVERS[study.solver].packages)])
        refront = prepare.find_refront(options.refront)
        problems: dict[tuple[str, Mesh], Problem] = {}
        for study in studies:
            elements = math.ceil(study.share * (options.elements or ELEMENTS))
            by_shape = {}
            for mesh in standard_meshes(work.parent, study.shapes, elements):
                if (study.problem, mesh) not in problems:
                    problems[study.problem, mesh] = pose_problem(refront, work, study.problem, mesh)
                by_shape[mesh.name] = measure_study(work, study, problems[study.problem, mesh], options.runs)
            print_study(study.name, by_shape)
            yield {"study": study.name, "meshes": by_shape}

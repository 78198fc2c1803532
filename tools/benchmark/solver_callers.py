"""Runs each solver on a file, and returns the figures that it gives."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmark import prepare
from benchmark.process import Command, Failure, Figures, parse_report, run, timed
from benchmark.solver_studies import Trial

# Threads that wait for work would add to the CPU seconds.
ONE_THREAD = ["env", "OMP_NUM_THREADS=1", "OMP_THREAD_LIMIT=1", "OPENBLAS_NUM_THREADS=1"]
SCIPY_PEER: Command = [sys.executable, prepare.HERE / "scipy_solver_peer.py"]


def figures_of(command: Command) -> Figures:
    return parse_report(run(command, ONE_THREAD))


def step_of(trial: Trial) -> str:
    return "count" if trial.counted else "factorise"


def call_band(work: Path, matrix: Path, trial: Trial) -> Figures:
    return figures_of([*SCIPY_PEER, "band", step_of(trial), matrix, trial.ordering])


def call_superlu(work: Path, matrix: Path, trial: Trial) -> Figures:
    return figures_of([*SCIPY_PEER, "superlu", matrix, trial.ordering.upper()])


def call_cholmod(work: Path, matrix: Path, trial: Trial) -> Figures:
    return figures_of([prepare.compile_peer("cholmod_peer", work), step_of(trial), matrix, trial.ordering])


def call_mumps(work: Path, matrix: Path, trial: Trial) -> Figures:
    return figures_of([prepare.compile_peer("mumps_peer", work), step_of(trial), matrix, trial.ordering])


def call_cg(work: Path, matrix: Path, trial: Trial) -> Figures:
    return figures_of([prepare.compile_peer("cg_peer", work), matrix, trial.ordering])


def call_calculix(work: Path, deck: Path, trial: Trial) -> Figures:
    """ccx reports nothing of its factor, so the cost is that of the whole process."""
    results = work / "job.dat"
    results.unlink(missing_ok=True)
    (work / "job.inp").write_text(deck.read_text().replace("*STATIC", f"*STATIC, SOLVER={trial.ordering}"))
    cost, output = timed([*ONE_THREAD, "env", "--chdir", work, "ccx", "-i", "job"])
    # Its exit status is 0 even after some errors.
    energy = re.search(r"total internal energy.*\s+(\S+)", results.read_text())
    if not energy:
        raise Failure("\n  ".join(["ccx solved nothing:", *output.splitlines()[-15:]]))
    figures = {"memory_bytes": cost["peak_memory_bytes"], "cpu_seconds": cost["cpu_seconds"],
               "energy": float(energy[1])}
    if iterations := re.search(r"# of iterations = (\d+)", output):
        figures["iterations"] = int(iterations[1])
    return figures


@dataclass(frozen=True)
class Solver:
    call: Callable[[Path, Path, Trial], Figures]
    packages: tuple[str, ...] = ()


SOLVERS = {
    "band": Solver(call_band), "superlu": Solver(call_superlu),
    "cholmod": Solver(call_cholmod, ("g++", "libsuitesparse-dev")),
    "mumps": Solver(call_mumps, ("g++", "libsuitesparse-dev", "libmumps-seq-dev")),
    "cg": Solver(call_cg, ("g++", "libeigen3-dev")),
    "calculix": Solver(call_calculix, ("calculix-ccx",)),
}

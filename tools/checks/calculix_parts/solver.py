"""Runs CalculiX on a deck, and remembers the outcome beside its results."""

import gzip
import hashlib
import json
import os
import re
import resource
import shutil
import signal
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path

from labels_parts.deck import main_decks


@dataclass
class Run:
    """What became of one run. `failure` is empty if the solver finished."""
    failure: str
    out_of_time: bool
    seconds: float
    digest: str


def read_deck(path: Path) -> bytes:
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def find_decks(source: Path) -> dict[str, Path]:
    """The decks of a folder or a list, named by their paths from it. Debian compresses the larger ones."""
    if not source.exists():
        return {}
    paths = sorted([*main_decks(source), *source.glob("*.inp.gz")])
    base = source if source.is_dir() else source.parent
    return {re.sub(r"(?i)\.inp(\.gz)?$|^(\.\./)+", "", os.path.relpath(path, base)): path for path in paths}


def write_files(directory: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / name).write_bytes(content)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(name: str, deck: bytes, directory: Path, limit: int, inputs: dict[str, bytes]) -> Run:
    """Solves `deck` in `directory`, beside the files `inputs`, unless the results are there already.

    The limit is on processor time, so that a busy machine leaves out the same decks as an idle one.
    """
    digest = hashlib.sha256(b"".join([deck, *inputs.values()])).hexdigest()
    record = directory / "run.json"
    if record.exists():
        run = Run(**json.loads(record.read_text()))
        if run.digest == digest and not (run.out_of_time and run.seconds < limit - 0.5):
            return run
    shutil.rmtree(directory, ignore_errors=True)
    write_files(directory, {**inputs, f"{name}.inp": deck})

    def set_limits() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 1))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    start = processor_seconds()
    with open(directory / "log", "wb") as log:
        status = subprocess.run(
            ["ccx", name], cwd=directory, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
            env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            preexec_fn=set_limits, check=False).returncode
    lines = (directory / "log").read_text("latin-1").splitlines()
    failure = next((" ".join(line.split()) for line in lines if "*ERROR" in line), "")
    run = Run(failure or (f"exit status {status}" if status else ""), status == -signal.SIGXCPU,
              processor_seconds() - start, digest)
    record.write_text(json.dumps(asdict(run)))
    return run

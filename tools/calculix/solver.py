"""Runs CalculiX on a deck, and remembers the outcome beside its results."""

import gzip
import hashlib
import json
import os
import resource
import shutil
import signal
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path


@dataclass
class Run:
    """What became of one run. `failure` is empty if the solver finished."""
    failure: str
    out_of_time: bool
    seconds: float
    digest: str


def read_deck(path: Path) -> bytes:
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def find_decks(directory: Path) -> dict[str, Path]:
    """The decks by name. Debian compresses the larger ones."""
    return {path.name.split(".inp")[0]: path for path in sorted(directory.glob("*.inp*"))}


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
    directory.mkdir(parents=True)
    for file, content in {**inputs, f"{name}.inp": deck}.items():
        (directory / file).write_bytes(content)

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

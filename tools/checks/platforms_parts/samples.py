"""Checks that a port writes the very bytes that this machine's command writes."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from command import ROOT

from .port import Port, expect

SAMPLES = ROOT / "fixtures/samples"
# Every search on the larger meshes, and each format's way through each command. Packed outputs are left out,
# since a compressor of another version may pack differently.
CASES = r"^(?!.*\.gz)(grids/|wrench|.*: (convert|split|apply|verify|stats|renumber - ))"
BRIEF_CASES = r"^grids/(large\.msh|triangles\.ele): renumber (--memory|--minimize|--method \S+$)"


def files_in(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def try_sample(port: Port, sample: Path) -> str:
    """Tells what became of it."""
    name = sample.relative_to(SAMPLES)
    ours, theirs = port.work / "native" / name, port.work / "port" / name
    words: list[str | Path] = ["renumber", sample, "-o", sample.name, "--node-key", "key"]
    for folder in ours, theirs:
        folder.mkdir(parents=True)
    expected = port.native.attempt(*words, folder=ours).returncode
    done = port.command.attempt(*words, folder=theirs)
    message = done.stderr.decode(errors="replace")
    expect(done.returncode == expected, f"{name} gives status {done.returncode}, not {expected}: {message}")
    if expected != 0:
        return "no meshes, and refused here too"
    port.native.run("verify", sample, theirs / sample.name, "--node-key", theirs / "key")
    expect(files_in(ours) == files_in(theirs), f"{name} gives other bytes")
    return "verified, with the same bytes"


def samples(port: Port) -> str:
    paths = sorted(path for path in SAMPLES.rglob("*") if path.is_file())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        fates = list(pool.map(lambda path: try_sample(port, path), paths))
    taken = {path.relative_to(SAMPLES).parts[0] for path, fate in zip(paths, fates) if "verified" in fate}
    missing = {folder.name for folder in SAMPLES.iterdir() if folder.is_dir()} - taken
    expect(not missing, f"no sample is taken of {' '.join(sorted(missing))}")
    return "; ".join(f"{fates.count(fate)} {fate}" for fate in sorted(set(fates), reverse=True))


def same_bytes(port: Port) -> str:
    cases = BRIEF_CASES if port.is_brief else CASES
    script = ROOT / "tools/checks/same-bytes"
    done = subprocess.run([script, port.native.path, port.command.path, "--only", cases],
                          capture_output=True, errors="replace", check=False)
    expect(done.returncode == 0, done.stdout + done.stderr)
    return done.stdout.strip()

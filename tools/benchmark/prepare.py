"""Provides what a benchmark needs: packages, programs and a place to work."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmark.process import Command, Failure, note, run

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
COMPILER = os.environ.get("CXX", "c++")

# Commands that succeed if a package is here. `need` cannot tell for these, and would run apt-get each time.
PROBES: dict[str, Command] = {
    "python3-gmsh": [sys.executable, "-c", "import gmsh"],
    "python3-meshio": [sys.executable, "-c", "import meshio"],
    "python3-scipy": [sys.executable, "-c", "import scipy"],
    "metis": ["sh", "-c", "command -v ndmetis"],
    "libsuitesparse-dev": [COMPILER, "-E", "-x", "c++", "-include", "suitesparse/cholmod.h", "-"],
    "libboost-graph-dev": [COMPILER, "-E", "-x", "c++", "-include", "boost/graph/graph_traits.hpp", "-"],
    "libmumps-seq-dev": ["sh", "-c", 'test -e "$("$0" -print-file-name=libdmumps_seq.so)"', COMPILER],
}
# What each program that calls a solver needs on the compiler's command line.
PEER_FLAGS = {"cholmod_peer": ["-lcholmod"], "mumps_peer": ["-lcholmod", "-ldmumps_seq"],
              "cg_peer": ["-I/usr/include/eigen3"]}


def succeeds(command: Command) -> bool:
    try:
        run(command)
    except (Failure, OSError):
        return False
    return True


def set_up(*words: str | Path) -> bool:
    """Calls a function of tools/setup.sh, and tells whether it succeeded."""
    script = 'set -e; source "$1"; "${@:2}"'
    return not subprocess.call(["bash", "-c", script, "bash", ROOT / "tools/setup.sh", *words])


def install(packages: Iterable[str]) -> None:
    wanted = sorted(name for name in {"time", *packages} if name not in PROBES or not succeeds(PROBES[name]))
    if not set_up("need", *wanted):
        raise Failure("could not install the packages it needs")


def unpack(architecture: str, directory: Path, *packages: str) -> None:
    if not set_up("unpack_foreign", architecture, directory, *packages):
        raise Failure(f"could not download Debian's packages {' '.join(packages)}")


def check_program(option: str, path: Path) -> Path:
    if not path.is_file() or not os.access(path, os.X_OK):
        raise Failure(f"{option}: {path} is not a program")
    return path.absolute()


def find_refront(given: Path | None) -> Path:
    """The command that was given, or else the one that tools/run builds."""
    if given:
        return check_program("--refront", given)
    if subprocess.call([ROOT / "tools/run", "--version"], stdout=subprocess.DEVNULL):
        raise Failure("could not build refront")
    return Path(os.environ.get("REFRONT_BUILD_DIR") or ROOT / "build").absolute() / "refront"


def find_billion(refront: Path | None) -> Path:
    """The program of tools/benchmark/billion_caller: beside the command that was given, or else built."""
    program = find_refront(refront).with_name("refront_billion")
    if not refront:
        run(["cmake", "--build", program.parent, "--target", program.name])
    if not program.is_file():
        raise Failure(f"there is no {program}; build that target, or leave out --refront")
    return program


def compile_boost_peer(program: Path) -> None:
    note("Compiling the Boost peer")
    run([COMPILER, "-std=c++20", "-O2", "-DNDEBUG", HERE / "boost_peer.cpp", "-o", program])


def compile_peer(name: str, work: Path) -> Path:
    """Returns the program, which is compiled only if `work` lacks it."""
    program = work / name
    if not program.exists():
        note(f"Compiling {name}")
        run([COMPILER, "-std=c++20", "-O2", "-DNDEBUG", HERE / f"{name}.cpp", *PEER_FLAGS[name],
             "-o", program])
    return program


@contextmanager
def workspace(directory: Path) -> Iterator[Path]:
    """A new directory inside `directory`, removed with its files however the block ends."""
    directory.mkdir(parents=True, exist_ok=True)
    if run(["stat", "--file-system", "--format=%T", directory.absolute()]).strip() in ("tmpfs", "ramfs"):
        raise Failure(f"{directory} is held in RAM, where scratch would be memory; give a --dir on disk")
    with tempfile.TemporaryDirectory(prefix="run-", dir=directory.absolute()) as path:
        yield Path(path)

"""The build of one preset, and how its programs are run on this machine."""

import ctypes
import os
import shlex
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from benchmark import prepare
from benchmark.process import Failure, note, run
from command import ROOT, Refront

EMULATORS = {"armhf": "qemu-arm", "arm64": "qemu-aarch64", "windows": "wine"}
EMULATOR_PACKAGES = {"armhf": ["qemu-user"], "arm64": ["qemu-user"], "windows": ["wine", "wine64"]}
# Holds what is fetched for the guests, Wine's own files, and the checks' folders.
CACHE = ROOT / "build-packages"
# Of Linux's personality call, whose setting child processes inherit.
ADDR_NO_RANDOMIZE = 0x0040000
# Wine takes this machine's /dev for a plain folder, in which root could replace files. It finds its server by
# TMPDIR, which the tests change.
BEFORE_WINE = """case " $*" in *" /dev/"*) echo "Wine must not be given a path in /dev" >&2; exit 99; esac
unset TMPDIR"""


def expect(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


@dataclass(frozen=True)
class Port:
    preset: str
    # This machine's command, whose results are the right ones.
    native: Refront
    # The preset's command, through a script if it needs an emulator.
    command: Refront
    is_brief: bool
    # An empty folder on a disk.
    work: Path

    @property
    def build(self) -> Path:
        return ROOT / f"build-{self.preset}"

    def program(self, name: str) -> list[str]:
        """The words that start a program of the build."""
        path = self.build / (f"{name}.exe" if self.preset == "windows" else name)
        return [EMULATORS[self.preset], str(path)] if self.preset in EMULATORS else [str(path)]

    def make(self, *targets: str) -> None:
        expect(prepare.set_up("quietly", "build", self.build, "--target", *targets),
               f"could not build {' '.join(targets)} in {self.build}")

    def grid(self, name: str, cells: int) -> Path:
        """A shuffled square of twice `cells` squared triangles."""
        path = self.work / name
        self.native.run("generate", "triangles", "--cells", str(cells), "--shuffle", "-o", path)
        return path

    @contextmanager
    def in_new_folder(self) -> Iterator["Port"]:
        with prepare.workspace(CACHE) as work:
            yield replace(self, work=work)


@contextmanager
def wine_running() -> Iterator[None]:
    """Keeps Wine's server up, which would otherwise start anew with each program. It has a drive C: of its
    own, and leaves the user's alone."""
    os.environ.update(WINEPREFIX=str(CACHE / "wine"), WINEDEBUG="-all", LC_ALL="C.UTF-8",
                      WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe=")
    os.environ.pop("TMPDIR", None)
    # About once in 8,000 starts, a random heap lands on a page that Wine 8 must have, and it gives up.
    ctypes.CDLL(None).personality(ADDR_NO_RANDOMIZE)
    (CACHE / "wine").mkdir(parents=True, exist_ok=True)

    # What these leave running would hold a pipe open.
    def silently(*words: str) -> int:
        return subprocess.call(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL)

    silently("wineserver", "--persistent")
    try:
        expect(silently("wine", "wineboot") == 0, "Wine does not start")
        yield
    finally:
        silently("wineserver", "--kill")
        silently("wineserver", "--wait")


@contextmanager
def built(preset: str, native: Refront, is_brief: bool) -> Iterator[Port]:
    note(f"Building the preset {preset}")
    run([ROOT / "tools/packages", preset])
    prepare.install(["googletest", *EMULATOR_PACKAGES[preset]] if preset in EMULATORS else [])
    # Debian's GoogleTest is built for libstdc++.
    has_tests = preset != "clang"
    run(["cmake", "-S", ROOT, "--preset", preset, "-DREFRONT_WERROR=ON", f"-DREFRONT_TESTS={has_tests}",
         f"-DCMAKE_CXX_FLAGS_RELEASE={'-Og' if is_brief else '-O2'} -DNDEBUG"])
    with ExitStack() as stack:
        work = stack.enter_context(prepare.workspace(CACHE))
        port = Port(preset, native, Refront(work / "refront"), is_brief, work)
        port.make("refront", "refront_shared", "refront_static")
        before = BEFORE_WINE if preset == "windows" else ""
        start = shlex.join(port.program("refront"))
        port.command.path.write_text(f'#!/bin/sh\n{before}\nexec {start} "$@"\n')
        port.command.path.chmod(0o755)
        if preset == "windows":
            stack.enter_context(wine_running())
        yield port

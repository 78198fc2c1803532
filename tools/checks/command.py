"""How the checks find the command and run it."""

import os
import shlex
import subprocess
import tempfile
from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The exit status for bad usage or input.
REFUSAL = 2

Word = str | Path


class Failed(Exception):
    """The command ended with a status other than 0. The text holds its message."""


class Refused(Failed):
    """The command does not take the input or the options."""


@dataclass
class Keys:
    """The old ids in the new order."""
    nodes: list[int]
    elements: list[int]


@dataclass(frozen=True)
class Refront:
    """One build of the command."""
    path: Path

    def attempt(self, *words: Word, folder: Path | None = None, piped: bytes = b"",
                seconds: float | None = None) -> subprocess.CompletedProcess[bytes]:
        """Runs the command in `folder`, with `piped` as its standard input, and leaves the verdict open."""
        return subprocess.run([self.path, *words], cwd=folder, input=piped, capture_output=True,
                              timeout=seconds, check=False)

    def run(self, *words: Word, folder: Path | None = None, piped: bytes = b"") -> str:
        """Returns what the command prints, or raises Failed."""
        done = self.attempt(*words, folder=folder, piped=piped)
        message = done.stderr.decode(errors="replace").strip()
        if done.returncode == REFUSAL:
            raise Refused(message)
        if done.returncode:
            command = shlex.join(map(str, words))
            raise Failed(f"status {done.returncode} from refront {command}: {message}")
        return done.stdout.decode(errors="replace")

    def renumber(self, *words: Word, folder: Path | None = None, piped: bytes = b"") -> Keys:
        """Runs `refront renumber` for its keys, or raises Failed."""
        with tempfile.TemporaryDirectory() as keys:
            nodes, elements = Path(keys, "nodes"), Path(keys, "elements")
            self.run("renumber", *words, "--quiet", "--node-key", nodes, "--element-key", elements,
                     folder=folder, piped=piped)
            return Keys(read_key(nodes), read_key(elements))


def read_key(path: Path) -> list[int]:
    return [int(old) for old in path.read_text().split()]


def built_command(text: str) -> Refront:
    """The type of an argument that names a build of the command."""
    if not os.path.isfile(text) or not os.access(text, os.X_OK):
        raise ArgumentTypeError(f"{text} is not built")
    return Refront(Path(text).resolve())


def add_refront_option(parser: ArgumentParser) -> None:
    parser.add_argument("--refront", type=built_command, default=str(ROOT / "build/refront"), metavar="PATH",
                        help="the command to check; default: build/refront")

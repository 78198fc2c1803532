"""Runs one case with one build, and says how two such runs differ."""

import difflib
import re
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from command import Refront

from .cases import Case

PATIENCE_SECONDS = 600
# The last line of a table, the keys of the JSON that give times, memory and scratch traffic, and the warning
# that an emulator's own memory causes.
COSTS = re.compile(r'^[\d.,]+ s; memory .*\n|^ *"(seconds|\w*(memory|arena|scratch)_\w+)": .*\n'
                   r'|^.*over its cap.*\n', re.MULTILINE)


@dataclass
class Outcome:
    status: str
    streams: dict[str, str]
    files: dict[str, bytes]


@dataclass
class Difference:
    # The same for all cases that differ in the same way.
    kind: str
    detail: str = ""


def words_of(case: Case, side: Path) -> list[str]:
    path = case.mesh.path
    names = {"in": path, "out": path.name, "copy": path.name, "side": side}
    return [word.format_map(names) for word in case.command.split()]


def run_case(refront: Refront, case: Case, side: Path, folder: Path) -> Outcome:
    """Outputs have relative paths in the new `folder`, so that both builds' messages name them alike."""
    path, words = case.mesh.path, words_of(case, side)
    folder.mkdir(parents=True)
    if "{copy}" in case.command:
        for relative in path.parent.iterdir():
            if relative.is_file() and relative.name.startswith(f"{path.stem}."):
                shutil.copyfile(relative, folder / relative.name)
    try:
        done = refront.attempt(*words, folder=folder, piped=path.read_bytes() if "-" in words else b"",
                               seconds=PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        return Outcome("a hang", {}, {})
    streams = {"stdout": done.stdout, "stderr": done.stderr}
    return Outcome(str(done.returncode),
                   {name: COSTS.sub("", text.decode("latin-1")) for name, text in streams.items()},
                   {str(file.relative_to(folder)): file.read_bytes()
                    for file in folder.rglob("*") if file.is_file()})


def first_change(old: str, new: str) -> list[str]:
    """The first line that goes and the first that comes, marked with - and +."""
    changes = list(difflib.unified_diff(old.split("\n"), new.split("\n"), n=0, lineterm=""))[2:]
    firsts = (next((line for line in changes if line.startswith(sign)), None) for sign in "-+")
    return [ascii(line[:200])[1:-1] for line in firsts if line]


def without_particulars(line: str) -> str:
    """Drops the paths and numbers by which the same message differs from case to case."""
    return " ".join(re.sub(r"\d[\d.,]*", "N", re.sub(r"[\w./-]*\.[a-z]\w*|/\S+", "FILE", line)).split())


def differences(old: Outcome, new: Outcome) -> Iterator[Difference]:
    """The gravest first."""
    if old.status != new.status or new.status == "a hang":
        errors = [line for outcome in (old, new) for line in outcome.streams.get("stderr", "").splitlines()
                  if "error:" in line]
        kind = "; ".join([f"status {old.status} becomes {new.status}", *map(without_particulars, errors)])
        yield Difference(kind, "\n".join(errors))
        return
    for verb, names in (("no longer writes", old.files.keys() - new.files.keys()),
                        ("now writes", new.files.keys() - old.files.keys())):
        if names:
            yield Difference(f"{verb} a file", " ".join(sorted(names)))
    changed = sorted(name for name in old.files if new.files.get(name, old.files[name]) != old.files[name])
    if changed:
        is_reordered = bool({"nodes", "elements"} & set(changed))
        yield Difference("the keys differ" if is_reordered else "files differ", " ".join(changed))
    for name, text in old.streams.items():
        if text != new.streams[name]:
            lines = first_change(text, new.streams[name])
            yield Difference(f"{name} differs: {' '.join(map(without_particulars, lines))}", "\n".join(lines))

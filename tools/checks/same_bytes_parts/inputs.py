"""The files that both builds are given. The old build makes those that are not stored."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from command import ROOT, Failed, Refront, read_key

SAMPLES = ROOT / "fixtures/samples"


class Role(Enum):
    """Decides which cases an input gets."""
    SAMPLE = auto()   # A sample or a file of the corpus, which shows how a format is read and written.
    SEARCH = auto()   # Large enough for the methods and their options to give different orders.
    CAPPED = auto()   # Too large for a small cap, so that the work goes through scratch.
    REFUSED = auto()  # No mesh to the old build, like the companions of the samples.


# The arguments of `refront generate`, by the name of the file.
GRIDS = {
    "triangles.ele": (Role.SEARCH, "triangles --cells 23x11"),
    "tetrahedra.inp": (Role.SEARCH, "tetrahedra --cells 5x4x3"),
    "bricks.vtu": (Role.SEARCH, "bricks --cells 8x6x4"),
    "matrix.mtx": (Role.SEARCH, "quadrilaterals --cells 19x13"),
    "large.msh": (Role.CAPPED, "triangles --cells 200x150"),
    "large.metis": (Role.CAPPED, "tetrahedra --cells 24x20x16"),
}


@dataclass(frozen=True)
class Input:
    name: str
    path: Path
    role: Role
    is_matrix: bool


def input_at(old: Refront, name: str, path: Path, role_if_read: Role) -> Input:
    stats = old.attempt("stats", path, "--json")
    if stats.returncode:
        return Input(name, path, Role.REFUSED, False)
    return Input(name, path, role_if_read, "front_max" not in json.loads(stats.stdout))


def files_under(old: Refront, folder: Path, label: str) -> Iterator[Input]:
    for path in sorted(path for path in folder.resolve().rglob("*") if path.is_file()):
        yield input_at(old, f"{label}/{path.relative_to(folder.resolve())}", path, Role.SAMPLE)


def find_inputs(old: Refront, corpora: list[Path], work: Path) -> Iterator[Input]:
    yield from files_under(old, SAMPLES, "samples")
    yield input_at(old, "wrench.msh", ROOT / "fixtures/wrench.msh", Role.SEARCH)
    for name, (role, arguments) in GRIDS.items():
        path = work / "grids" / name.replace(".", "-") / name
        path.parent.mkdir(parents=True)
        old.run("generate", *arguments.split(), "--shuffle", "-o", path)
        yield input_at(old, f"grids/{name}", path, role)
    for corpus in corpora:
        yield from files_under(old, corpus, corpus.resolve().name)


def find_formats(inputs: list[Input]) -> dict[str, str]:
    """An extension for each format. Every format has a folder of samples, which bears its name."""
    formats: dict[str, str] = {}
    for sample in inputs:
        if sample.role is Role.SAMPLE and sample.path.parent.parent == SAMPLES:
            formats.setdefault(sample.path.parent.name, sample.path.suffix)
    return formats


def find_methods(old: Refront) -> list[str]:
    return ["none", *(line.split()[0] for line in old.run("methods").splitlines() if line.startswith("  "))]


def write_side_files(old: Refront, mesh: Input, folder: Path) -> None:
    """Writes what the cases name as {side}/NAME: a shuffled copy, its keys, and lists of the mesh's nodes."""
    (folder / "shuffled").mkdir(parents=True)
    element_key = [] if mesh.is_matrix else ["--element-key", str(folder / "elements")]
    try:
        old.run("renumber", mesh.path, "--method", "random", "-o", folder / "shuffled" / mesh.path.name,
                "--node-key", folder / "nodes", *element_key)
        nodes = read_key(folder / "nodes")
    except Failed:
        # The cases that need keys then compare how the builds refuse a missing file.
        count = json.loads(old.run("stats", mesh.path, "--json"))["nodes"]
        nodes = list(range(1, count + 1))
    (folder / "wrong").write_text("".join(f"{node}\n" for node in nodes[1:] + nodes[:1]))
    (folder / "last").write_text("".join(f"{node}\n" for node in nodes[:1 + len(nodes) // 50]))
    (folder / "weights").write_text("".join(f"{node} {2 + node % 5}\n" for node in nodes[::2]))
    (folder / "table.csv").write_text("node,value\n" + "".join(f"{node},{node / 8}\n" for node in nodes))

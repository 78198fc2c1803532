"""Reads .dat and .frd files into tables whose rows are named by the ids of the deck as given."""

import re
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Optional

Label = tuple[object, ...]

# Fortran drops the E from an exponent of three digits.
REAL = re.compile(r"[-+]?\d*\.\d+(?:E[-+]\d+|[-+]\d{3}(?![\d.]))?|NaN|[-+]?Infinity")
ELEMENT_ROWS = re.compile(r"\((slave )?elem|integration points")


@dataclass
class Mode:
    """An eigenvector: which solution of an eigenproblem it is from, and its place and value there."""
    problem: int
    number: int
    value: float


@dataclass
class Table:
    quantity: str
    time: float = 0
    mode: Optional[Mode] = None
    rows: dict[Label, list[float]] = field(default_factory=dict)

    def add(self, label: Label, values: list[float]) -> None:
        self.rows.setdefault(label, []).extend(values)


def real(text: str) -> float:
    return float(text if "E" in text else re.sub(r"(?<=\d)([-+])", r"E\1", text))


class Names:
    """Turns the ids of one run into labels that are the same in every run."""

    def __init__(self, key: dict[int, int]) -> None:
        self.old = key
        self.generated: dict[int, object] = {}

    def __call__(self, number: int) -> object:
        return self.old.get(number) or self.generated.get(number, "generated")


def read_frd(path: Path, nodes: Names, elements: Names) -> list[Table]:
    """Also names each node that the solver made, by its place in an element or else in space."""
    tables: list[Table] = []
    table = Table("")
    section, corner, time = "", 0, 0.0
    label: Label = ()
    element: Optional[int] = None
    mode: Optional[Mode] = None
    problems: dict[tuple[int, str], int] = {}
    step, diameter, number = 0, "", 0
    places: dict[int, list[float]] = {}
    uses: dict[int, list[tuple[int, int]]] = {}
    for line in path.read_text("latin-1").splitlines() if path.exists() else []:
        tag = line[:3]
        if tag == " -1" and section == "2C":
            places[int(line[3:13])] = [real(text) for text in REAL.findall(line[13:])]
        elif tag == " -1" and section == "3C":
            element, corner = elements.old.get(int(line[3:13])), 0
        elif tag == " -2" and section == "3C" and element:
            for start in range(3, len(line.rstrip()), 10):
                corner += 1
                uses.setdefault(int(line[start:start + 10]), []).append((element, corner))
        elif tag in (" -1", " -2") and section == "100C":
            if tag == " -1":
                label = (nodes(int(line[3:13])),)
            table.add(label, [real(text) for text in REAL.findall(line[13:])])
        elif tag == " -3" and section == "3C":
            for node, place in places.items():
                nodes.generated[node] = min(uses[node]) if node in uses else tuple(round(x, 5) for x in place)
        elif tag == " -4":
            table = Table("frd " + line[5:13].strip(), time, mode)
            tables.append(table)
        elif line.startswith("    1PSTEP"):
            step, number = int(line.split()[-1]), 0
        elif line.startswith("    1PHID"):
            diameter = line.split()[1]
        elif line.startswith("    1PMODE"):
            number = int(line.split()[1])
        elif line.startswith("  100C"):
            section, time, mode = "100C", real(line[12:24]), None
            if number or line[56:58].strip() == "4":  # Kind 4 is buckling, whose modes have no number.
                mode = Mode(problems.setdefault((step, diameter), len(problems)), number, time)
        elif line[4:6] in ("2C", "3C"):
            section = line[4:6]
    return tables


def read_dat(path: Path, nodes: Names, elements: Names) -> list[Table]:
    table = Table("")
    tables = [table]
    names: Optional[Names] = None
    modes: dict[int, Mode] = {}
    mode: Optional[Mode] = None
    mode_time: Optional[float] = None
    problem = 0
    for line in path.read_text("latin-1").splitlines() if path.exists() else []:
        words = REAL.sub("", line)
        values = [real(text) for text in REAL.findall(line)]
        squeezed = re.sub(r"[\s\d]", "", words)
        if squeezed.startswith("EIGENVALUENUMBER"):
            number = int(line.split()[-1])
            mode, mode_time = modes.get(number, Mode(problem, number, number)), None
        elif re.match(r" *[A-Z] [A-Z] [A-Z] |.*Modal Assurance", line):
            table, names, mode = Table(squeezed), None, None
            tables.append(table)
            if squeezed.endswith("OUTPUT"):
                problem, modes = problem + 1, {}
        elif re.search(r"time *$", words) and values:
            mode_time = values[-1] if mode_time is None else mode_time
            mode = mode if values[-1] == mode_time else None  # Another time is another step.
            table = Table(" ".join(re.sub(r"(and|for) time", "", words).split()), values[-1], mode)
            names = elements if ELEMENT_ROWS.search(line) else nodes
            tables.append(table)
        elif re.match(r"KNOT|tra |rot |exp ", line):
            continue  # A list of the ids that the solver gives to the joints of shells and beams.
        elif values:
            ids = [int(word) for word in takewhile(str.isdigit, line.split())]
            if table.quantity.endswith("OUTPUT") and ids:
                modes[ids[-1]] = Mode(problem, ids[-1], values[0])
            if table.quantity == "PARTICIPATIONFACTORS" and ids and ids[-1] in modes:
                tables.append(Table("participation", 0, modes[ids[-1]], {(): values}))
            elif names and ids and ids[0] not in names.old and not any(values):
                continue  # The solver prints zeros for the ids in a generated range that name nothing.
            else:
                table.add((names(ids[0]), *ids[1:]) if names and ids else tuple(ids), values)
    return tables


def read_matrix(path: Path, nodes: Names) -> list[Table]:
    """A substructure's stiffness, as one row named by the retained nodes in their order."""
    if not path.exists():
        return []
    head, _, body = path.read_text("latin-1").partition("*MATRIX")
    retained = re.findall(r"\d+", "".join(line for line in head.splitlines() if line.startswith("**")))
    label = tuple(nodes(int(node)) for node in retained)
    return [Table("stiffness", rows={label: [real(text) for text in REAL.findall(body)]})]


def read_results(stem: Path, node_key: dict[int, int], element_key: dict[int, int]) -> list[Table]:
    """The results of the run `stem`. The keys give the original id for each id of its deck."""
    nodes, elements = Names(node_key), Names(element_key)
    frd = read_frd(Path(f"{stem}.frd"), nodes, elements)
    tables = read_dat(Path(f"{stem}.dat"), nodes, elements) + frd + read_matrix(Path(f"{stem}.mtx"), nodes)
    return [table for table in tables if table.rows]

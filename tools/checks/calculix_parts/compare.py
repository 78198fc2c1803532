"""Compares the tables of two runs, leaving aside only what an eigenproblem does not determine."""

import math
from dataclasses import dataclass, field

from .results import Label, Table

TOLERANCE = 1e-4  # Of a table's largest value. The .frd file has six digits.
FLOOR = 1e-3  # A table counts as at least this part of the largest of its quantity, for it may be round-off.
REPEATED = 1e-4  # Eigenvalues this close are one.
ROUND_OFF = 1e-9  # Stresses and error estimates that are all below this are those of a body without any.
OF_STRESS = ("stresses", "frd STRESS", "frd ERROR")

# These take the sign or the basis of each mode. The response that is built from them is compared.
PER_MODE = ("PARTICIPATIONFACTORSFOR", "EFFECTIVEMODALMASS", "ModalAssurance")


@dataclass
class Comparison:
    values: int = 0  # Compared, and not zero.
    worst: float = 0
    faults: list[str] = field(default_factory=list)
    notes: set[str] = field(default_factory=set)


def largest(table: Table) -> float:
    return max((abs(x) for row in table.rows.values() for x in row if math.isfinite(x)), default=0)


def kind(table: Table) -> tuple[str, bool]:
    return table.quantity.split(" for set")[0], table.mode is None


def eigenspaces(tables: list[Table]) -> list[list[int]]:
    """Groups the indices of tables: those of one quantity and one eigenvalue together, the rest alone."""
    groups: list[list[int]] = []
    latest: dict[tuple[int, str], tuple[float, list[int]]] = {}
    top: dict[tuple[int, bool], float] = {}
    for table in tables:
        if table.mode:
            problem = table.mode.problem, table.quantity.startswith("frd")
            top[problem] = max(top.get(problem, 0), abs(table.mode.value))
    for index, table in enumerate(tables):
        if not table.mode:
            groups.append([index])
            continue
        name, value = (table.mode.problem, table.quantity), table.mode.value
        frd = table.quantity.startswith("frd")
        zero = top[table.mode.problem, frd] * (1e-4 if frd else 1e-8)  # One has the root of the other.
        if name in latest and math.isclose(latest[name][0], value, rel_tol=REPEATED, abs_tol=zero):
            latest[name][1].append(index)
        else:
            latest[name] = value, [index]
            groups.append(latest[name][1])
    return groups


def project(basis: list[Table], probe: Table) -> Table:
    """The sum of v (v . probe) over the basis, which no change of sign or rotation of the basis alters."""
    norm = sum(x * x for row in probe.rows.values() for x in row) or 1
    result = Table(probe.quantity, rows={label: [0.0] * len(row) for label, row in probe.rows.items()})
    for vector in basis:
        weight = sum(x * y for label, row in probe.rows.items() for x, y in zip(row, vector.rows[label]))
        for label, row in result.rows.items():
            row[:] = [x + y * weight / norm for x, y in zip(row, vector.rows[label])]
    return result


def distance(before: Table, after: Table, scale: float) -> tuple[float, Label]:
    """The largest difference as a part of `scale`, and its row."""
    worst: tuple[float, Label] = (0.0, ())
    for label, row in before.rows.items():
        other = after.rows[label]
        if row == other:
            continue
        if "contact" in before.quantity:
            row, other = sorted(row), sorted(other)  # A slave face has a row for each contact element on it.
        for x, y in zip(row, other):
            if math.isfinite(x) and math.isfinite(y):
                gap = abs(x - y) / (scale or 1)
            else:
                gap = 0 if repr(x) == repr(y) else math.inf
            if gap > worst[0]:
                worst = gap, label
    return worst


def ends_its_problem(index: int, tables: list[Table]) -> bool:
    """The last mode asked for converges least, and may be one of a pair whose other half is not printed."""
    return index + 1 == len(tables) or tables[index + 1].quantity != tables[index].quantity


def shape(table: Table) -> dict[Label, int]:
    return {label: len(row) for label, row in table.rows.items()}


def compare(before: list[Table], after: list[Table]) -> Comparison:
    result = Comparison()
    before, after = ([t for t in tables if not t.quantity.startswith(PER_MODE)] for tables in (before, after))
    if [table.quantity for table in before] != [table.quantity for table in after]:
        result.faults.append(f"other tables: {len(before)} before, {len(after)} after")
        return result
    peaks: dict[tuple[str, bool], float] = {}
    for table in before:
        peaks[kind(table)] = max(peaks.get(kind(table), 0), largest(table))
    for group in eigenspaces(before):
        old, new = [before[i] for i in group], [after[i] for i in group]
        first = old[0]
        title = first.quantity + (f" of mode {first.mode.number}" if first.mode else f" at {first.time:g}")
        if any(shape(table) != shape(first) for table in old[1:] + new):
            result.faults.append(f"{title}: other rows")
            continue
        if not first.mode and not math.isclose(first.time, new[0].time, rel_tol=TOLERANCE):
            result.faults.append(f"{title}: now at {new[0].time:g}")
            continue
        if first.quantity.startswith(OF_STRESS) and max(map(largest, old + new)) < ROUND_OFF:
            continue
        scale = max(*map(largest, old), FLOOR * peaks[kind(first)])
        gap, label = max((distance(a, b, scale) for a, b in zip(old, new)), key=lambda found: found[0])
        if first.mode and gap > TOLERANCE:
            probe = max(old, key=largest)
            gap, label = distance(project(old, probe), project(new, probe), scale)
            result.notes.add("basis of a repeated eigenvalue" if len(old) > 1 else "sign of a mode")
        if gap > TOLERANCE and first.quantity == "participation" and ends_its_problem(group[-1], before):
            result.notes.add("participation of the last mode left out")
            continue
        if gap > TOLERANCE:
            result.faults.append(f"{title}: row {label} is off by {gap:.1e} of {scale:.1e}")
            continue
        count = sum(x != 0 for table in old for row in table.rows.values() for x in row)
        result.values += count
        result.worst = max(result.worst, gap)
    return result

"""Takes one deck through solving, renumbering, solving again and comparing."""

import random
import re
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from .compare import compare
from .results import read_results
from .solver import read_deck, solve

AGREES, REFUSED, DIFFERS = "agrees", "refused", "DIFFERS"
EMPTY, UNSOLVED, SLOW = "nothing to compare", "not solved as given", "left out for time"
SENSITIVE = "depends on the numbering"
UNSTEADY = "depends on round-off"
MORE_SEEDS = 5
SHIFT = 7


@dataclass
class Settings:
    refront: Path
    work: Path
    seed: int
    seconds: int
    keep_node_order: bool = False
    tries_noise: bool = False


@dataclass
class Verdict:
    kind: str
    reason: str = ""
    wrong_key_caught: bool = False


@dataclass
class Renumbered:
    """A deck, and the original id for each of its ids."""
    deck: bytes
    nodes: dict[int, int]
    elements: dict[int, int]


def companions(deck: bytes, directory: Path) -> dict[str, bytes]:
    """The global results that a submodel reads, as far as the package has them."""
    names = [name.decode() for name in re.findall(rb"(?i)INPUT=(\w+\.frd)", deck)]
    return {name: read_deck(path) for name in names for path in sorted(directory.glob(name + "*"))}


def with_nodal_output(deck: bytes) -> bytes:
    return re.sub(rb"(?im)^(?=\*END ?STEP)", b"*NODE FILE\nU,NT\n", deck)


def renumber(refront: Path, name: str, deck: bytes, options: list[str], last: list[int]) -> Renumbered:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, f"{name}.inp").write_bytes(deck)
        if last:
            Path(scratch, "last").write_text("\n".join(map(str, last)))
            options = [*options, "--last", "last"]
        subprocess.run([str(refront), "renumber", f"{name}.inp", "-o", "out.inp", "--quiet", *options,
                        "--node-key", "nodes", "--element-key", "elements"],
                       cwd=scratch, check=True, capture_output=True, text=True, errors="replace")
        nodes, elements = (dict(enumerate(map(int, Path(scratch, key).read_text().split()), 1))
                           for key in ("nodes", "elements"))
        return Renumbered(Path(scratch, "out.inp").read_bytes(), nodes, elements)


def shifted(refront: Path, name: str, deck: bytes, options: list[str]) -> Renumbered:
    """Changes every node's id but keeps their order, by numbering some added, unused nodes first."""
    nodes = sorted(renumber(refront, name, deck, options, []).nodes.values())
    added = "".join(f"{nodes[-1] + 1 + extra},0,0,0\n" for extra in range(nodes[-1] + SHIFT - len(nodes)))
    deck = re.sub(rb"(?im)^(?=\*ELEMENT *,)", b"*NODE\n" + added.encode(), deck, count=1)
    return renumber(refront, name, deck, options, nodes)


def with_noise(deck: bytes, seed: int) -> bytes:
    """The deck under its own numbering, with each coordinate off by about a part in 1e12."""
    noise = random.Random(seed)
    lines = []
    in_nodes = False
    for line in deck.splitlines():
        if line.startswith(b"*") and not line.startswith(b"**"):
            in_nodes = line.split(b",")[0].strip().upper() == b"*NODE"
        elif in_nodes and not line.startswith(b"*") and line.strip():
            node, *point = (field for field in line.upper().replace(b"D", b"E").split(b",") if field.strip())
            line = b",".join([node, *(b"%.13e" % (float(x) * noise.gauss(1, 1e-12)) for x in point)])
        lines.append(line)
    return b"\n".join(lines) + b"\n"


def tables_of(faults: list[str]) -> set[str]:
    return {fault.split(":")[0] for fault in faults}


def unchanged(key: dict[int, int]) -> dict[int, int]:
    return {old: old for old in key.values()}


def off_by_one(key: dict[int, int]) -> dict[int, int]:
    return {new: key[new % len(key) + 1] for new in key}


def judge(name: str, deck: bytes, inputs: dict[str, bytes], work: Path, settings: Settings) -> Verdict:
    run = solve(name, deck, work / "given", settings.seconds, inputs)
    if run.failure:
        return Verdict(SLOW) if run.out_of_time else Verdict(UNSOLVED, run.failure)
    try:
        options = ["--method", "random", "--seed", str(settings.seed)]
        new = (shifted(settings.refront, name, deck, options) if settings.keep_node_order
               else renumber(settings.refront, name, deck, options, []))
    except subprocess.CalledProcessError as error:
        return Verdict(REFUSED if error.returncode == 2 else DIFFERS, error.stderr.strip())
    shuffled = work / ("shifted" if settings.keep_node_order else f"seed{settings.seed}")
    run = solve(name, new.deck, shuffled, 10 * settings.seconds, inputs)
    if run.failure:
        return Verdict(DIFFERS, f"not solved after renumbering: {run.failure}")
    before = read_results(work / "given" / name, unchanged(new.nodes), unchanged(new.elements))
    result = compare(before, read_results(shuffled / name, new.nodes, new.elements))
    if result.faults and settings.tries_noise:
        unsteady: set[str] = set()
        for seed in range(MORE_SEEDS):
            noisy = work / f"noise{seed}"
            if not solve(name, with_noise(deck, seed), noisy, 10 * settings.seconds, inputs).failure:
                after = read_results(noisy / name, unchanged(new.nodes), unchanged(new.elements))
                unsteady |= tables_of(compare(before, after).faults)
            if tables_of(result.faults) <= unsteady:
                return Verdict(UNSTEADY, "all else agrees; " + "; ".join(result.faults[:3]))
    if result.faults:
        return Verdict(DIFFERS, f"in {len(result.faults)} tables; " + "; ".join(result.faults[:3]))
    if not result.values:
        return Verdict(EMPTY)
    wrong = compare(before, read_results(shuffled / name, off_by_one(new.nodes), off_by_one(new.elements)))
    reason = "; ".join([f"{result.values} values within {result.worst:.0e}", *sorted(result.notes)])
    return Verdict(AGREES, reason, bool(wrong.faults))


def try_deck(name: str, path: Path, settings: Settings) -> Verdict:
    deck = read_deck(path)
    inputs = companions(deck, path.parent)
    work = settings.work / name
    verdict = judge(name, deck, inputs, work, settings)
    if verdict.kind == EMPTY:
        deck, work = with_nodal_output(deck), work / "nodal"
        verdict = judge(name, deck, inputs, work, settings)
        verdict.reason += "; with nodal output added"
    if verdict.kind == DIFFERS:
        # An id that is not carried spoils every renumbering. If one agrees, it is the order that matters.
        if judge(name, deck, inputs, work, replace(settings, keep_node_order=True)).kind == AGREES:
            return Verdict(SENSITIVE, f"agrees with new ids in the old order, but {verdict.reason}")
        for seed in range(settings.seed + 1, settings.seed + 1 + MORE_SEEDS):
            if judge(name, deck, inputs, work, replace(settings, seed=seed)).kind == AGREES:
                return Verdict(SENSITIVE, f"seed {seed} agrees, but not {settings.seed}: {verdict.reason}")
        return judge(name, deck, inputs, work, replace(settings, tries_noise=True))
    return verdict

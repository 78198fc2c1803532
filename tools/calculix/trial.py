"""Takes one deck through solving, renumbering, solving again and comparing."""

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
MORE_SEEDS = 5


@dataclass
class Settings:
    refront: Path
    work: Path
    seed: int
    seconds: int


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


def renumber(refront: Path, name: str, deck: bytes, options: list[str]) -> Renumbered:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, f"{name}.inp").write_bytes(deck)
        subprocess.run([str(refront), "renumber", f"{name}.inp", "-o", "out.inp", "--quiet", *options,
                        "--node-key", "nodes", "--element-key", "elements"],
                       cwd=scratch, check=True, capture_output=True, text=True, errors="replace")
        nodes, elements = (dict(enumerate(map(int, Path(scratch, key).read_text().split()), 1))
                           for key in ("nodes", "elements"))
        return Renumbered(Path(scratch, "out.inp").read_bytes(), nodes, elements)


def unchanged(key: dict[int, int]) -> dict[int, int]:
    return {old: old for old in key.values()}


def off_by_one(key: dict[int, int]) -> dict[int, int]:
    return {new: key[new % len(key) + 1] for new in key}


def judge(name: str, deck: bytes, inputs: dict[str, bytes], work: Path, settings: Settings) -> Verdict:
    run = solve(name, deck, work / "given", settings.seconds, inputs)
    if run.failure:
        return Verdict(SLOW) if run.out_of_time else Verdict(UNSOLVED, run.failure)
    try:
        new = renumber(settings.refront, name, deck, ["--method", "random", "--seed", str(settings.seed)])
    except subprocess.CalledProcessError as error:
        return Verdict(REFUSED if error.returncode == 2 else DIFFERS, error.stderr.strip())
    shuffled = work / f"seed{settings.seed}"
    run = solve(name, new.deck, shuffled, 10 * settings.seconds, inputs)
    if run.failure:
        return Verdict(DIFFERS, f"not solved after renumbering: {run.failure}")
    before = read_results(work / "given" / name, unchanged(new.nodes), unchanged(new.elements))
    result = compare(before, read_results(shuffled / name, new.nodes, new.elements))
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
        # An id that is not carried spoils every shuffle. If one agrees, it is the order that matters.
        for seed in range(settings.seed + 1, settings.seed + 1 + MORE_SEEDS):
            if judge(name, deck, inputs, work, replace(settings, seed=seed)).kind == AGREES:
                return Verdict(SENSITIVE, f"seed {seed} agrees, but not {settings.seed}: {verdict.reason}")
    return verdict

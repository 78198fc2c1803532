"""The command lines that each input gets.

In a line, {in} is the input, {out} an output of the same name, and {side} the folder of its side files.
{copy} is a copy of the input that may be overwritten, and the word - reads the input from a pipe.
"""

import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from .inputs import Input, Role

OBJECTIVES = ("rms", "front", "profile", "bandwidth", "fill")
WRITE_KEYS = "--node-key nodes --element-key elements"
READ_KEYS = "--node-key {side}/nodes --element-key {side}/elements"
RENUMBER = f"renumber {{in}} -o {{out}} {WRITE_KEYS}"
# A sample gets one in so many of the lines that are not particular to its format.
SAMPLING = 4

# Every input gets these, since each format takes its own way through them.
FOR_EACH_FORMAT = (
    "stats {in} --fill --json",
    "split {in} --parts 2 -o {out} " + WRITE_KEYS,
    "convert {in} -o {out}",
    "apply {in} -o {out} " + READ_KEYS,
    "apply {side}/shuffled/{out} -o {out} --inverse " + READ_KEYS,
    "verify {in} {side}/shuffled/{out} --json " + READ_KEYS,
    "renumber {copy} -o {copy} --method random",
    RENUMBER + " --method random --elements keep",
    RENUMBER + " --method random --nodes keep",
    RENUMBER + " --reverse --prefront prefront --slots --json",
)
RENUMBER_OPTIONS = (
    "--effort fast", "--effort best", "--dof 3", "--threads 1", "--reverse", "--blocks entity",
    "--nodes first-use", "--nodes last-use", "--nodes keep", "--elements keep", "--couplings ignore",
    "--last {side}/last", "--weights {side}/weights", "--prefront prefront", "--report report.html",
    "--weights {side}/weights --last {side}/last --prefront prefront --slots --json",
    "--minimize profile --weights {side}/weights", "--minimize bandwidth --reverse",
    "--minimize fill --tree tree", "--minimize fill --last {side}/last --dof 2",
    "--method auda --levels levels", "--method auda-king --levels levels --masking element --reverse",
    "--method auda --iterations 1 --masking none", "--method rcm --start-finder c --last {side}/last",
    "--method sloan --nodes first-use --prefront prefront", "--method none --reverse --report report.html",
    "--method random --seed 7 --couplings ignore",
)
OTHER_LINES = (
    "renumber {in}",
    "renumber - -o - --method random",
    "renumber {in} -o {out}.gz --method random",
    "stats {in} --dof 2 --weights {side}/weights --couplings ignore",
    "split {in} --parts 5 -o {out} --part-file parts --couplings ignore --json",
    "apply {in} -o {out} --node-key {side}/nodes",
    "apply {in} -o {out} --elements keep " + READ_KEYS,
    "apply {side}/table.csv -o table.csv --node-key {side}/nodes --node-column node",
    "verify {in} {side}/shuffled/{out}",
    "verify {in} {side}/shuffled/{out} --node-key {side}/wrong",
    "compare {in} --methods auda,rcm --json",
)
# A matrix that is not square, or a deck that is not understood, is still taken with the right options.
FOR_REFUSED_INPUTS = (RENUMBER, RENUMBER + " --method k-total", RENUMBER + " --nodes keep --elements keep")
CAPPED_LINES = tuple(f"{line} --memory 6M" for line in (
    RENUMBER, RENUMBER + " --minimize fill --tree tree", RENUMBER + " --minimize bandwidth --effort fast",
    RENUMBER + " --method auda --weights {side}/weights --last {side}/last --prefront prefront",
    RENUMBER + " --method rcm", "renumber {in} -o out.vtu --method auda", "split {in} --parts 4 -o {out}",
    "apply {in} -o {out} " + READ_KEYS, "verify {in} {side}/shuffled/{out} " + READ_KEYS,
))


@dataclass(frozen=True)
class Case:
    mesh: Input
    line: str

    @property
    def command(self) -> str:
        """The line as it is run. A matrix has no element key, unless its columns move by themselves."""
        if not self.mesh.is_matrix or "--method k-" in self.line:
            return self.line
        return re.sub(r" --element-key \S+", "", self.line)

    @property
    def label(self) -> str:
        """The line without the words that most lines have."""
        label = self.line.replace(READ_KEYS, "KEYS").replace("{side}/", "").replace("/{out}", "")
        for usual in (" {in}", " -o {out} ", WRITE_KEYS):
            label = f"{label} ".replace(usual, " ")
        return " ".join(label.split())

    @property
    def name(self) -> str:
        return f"{self.mesh.name}: {self.label}"

    def is_sampled(self) -> bool:
        """Goes by the name alone, so that a filter or a new sample changes no other choice."""
        return zlib.crc32(self.name.encode()) % SAMPLING == 0


def cases_of(mesh: Input, methods: list[str], formats: dict[str, str], complete: bool) -> Iterator[Case]:
    if mesh.role is Role.REFUSED:
        yield from (Case(mesh, line) for line in FOR_REFUSED_INPUTS)
        return
    if mesh.role is Role.CAPPED:
        yield from (Case(mesh, line) for line in CAPPED_LINES)
        return
    outputs = [f"-o out{extension} --output-format {name}" for name, extension in formats.items()]
    always = [*FOR_EACH_FORMAT,
              *(f"{RENUMBER} --method {method}" for method in methods),
              *(f"{RENUMBER} --minimize {objective}" for objective in OBJECTIVES),
              *(f"renumber {{in}} {output} --method random" for output in outputs)]
    sampled = [*OTHER_LINES,
               *(f"{RENUMBER} {options}" for options in RENUMBER_OPTIONS),
               *(f"convert {{in}} {output}" for output in outputs),
               *(f"renumber {{in}} {output} --effort fast" for output in outputs),
               *(f"apply {{in}} {output} {READ_KEYS}" for output in outputs)]
    yield from (Case(mesh, line) for line in always)
    for case in (Case(mesh, line) for line in sampled):
        if complete or mesh.role is Role.SEARCH or case.is_sampled():
            yield case

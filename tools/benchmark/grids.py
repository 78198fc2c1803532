"""Shuffled grids, which refront generates itself, and what it costs to renumber them."""

import math
import shutil
from dataclasses import dataclass
from pathlib import Path

from benchmark.process import Failure, Figures, note, report_of, timed_renumber

# The axes of each shape's grid, and the elements in one of its cells.
SHAPES = {"triangles": (2, 2), "quadrilaterals": (2, 1), "tetrahedra": (3, 6), "bricks": (3, 1)}
# The lengths of the sides, relative to one another. A plane grid takes the first two.
PROPORTIONS = {"square": (1, 1, 1), "oblong": (4, 1, 2)}
# The input and the output take about 40 bytes an element each, and scratch about 50. The rest is a margin.
DISK_BYTES_AN_ELEMENT = 256


@dataclass(frozen=True)
class Grid:
    shape: str
    elements: float  # Roughly.
    outline: str = "square"

    @property
    def cells(self) -> str:
        """As `generate --cells` takes them."""
        axes, in_a_cell = SHAPES[self.shape]
        sides = PROPORTIONS[self.outline][:axes]
        unit = (self.elements / in_a_cell / math.prod(sides))**(1 / axes)
        return "x".join(str(max(1, round(side * unit))) for side in sides)

    def write(self, refront: Path, path: Path) -> int:
        """Returns the number of elements. The extension chooses the format."""
        note(f"Generating {self.shape} in {self.cells} cells")
        command = ["generate", self.shape, "--cells", self.cells, "--shuffle", "-o", str(path)]
        return report_of([refront, *command])["elements"]


def check_disk(work: Path, elements: float) -> None:
    needed, free = elements * DISK_BYTES_AN_ELEMENT, shutil.disk_usage(work).free
    if free < needed:
        raise Failure(f"{elements:,.0f} elements need about {needed / 2**30:,.1f} GiB of disk, and "
                      f"{work.parent} has {free / 2**30:,.1f} GiB free; use --dir, or smaller grids")


def renumber_in_turns(refront: Path, sources: list[Path], target: Path, cap: str,
                      rounds: int) -> list[list[Figures]]:
    """The runs of each source. The sources take turns, so that a slow spell falls on all alike. The last
    run's output is left in `target`."""
    runs: list[list[Figures]] = [[] for _ in sources]
    for turn in range(rounds):
        note(f"Renumbering at {cap}: round {turn + 1} of {rounds}")
        for source, earlier in zip(sources, runs):
            target.unlink(missing_ok=True)
            figures = timed_renumber(refront, source, target, ["--memory", cap])
            figures["traffic_bytes"] = figures["scratch_read_bytes"] + figures["scratch_written_bytes"]
            earlier.append(figures)
    return runs

"""One renumbering, and what each reader makes of it."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from command import Failed, Refront

from .figures import Figures, assembled_cells, measure, runs_of_dimension
from .programs import READERS, Reader
from .view import Likeness, View, differences, restricted

# What a reader gets of the order.
ALL, NODES, CELLS, NEITHER, UNREAD, FAILS = "yes", "nodes", "cells", "no", "-", "fails"
POSITION_WARNING = re.compile(r"go(es)? by position|cannot (hold|show)\b.*\border")


@dataclass(frozen=True)
class Trial:
    # The trial's row in the table.
    row: str
    source: Path
    output: Path
    # The same mesh in the output's format, which refront has not touched: the source, unless it is converted.
    model: Path
    options: tuple[str, ...] = ()
    likeness: Likeness = Likeness()
    # The format may be unable to show the order. Elsewhere a warning is no excuse.
    may_warn: bool = False
    # The reader that cannot read any file laid out as the options demand. refront must warn then too.
    beyond: str = ""


@dataclass(frozen=True)
class Report:
    """What refront says of its output."""

    figures: Figures
    nodes: int
    # The warnings that position does not show the order.
    warnings: list[str]

    def warns_of(self, nodes: bool, cells: bool) -> bool:
        """Whether the warnings name each kind whose order is hidden."""
        return all(any(noun in warning for warning in self.warnings)
                   for noun, hidden in (("nodes", nodes), ("elements", cells)) if hidden)


@dataclass
class Verdict:
    sees: str
    faults: list[str] = field(default_factory=list)


def renumber(refront: Refront, trial: Trial) -> Report | str:
    """The report, or why there is none."""
    trial.output.parent.mkdir(parents=True, exist_ok=True)
    try:
        report = json.loads(refront.run("renumber", trial.source, "-o", trial.output, "--json",
                                        *trial.options))
    except Failed as failure:
        return str(failure)
    return Report(Figures(*(report["after"][name] for name in Figures._fields)), report["after"]["nodes"],
                  list(filter(POSITION_WARNING.search, report["warnings"])))


def figures_due(reader: Reader, view: View, output: Path, report: Report) -> Figures:
    """The reported ones, or for a reader that drops nodes, those of the same order without them."""
    if reader.corners_only and len(view.points) < report.nodes:
        whole = READERS["gmsh"].read(output)
        if isinstance(whole, View) and measure(whole) == report.figures:
            return measure(restricted(whole, set(view.points)))
    return report.figures


def judge_order(reader: Reader, view: View, trial: Trial, report: Report) -> Verdict:
    found, reported = measure(view), figures_due(reader, view, trial.output, report)
    front, band, profile = (ours == theirs for ours, theirs in zip(found, reported))
    sees = (ALL if front else NODES) if band and profile else (CELLS if front else NEITHER)
    own_doing = reader.sorts_shapes and len({len(cell.nodes) for cell in assembled_cells(view)}) > 1
    warned = report.warns_of(nodes=not (band and profile), cells=not front)
    if sees == ALL or (sees == NODES and own_doing) or (trial.may_warn and warned):
        return Verdict(sees)
    return Verdict(sees, [f"gets a front, bandwidth and profile of {tuple(found)}, but refront reports "
                          f"{tuple(reported)}{'' if warned else ' and does not warn'}"])


def judge(reader: Reader, before: View, trial: Trial, report: Report) -> Verdict:
    """`before` is the reader's view of the trial's model."""
    after = reader.read(trial.output)
    if isinstance(after, str):
        excused = reader.name == trial.beyond and report.warnings
        return Verdict(FAILS, [] if excused else [f"reads {trial.model.name} but not the output: {after}"])
    verdict = judge_order(reader, after, trial, report)
    verdict.faults += differences(before, after, trial.likeness)
    runs_before, runs_after = runs_of_dimension(before), runs_of_dimension(after)
    if len(runs_after) > len(runs_before):
        verdict.faults.append(f"finds {len(runs_after)} runs of one dimension in place of {len(runs_before)}")
    return verdict

"""A mesh as one reader presents it, and how two such views differ."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Callable, Hashable, Iterable, NamedTuple

Point = tuple[float, ...]
# Regions, groups and fields of one node or cell, by name.
Marks = dict[str, Hashable]

REGION = "region"
# What writers call the array that holds a cell's physical group or boundary mark.
REGION_ARRAYS = ("gmsh:physical", "medit:ref", "CellEntityIds", "MaterialID", REGION)


class Cell(NamedTuple):
    shape: str
    dimension: int
    nodes: tuple[int, ...]
    marks: Marks


@dataclass
class View:
    """Nodes and cells are in the reader's order, and cells name their nodes by place in that order."""

    points: list[Point]
    cells: list[Cell]
    node_marks: dict[int, Marks] = field(default_factory=dict)
    periodic_pairs: list[tuple[int, int]] = field(default_factory=list)
    group_names: set[tuple[int, int, str]] = field(default_factory=set)


def as_points(rows: Iterable[Iterable[float]]) -> list[Point]:
    return [(*map(float, row), 0.0, 0.0)[:3] for row in rows]


def by_place(nodes: Iterable[int], points: list[Point]) -> tuple[int, ...]:
    """A cell's nodes in an order that depends neither on their ids nor on the last digits of a file."""
    return tuple(sorted(nodes, key=lambda node: [round(coordinate, 6) for coordinate in points[node]]))


def as_mark(value: Any) -> Hashable:
    """A number, text or nested list, in a form that is equal whenever the values are, NaN included."""
    if isinstance(value, (list, tuple)):
        return as_mark(value[0]) if len(value) == 1 else tuple(map(as_mark, value))
    return value if value == value else "nan"


def with_region(marks: Marks) -> Marks:
    """Adds the region under one name, whatever the format calls it."""
    return next(({**marks, REGION: marks[name]} for name in REGION_ARRAYS if name in marks), marks)


def restricted(view: View, points: set[Point]) -> View:
    """The nodes and cells in the same order, without the nodes that lie elsewhere."""
    kept = [node for node, point in enumerate(view.points) if point in points]
    place = {node: index for index, node in enumerate(kept)}
    return View([view.points[node] for node in kept],
                [cell._replace(nodes=tuple(place[node] for node in cell.nodes if node in place))
                 for cell in view.cells])


def take_node_fields(view: View, authority: View) -> None:
    """Corrects the fields that both views have, at the nodes that no other shares a place with."""
    sharing = Counter(authority.points)
    right = {authority.points[node]: marks for node, marks in authority.node_marks.items()}
    for node, marks in view.node_marks.items():
        point = view.points[node]
        if sharing[point] == 1:
            marks.update({name: right[point][name] for name in marks.keys() & right[point].keys()})


@dataclass(frozen=True)
class Likeness:
    """What two views must share. By default that is everything, to the last bit."""

    marks: Callable[[str], bool] = lambda name: True
    digits: int | None = None
    groups_and_links: bool = True


def contents(view: View, likeness: Likeness) -> dict[str, Counter[Hashable]]:
    """Each aspect of the mesh as a multiset, with coordinates in place of ids."""
    def rounded(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(rounded, value))
        return round(value, likeness.digits) if likeness.digits and isinstance(value, float) else value

    points = [rounded(point) for point in view.points]
    places = [(cell.shape, *(points[node] for node in cell.nodes)) for cell in view.cells]
    aspects: dict[str, Counter[Hashable]] = {"nodes": Counter(points), "cells": Counter(places)}
    owners = [("nodes", points[node], marks) for node, marks in view.node_marks.items()]
    owners += [("cells", place, cell.marks) for place, cell in zip(places, view.cells)]
    for kind, place, marks in owners:
        for name in filter(likeness.marks, marks):
            aspects.setdefault(f"{name} of {kind}", Counter())[rounded(marks[name]), place] += 1
    if likeness.groups_and_links:
        aspects["periodic pairs"] = Counter({(points[a], points[b]) for a, b in view.periodic_pairs})
        aspects["group names"] = Counter(view.group_names)
    return aspects


def differences(expected: View, found: View, likeness: Likeness) -> list[str]:
    """What the second view lacks of the first, or has besides under the same name."""
    ours = contents(found, likeness)
    faults = []
    for aspect, wanted in contents(expected, likeness).items():
        got = ours.get(aspect, Counter())
        lost, new = wanted - got, got - wanted
        if lost or new:
            example = str(next(iter(lost or new)))[:100]
            faults.append(f"{aspect}: {lost.total()} lost and {new.total()} new, such as {example}")
            if aspect in ("nodes", "cells"):
                break  # Their marks could only repeat it.
    return faults

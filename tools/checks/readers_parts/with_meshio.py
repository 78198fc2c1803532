"""meshio's view of a file: nodes and cells by position."""

import re
from pathlib import Path

import meshio
import numpy as np

from .view import Cell, Marks, View, as_mark, as_points, with_region


def nodes_of(row: np.ndarray | list[np.ndarray]) -> tuple[int, ...]:
    """A polyhedron comes as a list of faces."""
    return tuple((np.concatenate(row) if isinstance(row, list) else row).tolist())


def read(path: Path) -> View:
    if path.suffix == ".inp" and len(re.findall(rb"(?im)^\*node *(?:,|\r?$)", path.read_bytes())) > 1:
        raise ValueError("it would put every element on the nodes of the last *NODE block")
    # ANSYS shares the extension, and meshio would try that first.
    mesh = meshio.read(path, "gmsh" if path.suffix == ".msh" else None)
    view = View(as_points(mesh.points.tolist()), [])
    for number, block in enumerate(mesh.cells):
        marks: list[Marks] = [{} for _ in block.data]
        for name, arrays in mesh.cell_data.items():
            for owner, value in zip(marks, np.asarray(arrays[number]).tolist(), strict=True):
                owner[name] = as_mark(value)
        for name, members in mesh.cell_sets.items():
            # Gmsh's bounding entities are filed here too, though they are no cells.
            if name != "gmsh:bounding_entities" and number < len(members) and members[number] is not None:
                for member in members[number]:
                    marks[member][f"set {name}"] = True
        view.cells += [Cell(block.type, block.dim, nodes_of(row), with_region(owner))
                       for row, owner in zip(block.data, marks)]

    view.node_marks = {node: {} for node in range(len(view.points))}
    for name, values in mesh.point_data.items():
        for owner, value in zip(view.node_marks.values(), values.tolist(), strict=True):
            owner[name] = as_mark(value)
    for name, members in mesh.point_sets.items():
        for member in members:
            view.node_marks[member][f"set {name}"] = True
    if path.suffix == ".msh":
        view.group_names = {(int(dim), int(tag), name) for name, (tag, dim) in mesh.field_data.items()}
    return view

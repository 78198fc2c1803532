"""Gmsh's view of a file. Gmsh keeps nodes and elements by entity, so their order is that of their tags."""

from pathlib import Path

import gmsh

from .view import REGION, Cell, Marks, View, as_mark, as_points


def read(path: Path) -> View:
    if path.suffix == ".mesh" and b"Prisms" in path.read_bytes():
        raise ValueError("it would skip the prisms without a word")
    gmsh.initialize(readConfigFiles=False)
    try:
        gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
        gmsh.open(str(path))
        return current_model()
    finally:
        gmsh.finalize()


def current_model() -> View:
    model = gmsh.model
    tags, coordinates, _ = model.mesh.getNodes()
    nodes = sorted(zip(tags.tolist(), as_points(coordinates.reshape(-1, 3).tolist())))
    place = {tag: index for index, (tag, _) in enumerate(nodes)}
    view = View([point for _, point in nodes], [])
    groups = model.getPhysicalGroups()
    view.group_names = {(dim, tag, name) for dim, tag in groups if (name := model.getPhysicalName(dim, tag))}

    cells: dict[int, Cell] = {}
    for dimension, entity in model.getEntities():
        physical = sorted(model.getPhysicalGroupsForEntity(dimension, entity).tolist())
        marks: Marks = {"gmsh:geometrical": entity, REGION: as_mark(physical) if groups else entity}
        for kind, tags, corners in zip(*model.mesh.getElements(dimension, entity)):
            for tag, row in zip(tags.tolist(), corners.reshape(len(tags), -1).tolist()):
                if tag in cells:
                    raise ValueError(f"two elements have the tag {tag}")
                cells[tag] = Cell(f"type {kind}", dimension, tuple(place[node] for node in row), dict(marks))
        for tag in model.mesh.getNodes(dimension, entity)[0].tolist():
            view.node_marks[place[tag]] = {"gmsh:dim_tags": (dimension, entity)}
        _, copies, originals, _ = model.mesh.getPeriodicNodes(dimension, entity)
        view.periodic_pairs += [(place[copy], place[original]) for copy, original in zip(copies, originals)]
    view.cells = [cells[tag] for tag in sorted(cells)]

    for field in gmsh.view.getTags():
        name = gmsh.option.getString(f"View[{gmsh.view.getIndex(field)}].Name")
        kind, tags, rows, _, _ = gmsh.view.getModelData(field, 0)
        for tag, row in zip(tags.tolist(), rows):
            owner = view.node_marks[place[tag]] if kind == "NodeData" else cells[tag].marks
            owner[name] = as_mark(row.tolist())
    return view

"""PETSc's view of a Gmsh file: the cells of a DMPlex, and then its faces that have a label."""

from pathlib import Path

from petsc4py import PETSc

from .view import REGION, Cell, View, as_points, by_place


def read(path: Path) -> View:
    # Either would take the coordinates off the vertices, and those are what the meshes are compared by.
    options = PETSc.Options()
    options["dm_plex_gmsh_periodic"] = options["dm_plex_gmsh_highorder"] = False
    plex = PETSc.DMPlex().createFromFile(str(path), interpolate=True)
    view = View(as_points(plex.getCoordinatesLocal().array.reshape(-1, plex.getCoordinateDim()).tolist()), [])
    vertices = range(*plex.getDepthStratum(0))
    for height, label in enumerate(("Cell Sets", "Face Sets")):
        for point in range(*plex.getHeightStratum(height)):
            mark = plex.getLabelValue(label, point) if plex.hasLabel(label) else -1
            if height == 0 or mark >= 0:
                closure = plex.getTransitiveClosure(point)[0].tolist()
                nodes = tuple(member - vertices.start for member in closure if member in vertices)
                if height:  # A face is oriented by whichever of its cells came first.
                    nodes = by_place(nodes, view.points)
                view.cells.append(Cell("cell", plex.getDimension() - height, nodes, {REGION: mark}))
    plex.destroy()
    return view

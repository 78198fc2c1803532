"""Has meshio and VTK read what `convert` writes as Exodus II, and VTK check what it reads from it."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import gmsh
import meshio
import numpy as np
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import VTK_WEDGE, vtkQuadraticPyramid
from vtkmodules.vtkIOExodus import vtkExodusIIReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from command import Refront

from .compare import Array, open_raw, require

# By Gmsh's family, order and whether nodes inside faces and cells are left out.
SHAPES = [(family, order, serendipity)
          for family in ("Line", "Triangle", "Quadrangle", "Tetrahedron", "Hexahedron", "Prism", "Pyramid")
          for order, serendipity in ((1, False), (2, False), (2, True))]
# By dimension and number of nodes. meshio has no Exodus name for second-order prisms and pyramids.
UNKNOWN_TO_MESHIO = {(3, 13), (3, 14), (3, 15), (3, 18)}
FULL_PYRAMID = (3, 14)
COPIES = 3


class Unreadable(Exception):
    """VTK complains about a file."""


def points_of(cell: Any) -> Array:
    return np.array([cell.GetPoints().GetPoint(at) for at in range(cell.GetNumberOfPoints())])


def cells_by_vtk(path: Path) -> Iterator[Any]:
    """Each cell is valid until the next is taken."""
    complaints = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(complaints)
    reader = vtkXMLUnstructuredGridReader() if path.suffix == ".vtu" else vtkExodusIIReader()
    reader.SetFileName(str(path))
    reader.Update()
    if complaints.GetOutput():
        raise Unreadable(f"VTK says of {path.name}: {' '.join(complaints.GetOutput().split())[:300]}")
    grids: list[Any] = [reader.GetOutput()]
    if path.suffix != ".vtu":
        blocks = grids[0].GetBlock(0)
        grids = [blocks.GetBlock(at) for at in range(blocks.GetNumberOfBlocks())]
    for grid in (grid for grid in grids if grid is not None):
        yield from map(grid.GetCell, range(grid.GetNumberOfCells()))


def tally_by_vtk(path: Path) -> Counter[tuple[int, bytes]]:
    """VTK's Exodus reader may round coordinates to single precision."""
    tally: Counter[tuple[int, bytes]] = Counter()
    for cell in cells_by_vtk(path):
        points = points_of(cell)
        # VTK documents a linear wedge as the mirror image of Exodus's, yet its reader does not turn it.
        if cell.GetCellType() == VTK_WEDGE and path.suffix != ".vtu":
            points = points[[0, 2, 1, 3, 5, 4]]
        tally[cell.GetCellType(), points.astype("f4").tobytes()] += 1
    return tally


def check_to_vtu(refront: Refront, path: Path, folder: Path) -> None:
    expected = tally_by_vtk(path)
    converted = folder / "converted.vtu"
    refront.run("convert", path, "-o", converted, "--quiet")
    require(tally_by_vtk(converted) == expected, "the cells of the .vtu are not those that VTK reads")


def write_copies(element_type: int, path: Path) -> Array:
    """Writes sheared copies of Gmsh's reference element in two regions, and returns the points of each."""
    _, dimension, _, size, reference, _ = gmsh.model.mesh.getElementProperties(element_type)
    points = np.zeros((size, 3))
    points[:, :dimension] = np.reshape(reference, (size, dimension))
    points = points @ np.array([[1, 0.25, 0], [0, 2, 0], [0.5, 0, 3]])
    copies = np.array([points + [8 * copy, 0, 0] for copy in range(COPIES)])
    gmsh.clear()
    for copy, nodes in enumerate(copies):
        entity = gmsh.model.addDiscreteEntity(dimension)
        tags = copy * size + np.arange(size, 0, -1)
        gmsh.model.mesh.addNodes(dimension, entity, tags, nodes.ravel())
        gmsh.model.mesh.addElementsByType(entity, element_type, [copy + 1], tags)
    gmsh.model.addPhysicalGroup(dimension, [1, 3], 7)
    gmsh.model.addPhysicalGroup(dimension, [2], 4)
    gmsh.write(str(path))
    return copies


def check_node_order(cell: Any) -> None:
    """The cell is straight, so each further node of an edge or a face lies amid the corners of that."""
    dimension, points = cell.GetCellDimension(), points_of(cell)
    sides = [points_of(cell.GetEdge(at)) for at in range(cell.GetNumberOfEdges())]
    sides += [points_of(cell.GetFace(at)) for at in range(cell.GetNumberOfFaces())]
    for side in sides + [points] * (dimension < 3):
        if len(side) == 9:
            require(np.allclose(side[8], side[:4].mean(axis=0)), "a face's middle node is misplaced")
    for at in range(cell.GetNumberOfEdges() if dimension > 1 else 1):
        edge = sides[at] if dimension > 1 else points
        require(len(edge) == 2 or np.allclose(edge[2], edge[:2].mean(axis=0)), "a midside node is misplaced")
    reference = np.reshape(cell.GetParametricCoords(), (-1, 3))[:, :dimension]
    fit = np.linalg.lstsq(np.column_stack([reference, np.ones(len(points))]), points, rcond=None)[0]
    require(np.linalg.det(fit[:dimension, :dimension]) > 0, "a cell is inside out")


def check_full_pyramids(path: Path) -> None:
    """VTK has no pyramid of 14 nodes. It is that of 13, and then the middle of the base."""
    with open_raw(path) as file:
        points = np.column_stack([file[f"coord{axis}"][:] for axis in "xyz"])
        pyramids = points[file["connect1"][:] - 1]
    for nodes in pyramids:
        cell = vtkQuadraticPyramid()
        for at, point in enumerate(nodes[:-1]):
            cell.GetPoints().SetPoint(at, point)
        check_node_order(cell)
        require(np.allclose(nodes[-1], nodes[:4].mean(axis=0)), "the base's middle node is misplaced")


def as_sets(cells: Any) -> list[list[tuple[float, ...]]]:
    return sorted(sorted(map(tuple, np.round(points, 5).tolist())) for points in cells)


def check_shape(refront: Refront, element_type: int, folder: Path) -> None:
    source, converted = folder / "shape.msh", folder / "shape.e"
    copies = write_copies(element_type, source)
    _, dimension, _, size, *_ = gmsh.model.mesh.getElementProperties(element_type)
    refront.run("convert", source, "-o", converted, "--quiet")
    refront.run("verify", source, converted)
    if (dimension, size) == FULL_PYRAMID:
        check_full_pyramids(converted)
    else:
        require(as_sets(map(points_of, cells_by_vtk(converted))) == as_sets(copies), "VTK reads other cells")
        for cell in cells_by_vtk(converted):
            check_node_order(cell)
        check_to_vtu(refront, converted, folder)
    if (dimension, size) not in UNKNOWN_TO_MESHIO:
        mesh = meshio.read(converted)
        cells = [mesh.points[nodes] for block in mesh.cells for nodes in block.data]
        require(as_sets(cells) == as_sets(copies), "meshio reads other cells")
        require({block.dim for block in mesh.cells} == {dimension}, "meshio reads another shape")


def gmsh_types() -> dict[str, int]:
    """Starts Gmsh, and returns its numbers for the shapes by their names."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    types = {gmsh.model.mesh.getElementType(*shape) for shape in SHAPES}
    return {gmsh.model.mesh.getElementProperties(number)[0]: number for number in sorted(types)}

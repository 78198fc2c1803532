"""VTK's view of a file: points and cells by position."""

from pathlib import Path

from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkFieldData
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from .view import Cell, Marks, View, as_mark, as_points, with_region


def marks_at(data: vtkFieldData, index: int) -> Marks:
    arrays = map(data.GetArray, range(data.GetNumberOfArrays()))
    return {array.GetName(): as_mark(array.GetTuple(index)) for array in arrays if array}


def read(path: Path) -> View:
    # VTK reports a bad file only here, and goes on with what it has.
    complaints = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(complaints)
    if path.suffix == ".vtu":
        reader = vtkXMLUnstructuredGridReader()
    else:
        reader = vtkUnstructuredGridReader()
        for kind in ("Scalars", "Vectors", "Tensors", "Normals", "Fields"):
            getattr(reader, f"ReadAll{kind}On")()
    reader.SetFileName(str(path))
    reader.Update()
    if complaints.GetOutput():
        raise ValueError(complaints.GetOutput())

    grid = reader.GetOutput()
    nodes = range(grid.GetNumberOfPoints())
    view = View(as_points(map(grid.GetPoint, nodes)), [])
    view.node_marks = {node: marks_at(grid.GetPointData(), node) for node in nodes}
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        view.cells.append(Cell(f"type {cell.GetCellType()}", cell.GetCellDimension(),
                               tuple(map(cell.GetPointId, range(cell.GetNumberOfPoints()))),
                               with_region(marks_at(grid.GetCellData(), index))))
    return view

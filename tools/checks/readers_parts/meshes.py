"""Meshes made by Gmsh, and the files that hold them. Nothing here is written by refront."""

import contextlib
import io
from dataclasses import dataclass
from pathlib import Path

import gmsh
import meshio
import numpy as np

NODE_FIELD, CELL_FIELD = "velocity", "density"
LENGTH, LAYERS, THICKNESS = 4.0, 3, 0.5


@dataclass(frozen=True)
class Recipe:
    """A bar of layers that run along it, so that a good order passes from one entity to the next often."""

    dimension: int
    # The layers whose triangles are joined into quadrilaterals.
    recombined: tuple[int, ...] = ()
    # A solid is swept from the plane mesh, or else filled with tetrahedra.
    swept: bool = False
    order: int = 1
    fields: bool = False
    periodic: bool = False

    def is_mixed(self) -> bool:
        return 0 < len(self.recombined) < LAYERS

    def has(self, kind: str) -> bool:
        """Neither Gmsh nor meshio reads the second-order Medit files that Gmsh writes."""
        return kind not in MEDIT_KINDS or self.order == 1


RECIPES = {
    "triangles": Recipe(2),
    "quadrilaterals": Recipe(2, recombined=(0, 1, 2)),
    "tetrahedra": Recipe(3),
    "hexahedra": Recipe(3, recombined=(0, 1, 2), swept=True),
    "mixed-2d": Recipe(2, recombined=(1,)),
    "mixed-3d": Recipe(3, recombined=(1,), swept=True),
    "quadratic-2d": Recipe(2, order=2),
    "quadratic-3d": Recipe(3, order=2),
    "fields": Recipe(2, fields=True),
    "periodic": Recipe(2, periodic=True),
}

# The kinds of file, by the ending of their names.
MSH41, MSH41_BINARY, MSH22, MSH22_BINARY = "41.msh", "41-binary.msh", "22.msh", "22-binary.msh"
VTK, VTK_CELLS_FIRST, VTU, MEDIT = "gmsh.vtk", "cells-first.vtk", "meshio.vtu", "medit.mesh"
MESHB = "meshio.meshb"
MEDIT_KINDS = (MEDIT, MESHB)
KINDS = {MSH41: "Gmsh 4.1 text", MSH41_BINARY: "Gmsh 4.1 binary", MSH22: "Gmsh 2.2 text",
         MSH22_BINARY: "Gmsh 2.2 binary", VTK: "VTK, boundary first", VTK_CELLS_FIRST: "VTK 3.0, cells first",
         VTU: "VTU", MEDIT: "Medit", MESHB: "binary Medit"}


def entities_at(dimension: int, axis: int, position: float) -> list[int]:
    """Those that lie in a plane of the axes."""
    box = [-2 * LENGTH] * 3 + [2 * LENGTH] * 3
    box[axis], box[axis + 3] = position - 1e-3, position + 1e-3
    return [tag for _, tag in gmsh.model.getEntitiesInBoundingBox(*box, dimension)]


def build_geometry(recipe: Recipe) -> None:
    model, shapes = gmsh.model, gmsh.model.occ
    layers = [(2, shapes.addRectangle(0, THICKNESS * layer, 0, LENGTH, THICKNESS)) for layer in range(LAYERS)]
    layers, _ = shapes.fragment(layers[:1], layers[1:])
    if recipe.dimension == 3:
        shapes.extrude(layers, 0, 0, 1, numElements=[2] if recipe.swept else [], recombine=recipe.swept)
    shapes.synchronize()
    for layer in recipe.recombined:
        model.mesh.setTransfiniteSurface(layers[layer][1])
        model.mesh.setRecombine(*layers[layer])

    face = recipe.dimension - 1
    inlet, outlet = entities_at(face, 0, 0), entities_at(face, 0, LENGTH)
    bodies = [tag for _, tag in model.getEntities(recipe.dimension)]
    groups = [(recipe.dimension, "skin", bodies[::2]), (recipe.dimension, "core", bodies[1::2]),
              (face, "inlet", inlet), (face, "outlet", outlet),
              (face, "side walls", entities_at(face, 1, 0) + entities_at(face, 1, LAYERS * THICKNESS))]
    # No group has the tag of an entity, so one cannot pass for the other.
    for tag, (dimension, name, members) in enumerate(groups, 101):
        model.setPhysicalName(dimension, model.addPhysicalGroup(dimension, members, tag), name)
    if recipe.periodic:
        model.mesh.setPeriodic(face, outlet, inlet, [1, 0, 0, LENGTH, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])


def add_fields() -> None:
    """Fields that tell every node and every saved element from the others."""
    model = gmsh.model
    tags, coordinates, _ = model.mesh.getNodes()
    gmsh.view.addModelData(gmsh.view.add(NODE_FIELD), 0, "", "NodeData", tags, coordinates.reshape(-1, 3) + 1)
    saved = [int(tag) for dimension, group in model.getPhysicalGroups()
             for entity in model.getEntitiesForPhysicalGroup(dimension, group)
             for block in model.mesh.getElements(dimension, entity)[1] for tag in block]
    gmsh.view.addModelData(gmsh.view.add(CELL_FIELD), 0, "", "ElementData", saved,
                           [[tag + 0.25] for tag in saved])


def write_msh(path: Path, version: float, binary: bool) -> None:
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.option.setNumber("Mesh.Binary", binary)
    gmsh.write(str(path))
    for field in gmsh.view.getTags():
        gmsh.view.write(field, str(path), append=True)
    gmsh.option.setNumber("Mesh.Binary", 0)


def write_cells_first(mesh: meshio.Mesh, path: Path) -> None:
    """Legacy VTK as deal.II writes and demands it: version 3.0, cells before faces, marks in MaterialID."""
    blocks = sorted(range(len(mesh.cells)), key=lambda block: -mesh.cells[block].dim)
    with contextlib.redirect_stderr(io.StringIO()):  # meshio advises against text.
        meshio.write_points_cells(path, mesh.points, [mesh.cells[block] for block in blocks],
                                  file_format="vtk42", binary=False)
    marks = np.concatenate([mesh.cell_data["gmsh:physical"][block] for block in blocks])
    lines = ["# vtk DataFile Version 3.0", *path.read_text().splitlines()[1:], f"CELL_DATA {len(marks)}",
             "SCALARS MaterialID int 1", "LOOKUP_TABLE default", *map(str, marks), ""]
    path.write_text("\n".join(lines))


def write_medit(mesh: meshio.Mesh, path: Path) -> None:
    """A section for each shape, where meshio would write one for each entity."""
    shapes = mesh.cells_dict
    marks = [mesh.cell_data_dict["gmsh:physical"][shape] for shape in shapes]
    meshio.write(path, meshio.Mesh(mesh.points, shapes, cell_data={"medit:ref": marks}))


def make(recipe: Recipe, folder: Path) -> None:
    """Writes a file of each kind. meshio writes VTU, binary Medit, fields in VTK and prisms in Medit."""
    folder.mkdir(parents=True)
    gmsh.initialize(readConfigFiles=False)
    size = 0.2 if recipe.dimension == 2 else 0.5
    for option, value in {"General.Terminal": 0, "Mesh.MeshSizeMin": size, "Mesh.MeshSizeMax": size,
                          "Mesh.SaveElementTagType": 2, "PostProcessing.SaveMesh": 0,
                          "PostProcessing.SaveInterpolationMatrices": 0}.items():
        gmsh.option.setNumber(option, value)
    build_geometry(recipe)
    gmsh.model.mesh.generate(recipe.dimension)
    gmsh.model.mesh.setOrder(recipe.order)
    if recipe.fields:
        add_fields()
    for kind, version, binary in ((MSH41, 4.1, False), (MSH41_BINARY, 4.1, True),
                                  (MSH22, 2.2, False), (MSH22_BINARY, 2.2, True)):
        write_msh(folder / kind, version, binary)
    gmsh.write(str(folder / VTK))
    gmsh.write(str(folder / MEDIT))
    gmsh.finalize()

    read = meshio.read(folder / MSH41, "gmsh")
    del read.point_data["gmsh:dim_tags"]
    mesh = meshio.Mesh(read.points, read.cells, read.point_data, read.cell_data)
    meshio.write(folder / VTU, mesh)
    write_cells_first(mesh, folder / VTK_CELLS_FIRST)
    if recipe.fields:
        meshio.write(folder / VTK, mesh, "vtk42")
    if recipe.swept and recipe.is_mixed():
        write_medit(mesh, folder / MEDIT)
    if recipe.has(MESHB):
        write_medit(mesh, folder / MESHB)

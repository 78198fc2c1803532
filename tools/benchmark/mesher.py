"""Meshes a shape with Gmsh, as text .msh 4.1. Usage: mesher.py plate|bracket ELEMENTS OUT.msh"""

import sys

import gmsh

occ = gmsh.model.occ


def draw_plate() -> None:
    """A 3 by 1 rectangle with four round holes."""
    radius_at = {(0.6, 0.5): 0.25, (1.5, 0.3): 0.12, (1.6, 0.75): 0.1, (2.4, 0.5): 0.3}
    disks = [occ.addDisk(*centre, 0, radius, radius) for centre, radius in radius_at.items()]
    sheet = occ.addRectangle(0, 0, 0, dx=3, dy=1)
    occ.cut([(2, sheet)], [(2, disk) for disk in disks])


def draw_bracket() -> None:
    """A foot and a wall at a right angle, with a bore through each."""
    foot = occ.addBox(0, 0, 0, dx=4, dy=2, dz=0.5)
    wall = occ.addBox(0, 0, 0, dx=0.5, dy=2, dz=3)
    angle = occ.fuse([(3, foot)], [(3, wall)])[0]
    foot_bore = occ.addCylinder(2.8, 1, -1, dx=0, dy=0, dz=2, r=0.45)
    wall_bore = occ.addCylinder(-1, 1, 2, dx=2, dy=0, dz=0, r=0.45)
    occ.cut(angle, [(3, foot_bore), (3, wall_bore)])


def main(shape: str, elements: str, target: str) -> None:
    gmsh.initialize()
    # The constants give about that many elements, and at 1e6 the meshes of docs/performance.md.
    if shape == "plate":
        draw_plate()
        dimension, edge = 2, (5.7 / int(elements)) ** (1 / 2)
    else:
        draw_bracket()
        dimension, edge = 3, (27 / int(elements)) ** (1 / 3)
    occ.synchronize()
    delaunay = 5
    settings = {"MeshSizeMin": edge, "MeshSizeMax": edge, "Algorithm": delaunay, "MshFileVersion": 4.1}
    for name, value in settings.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    # Gmsh saves only what is in a physical group, so this leaves out the boundary's elements.
    gmsh.model.addPhysicalGroup(dimension, [entity[1] for entity in gmsh.model.getEntities(dimension)])
    gmsh.model.mesh.generate(dimension)
    gmsh.write(target)
    gmsh.finalize()


if __name__ == "__main__":
    main(*sys.argv[1:])

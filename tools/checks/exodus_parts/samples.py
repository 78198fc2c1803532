"""Shuffled Exodus II files, written through libnetcdf. Nothing here is written by refront."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

import netCDF4
import numpy as np

from .compare import Array


@dataclass(frozen=True)
class Flavour:
    netcdf: str
    ids: str = "i4"
    reals: str = "f8"
    # Older files keep all coordinates in one variable, and all nodal results in another.
    joined: bool = False
    order_map: bool = False
    deflated: bool = False


FLAVOURS = {
    "classic": Flavour("NETCDF3_CLASSIC", reals="f4", joined=True, order_map=True),
    "offset64": Flavour("NETCDF3_64BIT_OFFSET"),
    "cdf5": Flavour("NETCDF3_64BIT_DATA", ids="i8"),
    "netcdf4": Flavour("NETCDF4", ids="i8", deflated=True),
    "netcdf4-classic": Flavour("NETCDF4_CLASSIC", order_map=True),
}
# The flags of int64_status for 64-bit maps, ids and bulk data: EX_ALL_INT64_DB.
ALL_INT64 = 0x1C00
NAME_LENGTH = 33
# libnetcdf would choose chunks of many megabytes for a large mesh, which need a larger cap.
CHUNK_ROWS = 1 << 15


@dataclass
class Grid:
    """A rectangle of quadrilaterals whose nodes and cells are shuffled."""

    x: Array
    y: Array
    # The id of the node at each row and column.
    ids: Array
    quadrilaterals: Array

    @staticmethod
    def shuffled(rows: int, columns: int, random: np.random.Generator) -> "Grid":
        ids = random.permutation((rows + 1) * (columns + 1)).astype("i4").reshape(rows + 1, columns + 1) + 1
        y, x = np.divmod(np.argsort(ids, axis=None), columns + 1)
        corners = np.stack([ids[:-1, :-1], ids[:-1, 1:], ids[1:, 1:], ids[1:, :-1]], axis=-1).reshape(-1, 4)
        return Grid(x / columns, y / columns, ids, corners[random.permutation(len(corners))])


def halves(quadrilaterals: Array, random: np.random.Generator) -> Array:
    triangles = np.concatenate([quadrilaterals[:, [0, 1, 2]], quadrilaterals[:, [0, 2, 3]]])
    return triangles[random.permutation(len(triangles))]


class Writer:
    def __init__(self, file: netCDF4.Dataset, flavour: Flavour, steps: int) -> None:
        self.file, self.flavour, self.steps = file, flavour, steps
        self.random = np.random.default_rng(1)
        file.set_fill_off()
        file.setncatts({"api_version": np.float32(6.02), "version": np.float32(6.02), "title": "sample",
                        "floating_point_word_size": np.int32(flavour.reals[1]),
                        "file_size": np.int32(not flavour.joined),
                        "int64_status": np.int32(ALL_INT64 if flavour.ids == "i8" else 0)})
        for name, size in (("len_string", NAME_LENGTH), ("len_name", NAME_LENGTH), ("len_line", 81),
                           ("four", 4), ("time_step", None), ("num_dim", 2)):
            file.createDimension(name, size)

    def declare(self, name: str, kind: str, dimensions: str, shape: tuple[int, ...]) -> Any:
        for dimension, size in zip(dimensions.split(), shape):
            if dimension not in self.file.dimensions:
                self.file.createDimension(dimension, size)
        if not self.flavour.deflated:
            return self.file.createVariable(name, kind, dimensions.split())
        chunk = [1 if dimension == "time_step" else min(len(self.file.dimensions[dimension]), CHUNK_ROWS)
                 for dimension in dimensions.split()]
        return self.file.createVariable(name, kind, dimensions.split(), zlib=True, complevel=1,
                                        chunksizes=chunk)

    def put(self, name: str, kind: str, dimensions: str, values: Array, **attributes: str) -> None:
        variable = self.declare(name, kind, dimensions, np.shape(values))
        for key, text in attributes.items():
            variable.setncattr(key, text)
        variable[:] = values

    def put_ids(self, name: str, dimensions: str, values: Array, **attributes: str) -> None:
        self.put(name, self.flavour.ids, dimensions, values, **attributes)

    def put_noise(self, name: str, dimensions: str) -> None:
        """Random reals, so that no row can pass for another."""
        shape = [self.steps if dimension == "time_step" else len(self.file.dimensions[dimension])
                 for dimension in dimensions.split()]
        self.put(name, self.flavour.reals, dimensions, self.random.random(shape))

    def put_names(self, name: str, dimension: str, *names: str) -> None:
        letters = np.array(names, f"S{NAME_LENGTH}").view("S1").reshape(len(names), -1)
        self.put(name, "S1", f"{dimension} len_name", letters)

    def put_listing(self, prefix: str, dimension: str, count: int) -> None:
        """The ids and the status of all blocks or sets of one kind."""
        self.put(f"{prefix}_status", "i4", dimension, np.ones(count))
        self.declare(f"{prefix}_prop1", self.flavour.ids, dimension, (count,)).setncattr("name", "ID")
        self.file[f"{prefix}_prop1"][:] = 10 * np.arange(count, 0, -1)

    def put_mesh(self, grid: Grid, blocks: list[tuple[str, Array]]) -> None:
        self.file.createDimension("num_elem", sum(len(rows) for _, rows in blocks))
        self.put("time_whole", self.flavour.reals, "time_step", np.arange(self.steps))
        self.put_listing("eb", "num_el_blk", len(blocks))
        self.put_names("coor_names", "num_dim", "x", "y")
        self.put_names("name_nod_var", "num_nod_var", "heat")
        if self.flavour.joined:
            self.put("coord", self.flavour.reals, "num_dim num_nodes", [grid.x, grid.y])
        else:
            self.put("coordx", self.flavour.reals, "num_nodes", grid.x)
            self.put("coordy", self.flavour.reals, "num_nodes", grid.y)
        for number, (kind, rows) in enumerate(blocks, 1):
            self.put_ids(f"connect{number}", f"num_el_in_blk{number} num_nod_per_el{number}", rows,
                         elem_type=kind)

    def put_labels(self, entity: str, dimension: str) -> None:
        count = len(self.file.dimensions[dimension])
        first = 1 << 40 if self.flavour.ids == "i8" else 1000
        self.put_ids(f"{entity}_num_map", dimension, first + 3 * self.random.permutation(count))
        self.put_ids(f"{entity[0]}m_prop1", f"num_{entity}_maps", [1])
        self.put_ids(f"{entity}_map1", dimension, self.random.permutation(count))

    def put_set(self, kind: str, listing: str, member: str, dimension: str, ids: Array) -> None:
        self.put_listing(kind, listing, 1)
        self.put_ids(f"{member}_{kind}1", dimension, ids)
        self.put_noise(f"dist_fact_{kind}1", dimension)


def write_sample(path: Path, flavour: Flavour) -> None:
    """Three blocks, one of them on the boundary, with an edge block and each kind of set, map and result."""
    with netCDF4.Dataset(path, "w", format=flavour.netcdf) as file:
        writer = Writer(file, flavour, steps=3)
        random = writer.random
        grid = Grid.shuffled(9, 31, random)
        top, bottom = (np.column_stack([row[:-1], row[1:]]) for row in (grid.ids[-1], grid.ids[0]))
        writer.put_mesh(grid, [("QUAD4", grid.quadrilaterals[:150]), ("BAR2", bottom),
                               ("TRI3", halves(grid.quadrilaterals[150:], random))])
        element_count = len(file.dimensions["num_elem"])
        if flavour.order_map:
            writer.put_ids("elem_map", "num_elem", random.permutation(element_count) + 1)
        writer.put_labels("node", "num_nodes")
        writer.put_labels("elem", "num_elem")
        writer.put_names("nattrib_name", "num_att_in_nblk", "mass", "charge")
        writer.put_noise("nattrb", "num_nodes num_att_in_nblk")
        writer.put_names("attrib_name2", "num_att_in_blk2", "area", "inertia", "twist")
        writer.put_noise("attrib2", "num_el_in_blk2 num_att_in_blk2")

        file.createDimension("num_edge", len(top))
        writer.put_listing("ed", "num_ed_blk", 1)
        writer.put_ids("ebconn1", "num_ed_in_blk1 num_nod_per_ed1", top, elem_type="EDGE2")
        writer.put_set("ns", "num_node_sets", "node", "num_nod_ns1", grid.ids[:, 0])
        writer.put_set("els", "num_elem_sets", "elem", "num_ele_els1",
                       random.permutation(element_count)[:40] + 1)
        writer.put_listing("ss", "num_side_sets", 1)
        writer.put_ids("elem_ss1", "num_side_ss1", random.integers(1, 151, 20))
        writer.put_ids("side_ss1", "num_side_ss1", random.integers(1, 5, 20))
        file.createDimension("num_df_ss1", 40)
        writer.put_noise("dist_fact_ss1", "num_df_ss1")

        if flavour.joined:
            writer.put_noise("vals_nod_var", "time_step num_nod_var num_nodes")
        else:
            writer.put_noise("vals_nod_var1", "time_step num_nodes")
        for kind in ("glo", "elem", "nset", "sset"):
            writer.put_names(f"name_{kind}_var", f"num_{kind}_var", f"{kind}_result")
        writer.put("elem_var_tab", "i4", "num_el_blk num_elem_var", [[1], [0], [1]])
        for name, rows in (("glo_var", "num_glo_var"), ("elem_var1eb1", "num_el_in_blk1"),
                           ("elem_var1eb3", "num_el_in_blk3"), ("nset_var1ns1", "num_nod_ns1"),
                           ("sset_var1ss1", "num_side_ss1")):
            writer.put_noise(f"vals_{name}", f"time_step {rows}")


def write_lines(file: TextIO, pattern: str, *columns: Array) -> None:
    """Each line begins with its number."""
    batch = 100_000
    for start in range(0, len(columns[0]), batch):
        rows = zip(*(column[start:start + batch].tolist() for column in columns))
        file.writelines(pattern % (number, *row) for number, row in enumerate(rows, start + 1))


def write_large(path: Path, flavour: Flavour, elements: int, steps: int) -> None:
    """A square of shuffled triangles with one nodal result. A .msh path gets the same as Gmsh's text."""
    random = np.random.default_rng(1)
    side = int(np.ceil(np.sqrt(elements / 2)))
    grid = Grid.shuffled(side, side, random)
    triangles = halves(grid.quadrilaterals, random)
    results = (grid.x + step * grid.y for step in range(steps))
    if path.suffix == ".msh":
        with path.open("w") as text:
            text.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(grid.x)}\n")
            write_lines(text, "%d %.17g %.17g 0\n", grid.x, grid.y)
            text.write(f"$EndNodes\n$Elements\n{len(triangles)}\n")
            write_lines(text, "%d 2 2 10 10 %d %d %d\n", *triangles.T)
            text.write("$EndElements\n")
            for step, values in enumerate(results):
                text.write(f'$NodeData\n1\n"heat"\n1\n{step}\n3\n{step}\n1\n{len(values)}\n')
                write_lines(text, "%d %.17g\n", values)
                text.write("$EndNodeData\n")
        return
    with netCDF4.Dataset(path, "w", format=flavour.netcdf) as file:
        # The steps come last, since libnetcdf moves all of them whenever a variable is declared.
        writer = Writer(file, flavour, steps=0)
        writer.put_mesh(grid, [("TRI3", triangles)])
        if flavour.joined:
            heat = writer.declare("vals_nod_var", flavour.reals, "time_step num_nod_var num_nodes", ())
        else:
            heat = writer.declare("vals_nod_var1", flavour.reals, "time_step num_nodes", ())
        for step, values in enumerate(results):
            file["time_whole"][step] = step
            heat[step] = values

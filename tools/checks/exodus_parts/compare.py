"""Proves that one Exodus II file is another one renumbered, through libnetcdf.

The keys only propose which node and which element went where. They must be permutations, and every variable
of the input, moved and renumbered by them, must have the bytes of the output's.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from command import Keys

Array = Any
ORDER_MAP = "elem_map"
NODE_IDS = re.compile(r"(connect|ebconn|fbconn|node_ns)\d+|node_map[ibe]|n_comm_nids")
ELEMENT_IDS = re.compile(r"(elem_ss|elem_els)\d+|elem_map[ib]|e_comm_eids")
# A block of polygons or polyhedra has its rows end to end in these, and their lengths in ebepecnt.
RAGGED_ROWS = re.compile(r"(?:connect|facconn)(\d+)")


class Wrong(Exception):
    """What refront wrote or reported is not right."""


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise Wrong(fault)


def open_raw(path: Path, mode: str = "r") -> netCDF4.Dataset:
    """Values come as they are stored, with no masks and no decoding."""
    file = netCDF4.Dataset(path, mode)
    file.set_auto_maskandscale(False)
    file.set_auto_chartostring(False)
    return file


def sizes(file: netCDF4.Dataset) -> dict[str, int]:
    return {name: len(dimension) for name, dimension in file.dimensions.items()}


def holds_mesh(path: Path) -> bool:
    with open_raw(path) as file:
        size = sizes(file)
        return bool(size.get("num_nodes") and size.get("num_elem")
                    and any(RAGGED_ROWS.fullmatch(name) for name in file.variables))


def is_part(path: Path) -> bool:
    """Whether Nemesis maps join the file to other parts of a mesh."""
    with open_raw(path) as file:
        return sizes(file).get("num_processors", 1) > 1


def attributes(owner: Any) -> list[tuple[str, str, bytes]]:
    values = {name: np.asarray(owner.getncattr(name, encoding="latin-1")) for name in owner.ncattrs()}
    return sorted((name, value.dtype.str, value.tobytes()) for name, value in values.items())


def is_permutation(ids: Array, count: int) -> bool:
    return bool(np.array_equal(np.sort(ids), np.arange(1, count + 1)))


@dataclass
class Renumbering:
    """What the keys ask of the variables of one input."""

    # For each dimension whose rows move, the old index of each new row.
    old_rows: dict[str, Array]
    # The new id of each old one. Both have a place for 0, which stays 0.
    new_node: Array
    new_element: Array

    @staticmethod
    def of(before: netCDF4.Dataset, keys: Keys) -> "Renumbering":
        size = sizes(before)
        require(is_permutation(keys.nodes, size["num_nodes"]), "the node key is no permutation")
        require(is_permutation(keys.elements, size["num_elem"]), "the element key is no permutation")
        old_rows = {"num_nodes": np.array(keys.nodes) - 1}
        # The element key is in the solver's order. Each block's rows take that order among themselves.
        order, by_position, start = np.array(keys.elements) - 1, [], 0
        for block in range(1, size["num_el_blk"] + 1):
            end = start + size.get(f"num_el_in_blk{block}", 0)
            by_position.append(order[(start <= order) & (order < end)])
            old_rows[f"num_el_in_blk{block}"] = by_position[-1] - start
            start = end
        old_rows["num_elem"] = np.concatenate(by_position)
        return Renumbering(old_rows, np.argsort([0, *keys.nodes]), np.argsort([-1, *old_rows["num_elem"]]))

    def expected(self, before: netCDF4.Dataset, name: str) -> Array:
        variable = before[name]
        values = np.asarray(variable[...])
        ragged = RAGGED_ROWS.fullmatch(name)
        if ragged and values.ndim == 1:
            rows = np.split(values, np.cumsum(before[f"ebepecnt{ragged[1]}"][:])[:-1])
            values = np.concatenate([rows[old] for old in self.old_rows[f"num_el_in_blk{ragged[1]}"]])
        for axis, dimension in enumerate(variable.dimensions):
            if dimension in self.old_rows:
                values = np.take(values, self.old_rows[dimension], axis)
        if "bex_elem_degrees" in variable.ncattrs():
            # The second half of the row of a Bezier element lists extraction vectors.
            nodes, vectors = np.hsplit(values, 2)
            return np.hstack([self.new_node[nodes], vectors]).astype(values.dtype)
        if NODE_IDS.fullmatch(name):
            return self.new_node[values].astype(values.dtype)
        if ELEMENT_IDS.fullmatch(name):
            return self.new_element[values].astype(values.dtype)
        return values


def has_labels_for_order(file: netCDF4.Dataset) -> bool:
    """Some programs keep the elements' labels in the order map. Those must move with their rows."""
    return ORDER_MAP in file.variables and not is_permutation(file[ORDER_MAP][:], sizes(file)["num_elem"])


def compare_headers(before: netCDF4.Dataset, after: netCDF4.Dataset) -> None:
    require(before.data_model == after.data_model, f"{before.data_model} became {after.data_model}")
    require(sizes(before) == sizes(after), "the dimensions differ")
    for name, dimension in before.dimensions.items():
        require(dimension.isunlimited() == after.dimensions[name].isunlimited(), f"{name} changed its kind")
    require(attributes(before) == attributes(after), "the global attributes differ")
    require(set(before.groups) == set(after.groups), "the groups differ")
    odd = (set(before.variables) - set(after.variables)
           | set(after.variables) - set(before.variables) - {ORDER_MAP})
    require(not odd, f"variables are missing or added: {sorted(odd)}")
    for name, old in before.variables.items():
        new = after[name]
        require((old.dimensions, old.dtype) == (new.dimensions, new.dtype), f"{name} changed shape or type")
        require(attributes(old) == attributes(new), f"the attributes of {name} differ")


def compare(before_path: Path, after_path: Path, keys: Keys) -> None:
    """Raises Wrong unless the second file is the first one renumbered."""
    with open_raw(before_path) as before, open_raw(after_path) as after:
        compare_headers(before, after)
        renumbering = Renumbering.of(before, keys)
        labelled = has_labels_for_order(before)
        for name in before.variables:
            if name != ORDER_MAP or labelled:
                values = np.asarray(after[name][...])
                require(renumbering.expected(before, name).tobytes() == values.tobytes(), f"{name} differs")
        if not labelled:
            # A file without the map is taken by position.
            by_position = np.arange(1, len(keys.elements) + 1)
            order = after[ORDER_MAP][:] if ORDER_MAP in after.variables else by_position
            require(np.array_equal(order, renumbering.new_element[keys.elements]),
                    "the order map does not list the elements of the key")

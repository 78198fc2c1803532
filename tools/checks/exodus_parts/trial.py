"""Renumbers one file, and judges the output and the report."""

import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np

from command import Keys, Refront, read_key

from .compare import ORDER_MAP, Wrong, compare, has_labels_for_order, open_raw, require

Front = tuple[int, float]


def replayed_fronts(path: Path) -> list[Front]:
    """Those of the cells alone and of all elements, in the order that the Exodus library reads."""
    done = subprocess.run([os.environ["REFRONT_EXODUS_REPLAY"], path], capture_output=True, text=True,
                          check=False)
    require(done.returncode == 0, f"the Exodus library fails: {done.stderr.strip()}")
    return [(int(largest), float(rms)) for largest, rms in map(str.split, done.stdout.splitlines())]


def are_equal(one: Front, other: Front) -> bool:
    return one[0] == other[0] and math.isclose(one[1], other[1], rel_tol=1e-9)


class Trial:
    def __init__(self, refront: Refront, source: Path, folder: Path, options: list[str]) -> None:
        """Runs `refront renumber`, or raises Failed."""
        self.refront, self.source, self.output = refront, source, folder / "renumbered.e"
        nodes, elements = folder / "nodes.key", folder / "elements.key"
        self.key_options = ["--node-key", str(nodes), "--element-key", str(elements)]
        report = json.loads(refront.run("renumber", source, "-o", self.output, "--json", *self.key_options,
                                        *options))
        self.front = (report["after"]["front_max"], report["after"]["front_rms"])
        self.keys = Keys(read_key(nodes), read_key(elements))

    def check_mesh(self) -> None:
        compare(self.source, self.output, self.keys)

    def check_front(self) -> None:
        with open_raw(self.source) as source:
            if has_labels_for_order(source):
                return
        of_cells, of_all = replayed_fronts(self.output)
        for what, front in (("cells", of_cells), ("elements", of_all)):
            require(are_equal(front, self.front), f"the order map gives the {what} a front of {front}, "
                                                  f"but the report has {self.front}")

    def check_verify(self) -> None:
        self.refront.run("verify", self.source, self.output)
        self.refront.run("verify", self.source, self.output, *self.key_options)

    def check_tampering(self) -> None:
        """Swaps two values of each variable in turn. The comparison must notice, and so must `verify`."""
        intact = self.output.with_name("intact.e")
        shutil.copy(self.output, intact)
        with open_raw(intact) as file:
            arrays = {name: variable[...] for name, variable in file.variables.items()}
        missed = []
        for name, values in arrays.items():
            flat = values.reshape(-1)
            unlike = np.flatnonzero(flat != flat[-1])
            if not len(unlike):
                continue
            flat[[unlike[0], -1]] = flat[[-1, unlike[0]]]
            with open_raw(self.output, "a") as file:
                file[name][...] = values
            try:
                self.check_mesh()
                missed.append(f"this check passes a changed {name}")
            except Wrong:
                pass
            # Any order is the same mesh.
            if name != ORDER_MAP and not self.refront.attempt("verify", self.source, self.output).returncode:
                missed.append(f"verify passes a changed {name}")
            shutil.copy(intact, self.output)
        require(not missed, "; ".join(missed))

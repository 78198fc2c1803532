"""Builds the Python package's wheel for Windows, and uses it from conda-forge's Python under Wine."""

import shutil
from pathlib import Path

from benchmark import prepare
from benchmark.process import run
from command import ROOT

from .port import CACHE, Port, expect
from .windows import expected_output, on_drive_z

SOURCES = ("CMakeLists.txt", "README.md", "pyproject.toml", "setup.py", "python")
PYTHON_PACKAGES = ("python", "numpy", "scipy")
# It orders a shuffled grid of 60 x 60 nodes as a matrix, and renumbers a file.
CALLER = """
import sys
import numpy as np
import refront
from scipy import sparse

line = sparse.diags([1, 1, 1], [-1, 0, 1], (60, 60))
shuffle = np.arange(3600) * 1531 % 3600
matrix = sparse.kron(line, line).tocsr()[shuffle][:, shuffle]
order = refront.order(matrix, minimize="bandwidth")
assert sorted(order) == list(range(3600))
rows, columns = matrix[order][:, order].nonzero()
print(abs(rows - columns).max())
refront.renumber(sys.argv[1], sys.argv[2])
"""


def windows_python() -> Path:
    home = CACHE / "windows-python"
    if not (home / "complete").exists():
        shutil.rmtree(home, ignore_errors=True)
        expect(prepare.set_up("unpack_for_windows", home, *PYTHON_PACKAGES), "could not fetch Python")
        # Packages for any system, such as pip, have gone into a folder that would hide Python's own "Lib".
        shutil.rmtree(home / "lib", ignore_errors=True)
        (home / "complete").touch()
    return home


def wheel(port: Port) -> str:
    prepare.install(["python3-pip", "python3-setuptools", "python3-wheel"])
    source, site = port.work / "source", port.work / "site"
    source.mkdir()
    run(["cp", "-r", *(ROOT / name for name in SOURCES), source])
    pip = ["/usr/bin/python3", "-m", "pip", "--no-cache-dir"]
    run([*pip, "wheel", "--no-index", "--no-build-isolation", "--no-deps", "--wheel-dir", port.build, source],
        ["env", f"REFRONT_BUILD_DIR={port.build}"])
    path = next(port.build.glob("refront-*.whl"))
    run([*pip, "install", "--no-index", "--no-deps", "--platform", "win_amd64", "--target", site, path])
    home, mesh, output = windows_python(), port.grid("сетка.msh", 6), port.work / "橋.msh"
    (port.work / "caller.py").write_text(CALLER)
    band = int(run(["wine", home / "python.exe", *map(on_drive_z, (port.work / "caller.py", mesh, output))],
                   ["env", f"PYTHONPATH={on_drive_z(site)}", f"WINEPATH={on_drive_z(home / 'Library/bin')}"]))
    expect(band <= 2 * 60, f"the matrix keeps a bandwidth of {band}")
    expect(output.read_bytes() == expected_output(port, mesh), "a file gets other bytes")
    return f"{path.relative_to(ROOT)} orders a matrix to a bandwidth of {band}, and renumbers a file"

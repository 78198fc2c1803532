"""Builds the library and the command with CMake, and puts both into the Python package's wheel.

REFRONT_BUILD_DIR names a CMake build directory to use in place of a new one.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Command, Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
WORK = "build-python"


def project_version() -> str:
    return re.findall(r"project\(refront VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def build_with_cmake(target: str, product: str, destination: Path) -> None:
    directory = Path(os.environ.get("REFRONT_BUILD_DIR") or ROOT / WORK / "cmake")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    if shutil.which("cmake") is None:
        raise SystemExit("CMake is missing; docs/building.md lists what the build needs")
    if not (directory / "CMakeCache.txt").exists():
        subprocess.run(["cmake", "-S", ROOT, "-B", directory, "-DREFRONT_INSTALL=OFF"], check=True)
    subprocess.run(["cmake", "--build", directory, "--parallel", jobs, "--target", target], check=True)
    destination.mkdir(parents=True, exist_ok=True)
    shutil.copy(directory / product, destination / product)


class BuildLibrary(build_ext):
    def run(self) -> None:
        package = ROOT / "python" if self.inplace else Path(self.build_lib)
        build_with_cmake("refront_shared", "librefront.so", package / "refront")


class BuildCommand(Command):
    """The program itself goes on the path, since a Python launcher would count against its memory cap."""

    def initialize_options(self) -> None:
        self.build_dir = ""

    def finalize_options(self) -> None:
        self.build_dir = self.get_finalized_command("build").build_scripts

    def run(self) -> None:
        build_with_cmake("refront", "refront", Path(self.build_dir))

    def get_source_files(self) -> list[str]:
        return []


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """The library is loaded through ctypes, so only the platform matters."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=project_version(),
    scripts=["refront"],
    distclass=NativeDistribution,
    cmdclass={"build_ext": BuildLibrary, "build_scripts": BuildCommand, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": WORK}},
)

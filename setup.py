"""Builds the library and the command with CMake, and puts both into the Python package's wheel.

REFRONT_BUILD_DIR names a CMake build directory to use in place of a new one. If it is that of the preset
`windows`, the wheel is for Windows.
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
BUILD_DIRECTORY = Path(os.environ.get("REFRONT_BUILD_DIR") or ROOT / "build-python/cmake")
# Configuring that preset puts the DLLs of the compressors there.
IS_FOR_WINDOWS = any(BUILD_DIRECTORY.glob("*.dll"))
WORK = "build-python/windows" if IS_FOR_WINDOWS else "build-python"


def project_version() -> str:
    return re.findall(r"project\(refront VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def build_with_cmake(target: str, products: str, destination: Path) -> None:
    """Copies the files that match the pattern `products`."""
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    if shutil.which("cmake") is None:
        raise SystemExit("CMake is missing; docs/building.md lists what the build needs")
    if not (BUILD_DIRECTORY / "CMakeCache.txt").exists():
        subprocess.run(["cmake", "-S", ROOT, "-B", BUILD_DIRECTORY, "-DREFRONT_INSTALL=OFF"], check=True)
    subprocess.run(["cmake", "--build", BUILD_DIRECTORY, "--parallel", jobs, "--target", target], check=True)
    built = list(BUILD_DIRECTORY.glob(products))
    if not built:
        raise SystemExit(f"The build in {BUILD_DIRECTORY} has made no {products}")
    destination.mkdir(parents=True, exist_ok=True)
    for product in built:
        shutil.copy(product, destination)


class BuildLibrary(build_ext):
    def run(self) -> None:
        package = ROOT / "python" if self.inplace else Path(self.build_lib)
        products = "*.dll" if IS_FOR_WINDOWS else "librefront.so"
        build_with_cmake("refront_shared", products, package / "refront")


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
    # On Windows the command comes in the zip, since its DLLs do not belong among others' scripts.
    scripts=[] if IS_FOR_WINDOWS else ["refront"],
    distclass=NativeDistribution,
    cmdclass={"build_ext": BuildLibrary, "build_scripts": BuildCommand, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": WORK},
             "bdist_wheel": {"plat_name": "win_amd64"} if IS_FOR_WINDOWS else {}},
)

"""Renumbers every Exodus II file under the folders. libnetcdf must find the same mesh in the output, with
each set and value in its place, and the order map, as the Exodus library reads it, must give the reported
front. Without folders, it checks files of its own, shows that a changed output is noticed, and has meshio
and VTK read each shape that `convert` writes."""

import argparse
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from command import Failed, Refront, Refused, add_refront_option

from .compare import Wrong, holds_mesh, is_part, open_raw
from .conversions import Unreadable, check_shape, check_to_vtu, gmsh_types
from .samples import FLAVOURS, write_large, write_sample
from .trial import Trial

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


class Faults:
    def __init__(self) -> None:
        self.count = 0

    @contextmanager
    def noted(self, subject: object) -> Iterator[None]:
        try:
            yield
        except (Wrong, Failed, Unreadable) as fault:
            print(f"FAULT {subject}: {fault}", flush=True)
            self.count += 1

    def judge(self, trial: Trial) -> None:
        for check in (trial.check_mesh, trial.check_front, trial.check_verify):
            with self.noted(trial.source):
                check()


def is_exodus(path: Path) -> bool:
    with path.open("rb") as stream:
        if stream.read(4) not in SIGNATURES:
            return False
    try:
        with open_raw(path) as file:
            return "floating_point_word_size" in {name.replace(" ", "_") for name in file.ncattrs()}
    except OSError:
        return False


def exodus_files(places: list[Path]) -> list[Path]:
    paths = (path for place in places for path in (place, *sorted(place.rglob("*"))))
    return [path for path in paths if path.is_file() and is_exodus(path)]


def cause_of(refusal: Refused, path: Path) -> str:
    return re.sub(r"\d+", "N", str(refusal).replace(str(path), "FILE"))


def check_files(arguments: argparse.Namespace, folder: Path, faults: Faults) -> None:
    found: Counter[str] = Counter()
    taken: Counter[str] = Counter()
    refusals = defaultdict(list)
    for path in exodus_files(arguments.folders):
        kind = "no mesh" if not holds_mesh(path) else "a part of a mesh" if is_part(path) else "a whole mesh"
        found[kind] += 1
        with faults.noted(path):
            try:
                trial = Trial(arguments.refront, path, folder, arguments.option)
            except Refused as refusal:
                refusals[f"{kind}: {cause_of(refusal, path)}"].append(path.name)
                continue
            taken[kind] += 1
            if kind != "no mesh":
                faults.judge(trial)
            if arguments.vtu:
                try:
                    check_to_vtu(arguments.refront, path, folder)
                except Unreadable:
                    refusals["VTK does not read it"].append(path.name)
                except Refused as refusal:
                    refusals[f"convert: {cause_of(refusal, path)}"].append(path.name)
    for kind, count in found.most_common():
        print(f"{count} files hold {kind}, and {taken[kind]} of them were taken.")
    for cause, names in sorted(refusals.items()):
        print(f"{len(names):5} {cause} ({', '.join(names[:3])})")
    if not taken:
        sys.exit("No file was taken.")


def check_samples(refront: Refront, folder: Path, faults: Faults) -> None:
    for name, flavour in FLAVOURS.items():
        path = folder / f"{name}.e"
        write_sample(path, flavour)
        with faults.noted(name):
            trial = Trial(refront, path, folder, ["--memory", "24M" if "netcdf4" in name else "8M"])
            faults.judge(trial)
            if name == "offset64":
                trial.check_tampering()
                check_to_vtu(refront, path, folder)
    shapes = gmsh_types()
    for name, element_type in shapes.items():
        with faults.noted(name):
            check_shape(refront, element_type, folder)
    print(f"Renumbered {len(FLAVOURS)} kinds of file, and converted {len(shapes)} shapes.")


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/checks/exodus", description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER", help="or single files")
    add_refront_option(parser)
    parser.add_argument("--option", action="append", default=[], metavar="WORD",
                        help="a word for `refront renumber`, as in --option=--memory=8M; may be repeated")
    parser.add_argument("--vtu", action="store_true",
                        help="also convert each file to .vtu, and compare that with what VTK reads")
    large = parser.add_argument_group("a large mesh to measure with, in place of any check")
    large.add_argument("--write", type=Path, metavar="FILE", help="as Gmsh's text if it ends in .msh")
    large.add_argument("--elements", type=float, default=1e7, help="default: 1e7")
    large.add_argument("--steps", type=int, default=3, help="default: 3")
    large.add_argument("--flavour", choices=FLAVOURS, default="offset64", help="default: offset64")
    arguments = parser.parse_args()
    if arguments.write:
        write_large(arguments.write, FLAVOURS[arguments.flavour], arguments.elements, arguments.steps)
        return 0

    faults = Faults()
    with TemporaryDirectory() as folder:
        if arguments.folders:
            check_files(arguments, Path(folder), faults)
        else:
            check_samples(arguments.refront, Path(folder), faults)
    print(f"{faults.count} faults.")
    return 1 if faults.count else 0


sys.exit(main())

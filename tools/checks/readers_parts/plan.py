"""Which renumberings are tried."""

from pathlib import Path
from typing import Iterator

from .meshes import (CELL_FIELD, KINDS, MEDIT, MEDIT_KINDS, MESHB, MSH22, MSH22_BINARY, MSH41, MSH41_BINARY,
                     NODE_FIELD, VTK, VTK_CELLS_FIRST, VTU, Recipe)
from .trial import Trial
from .view import REGION, Likeness

# From, to, and the name for --output-format.
CONVERSIONS = (
    (MSH41, MSH22, "gmsh22"), (MSH41_BINARY, MSH22_BINARY, "gmsh22"), (MSH22, MSH41, "gmsh41"),
    (MSH22_BINARY, MSH41_BINARY, "gmsh41"), (VTK, MSH41, "gmsh41"), (MEDIT, MSH41, "gmsh41"),
    (VTU, MSH22, "gmsh22"), (MSH41, VTK_CELLS_FIRST, "vtk"), (MSH22, VTK, "vtk"), (VTU, VTK, "vtk"),
    (MSH41, VTU, "vtu"), (VTK, VTU, "vtu"), (MSH41, MEDIT, "medit"), (MSH41, MESHB, "meshb"),
    (MESHB, MEDIT, "medit"),
)
# Gmsh writes 14 digits in a Medit file, and 16 in other text.
CONVERTED_DIGITS = 8


def carried(source: str, target: str) -> Likeness:
    """What a conversion must keep."""
    if source.endswith(".msh") and target.endswith(".msh"):
        # Version 2.2 does not say which entity a node lies on.
        return Likeness(lambda name: name != "gmsh:dim_tags", CONVERTED_DIGITS)
    names = (REGION,) if source in MEDIT_KINDS or target in MEDIT_KINDS else (REGION, NODE_FIELD, CELL_FIELD)
    return Likeness(names.__contains__, CONVERTED_DIGITS, groups_and_links=False)


def trials_of_made(recipe: Recipe, folder: Path) -> Iterator[Trial]:
    """`folder` holds a file of each kind."""
    def splits_cells(kind: str) -> bool:
        """Medit has a section for each shape."""
        return kind in MEDIT_KINDS and recipe.is_mixed()

    for kind in filter(recipe.has, KINDS):
        yield Trial(KINDS[kind], folder / kind, folder / f"renumbered-{kind}", folder / kind,
                    may_warn=splits_cells(kind))
    for kind in (MSH41, MSH41_BINARY):
        # meshio demands that binary data be in the order of both the tags and the positions.
        beyond = "meshio" if recipe.fields and kind == MSH41_BINARY else ""
        yield Trial(f"{KINDS[kind]}, `--blocks entity`", folder / kind, folder / f"by-entity-{kind}",
                    folder / kind, ("--blocks", "entity"), may_warn=True, beyond=beyond)
    for source, target, name in CONVERSIONS:
        # Only Gmsh's own files have the links, and Gmsh turns linked edges as it reads.
        if recipe.periodic and not source.endswith(".msh"):
            continue
        if recipe.has(source) and recipe.has(target):
            yield Trial(f"{KINDS[source]} to `{name}`", folder / source,
                        folder / f"{source.replace('.', '-')}-to-{target}", folder / target,
                        ("--output-format", name), carried(source, target), splits_cells(target))


def trials_of_real(corpus: Path, work: Path) -> Iterator[Trial]:
    """Every file under `corpus`, each written to a folder of its own, since some have companions."""
    for path in sorted(path for path in corpus.rglob("*") if path.is_file()):
        name = path.relative_to(corpus)
        yield Trial(str(name), path, work / name / path.name, path, may_warn=True)

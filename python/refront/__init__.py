"""Orders sparse matrices and finite element meshes for frontal, skyline and band solvers, under a memory cap.

Each function takes the options of `refront renumber` as keywords, with underscores for dashes.
"""

from ._errors import BadInput, Error, IOFault, OutOfMemory, RefrontWarning
from ._files import renumber, stats
from ._library import version as _version
from ._matrix import order
from ._mesh import MeshOrder, PrefrontStep, order_mesh

__version__ = _version()
__all__ = ["BadInput", "Error", "IOFault", "MeshOrder", "OutOfMemory", "PrefrontStep", "RefrontWarning",
           "order", "order_mesh", "renumber", "stats"]

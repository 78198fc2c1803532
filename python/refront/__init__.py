"""Orders sparse matrices and finite element meshes for frontal, skyline and band solvers, under a memory cap.

Each function takes the options of its command as keywords, with underscores for dashes.
"""

from ._errors import BadInput, Differs, Error, IOFault, OutOfMemory, RefrontWarning
from ._files import apply, renumber, stats, verify
from ._library import version as _version
from ._matrix import order
from ._mesh import MeshOrder, order_mesh
from ._prefront import PrefrontStep

__version__ = _version()
__all__ = ["BadInput", "Differs", "Error", "IOFault", "MeshOrder", "OutOfMemory", "PrefrontStep",
           "RefrontWarning", "apply", "order", "order_mesh", "renumber", "stats", "verify"]

"""Renumbers a mesh with meshio and SciPy's RCM. Usage: scipy_peer.py IN.msh OUT.msh text|binary

It writes .msh 2.2 with only the points and the cells, which is less than refront carries over. meshio holds
each shape of element apart, so a mesh of several shapes gets good node numbers but a poor front.
"""

import sys

import meshio
import numpy
from scipy.sparse import coo_matrix, csgraph


def node_order(blocks: list[numpy.ndarray], nodes: int) -> numpy.ndarray:
    """The old index of each node, in the new order."""
    graph = None
    for block in blocks:
        owners = numpy.arange(len(block), dtype=numpy.int32).repeat(block.shape[1])
        marks = numpy.ones(block.size, dtype=bool)
        uses = coo_matrix((marks, (block.ravel(), owners)), shape=(nodes, len(block))).tocsr()
        joined = uses @ uses.T
        graph = joined if graph is None else graph + joined
    return csgraph.reverse_cuthill_mckee(graph, symmetric_mode=True)


def main(source: str, target: str, encoding: str) -> None:
    mesh = meshio.gmsh.read(source)
    blocks = mesh.cells_dict
    old_of_new = node_order(list(blocks.values()), len(mesh.points))
    new_of_old = numpy.empty_like(old_of_new)
    new_of_old[old_of_new] = numpy.arange(len(old_of_new))
    cells = []
    for shape, block in blocks.items():
        renamed = new_of_old[block]
        cells.append((shape, renamed[renamed.min(axis=1).argsort(kind="stable")]))
    result = meshio.Mesh(mesh.points[old_of_new], cells)
    meshio.gmsh.write(target, result, fmt_version="2.2", binary=encoding == "binary")


if __name__ == "__main__":
    main(*sys.argv[1:])

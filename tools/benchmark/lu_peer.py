"""Counts the entries of SuperLU's factors. Usage: lu_peer.py A.mtx COLUMN_KEY ROW_KEY SYMMETRIC_KEY"""

import json
import sys
from typing import Any

import numpy
import scipy.io
from scipy.sparse.linalg import splu


def entries(matrix: Any, ordering: str = "NATURAL") -> int:
    factors = splu(matrix.tocsc(), permc_spec=ordering)
    return int(factors.L.nnz + factors.U.nnz)


def main(path: str, *key_paths: str) -> None:
    matrix = scipy.io.mmread(path).tocsc() * 1.0
    columns, rows, both = (numpy.loadtxt(key, dtype=int, ndmin=1) - 1 for key in key_paths)
    try:
        counts = {"colamd": entries(matrix, "COLAMD")}
    except RuntimeError as error:
        print(json.dumps({"left_out": str(error).strip()}))
        return
    counts |= {"columns": entries(matrix[:, columns]), "both_keys": entries(matrix[rows][:, columns]),
               "symmetric": entries(matrix[both][:, both])}
    print(json.dumps(counts))


if __name__ == "__main__":
    main(*sys.argv[1:])

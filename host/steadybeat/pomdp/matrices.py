"""Matrices that are dense in a small problem and sparse in a large one.

Both kinds have `@`, `.T` and row indexing. What differs between them is here. SciPy is imported
only once a sparse matrix is wanted, since loading a small policy must stay quick.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from steadybeat.arrays import Floats, Ints

# A NumPy array or a scipy.sparse.csr_array.
Matrix: TypeAlias = Any

_MOST_MADE_DENSE = 8_000_000


def is_sparse(matrix: Matrix) -> bool:
    return hasattr(matrix, "toarray")


def dense(matrix: Matrix) -> Floats:
    return np.asarray(matrix.toarray() if is_sparse(matrix) else matrix)


def sparse(matrix: Matrix) -> Matrix:
    from scipy.sparse import csr_array

    return csr_array(matrix)


def is_crowded(rows: Matrix) -> bool:
    """Whether dense arithmetic is the faster, which it is by far per entry."""
    return not is_sparse(rows) or 8 * rows.nnz > rows.shape[0] * rows.shape[1]


def fastest(rows: Matrix) -> Matrix:
    """The same rows, made dense if they are crowded and that takes little memory."""
    return dense(rows) if is_crowded(rows) and math.prod(rows.shape) <= _MOST_MADE_DENSE else rows


def stacked(blocks: Sequence[Matrix]) -> Matrix:
    if not is_sparse(blocks[0]):
        return np.concatenate(blocks)
    from scipy.sparse import vstack

    return vstack(blocks, format="csr")


def equal(a: Matrix, b: Matrix) -> bool:
    return a is b or bool((a != b).sum() == 0)


def row_sums(matrix: Matrix) -> Floats:
    return np.asarray(matrix @ np.ones(matrix.shape[1]))


def scaled_rows(matrix: Matrix, factors: Floats) -> Matrix:
    return sparse(matrix * factors[:, None]) if is_sparse(matrix) else matrix * factors[:, None]


def split(weights: Matrix, likelihood: Floats) -> tuple[Matrix, Ints, Ints]:
    """Each row times each column of `likelihood`, leaving out the products that are all zero.

    Also gives the row and the column that each product came from.
    """
    columns = likelihood.shape[1]
    if not is_sparse(weights):
        row, column = np.nonzero(weights @ likelihood)
        return weights[row] * likelihood.T[column], row, column
    from scipy.sparse import csr_array

    entries = weights.tocoo()
    products = entries.data[:, None] * likelihood[entries.col]
    entry, column = np.nonzero(products)
    pairs, place = np.unique(
        entries.row[entry].astype(np.int64) * columns + column, return_inverse=True
    )
    shape = (len(pairs), weights.shape[1])
    parts = csr_array((products[entry, column], (place, entries.col[entry])), shape)
    return parts, pairs // columns, pairs % columns

"""Hankel matrices, their singular vectors, and the way back to a signal."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from steadybeat.arrays import Floats


def hankel(signals: Floats, rows: int) -> Floats:
    """A matrix for each signal along the last axis: entry [i, j] is sample i + j."""
    return np.ascontiguousarray(sliding_window_view(signals, signals.shape[-1] - rows + 1, axis=-1))


def left_singular(matrices: Floats) -> tuple[Floats, Floats]:
    """Singular values, largest first, and the left singular vectors as rows in the same order.

    The right vectors are never needed, so this solves the smaller problem of H times H transposed.
    """
    squares, vectors = np.linalg.eigh(matrices @ matrices.swapaxes(-1, -2))
    return np.sqrt(squares.clip(min=0))[..., ::-1], vectors.swapaxes(-1, -2)[..., ::-1, :]


def diagonal_average(matrices: Floats) -> Floats:
    """The signals whose Hankel matrices are nearest to these."""
    rows, columns = matrices.shape[-2:]
    sums = np.zeros((*matrices.shape[:-2], rows + columns - 1))
    for row in range(rows):
        sums[..., row : row + columns] += matrices[..., row, :]
    return sums / np.convolve(np.ones(rows), np.ones(columns))

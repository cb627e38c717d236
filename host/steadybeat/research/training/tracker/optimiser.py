"""SOAP (Vyas et al. 2024, arXiv:2409.11321): Adam along the principal axes of the gradients.

The tracker's features are strongly correlated, which slows plain Adam.
"""

import numpy as np

from steadybeat.arrays import Floats

_MOMENTUM = 0.9
_VARIANCE_MEMORY = 0.98
_STEPS_BETWEEN_AXES = 10
_TINY = 1e-12


class Soap:
    """For one array, taken as a stack of matrices of this shape."""

    def __init__(self, rows: int, columns: int) -> None:
        self._shape = (-1, rows, columns)
        self._steps = 0
        zero: Floats = np.zeros(1)
        self._mean = self._variance = self._left_spread = self._right_spread = zero
        self._left, self._right = np.eye(rows)[None], np.eye(columns)[None]

    def direction(self, gradient: Floats) -> Floats:
        """What to subtract for a learning rate of one."""
        matrices = np.asarray(gradient, float).reshape(self._shape)
        self._left_spread = _blend(self._left_spread, matrices @ _turned(matrices))
        self._right_spread = _blend(self._right_spread, _turned(matrices) @ matrices)
        if self._steps % _STEPS_BETWEEN_AXES == 0:
            self._find_axes()
        self._steps += 1

        self._mean = _blend(self._mean, matrices, _MOMENTUM)
        self._variance = _blend(self._variance, self._along_axes(matrices) ** 2)
        mean = self._along_axes(self._mean) / (1 - _MOMENTUM**self._steps)
        variance = self._variance / (1 - _VARIANCE_MEMORY**self._steps)
        step = self._left @ (mean / (np.sqrt(variance) + _TINY)) @ _turned(self._right)
        return np.asarray(step.reshape(np.shape(gradient)))

    def _along_axes(self, matrices: Floats) -> Floats:
        return np.asarray(_turned(self._left) @ matrices @ self._right)

    def _find_axes(self) -> None:
        left, right = np.linalg.eigh(self._left_spread)[1], np.linalg.eigh(self._right_spread)[1]
        if self._steps:  # each new axis inherits the variance of the old ones that it lies along
            self._variance = (
                (_turned(left) @ self._left) ** 2
                @ self._variance
                @ (_turned(self._right) @ right) ** 2
            )
        self._left, self._right = left, right


def _blend(mean: Floats, latest: Floats, memory: float = _VARIANCE_MEMORY) -> Floats:
    return memory * mean + (1 - memory) * latest


def _turned(matrices: Floats) -> Floats:
    return np.swapaxes(matrices, -1, -2)

"""Which exercise a frame belongs to (Eqs. 14 to 34)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from steadybeat.arrays import Floats, Ints

KLT_SIZE = 10
GAUSSIANS = (5, 6)  # for running and for the rest; the numbers that the paper arrived at


@dataclass(frozen=True, eq=False)
class ExerciseClassifier:
    """The Gaussians of both exercises stand in one list, those of running first."""

    klt: Floats  # [singular value, KLT_SIZE]
    weights: Floats
    means: Floats
    whiteners: Floats  # for each Gaussian, the triangular W whose W Wᵀ is the inverse covariance

    def exercise_of(self, motion_spectra: Floats) -> Ints:
        """0 for running and 1 for any other, at even prior odds."""
        whitened = (motion_spectra @ self.klt - self.means[:, None]) @ self.whiteners
        log_scales = np.log(self.weights) + np.linalg.slogdet(self.whiteners)[1]
        each = log_scales[:, None] - 0.5 * (whitened**2).sum(axis=2)
        running, other = (logsumexp(part, axis=0) for part in np.split(each, GAUSSIANS[:1]))
        return np.asarray(other > running, int)

"""Logistic regression with a ridge."""

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from steadybeat.arrays import Bools, Floats


def fit_logistic(
    design: Floats, right: Bools, share: Floats, ridge: float, offset: Floats | float = 0.0
) -> Floats:
    """The weights of each column. `share` weighs each row, and `offset` adds to its log-odds."""

    def loss(weights: Floats) -> tuple[float, Floats]:
        score = design @ weights + offset
        value = share @ (np.logaddexp(0, score) - score * right) + ridge * weights @ weights / 2
        return float(value), design.T @ (share * (expit(score) - right)) + ridge * weights

    return np.asarray(minimize(loss, np.zeros(design.shape[1]), jac=True, method="BFGS").x)

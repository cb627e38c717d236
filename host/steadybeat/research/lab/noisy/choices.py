"""The names of what can be chosen. The command line reads them without loading NumPy."""

from typing import Literal, NamedTuple

Input = Literal["features", "fft", "raw"]
Learner = Literal["random-forest", "extra-trees", "boosting"]
Balance = Literal["weights", "smote"]


class Recipe(NamedTuple):
    input: Input
    learner: Learner
    balance: Balance


SHIPPED = Recipe("features", "extra-trees", "smote")

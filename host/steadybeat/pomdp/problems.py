"""The first release's path to `steadybeat.load_problem`, kept for the programs that use it."""

from steadybeat.models.policy.problems import load_problem

__all__ = ["load_problem"]

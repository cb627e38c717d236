"""An open heart-rate monitor that stays right in motion, and says so when it cannot.

The names in `__all__` are the public interface. The modules behind them are private.
"""

import importlib
from typing import TYPE_CHECKING, Any

from steadybeat.errors import SteadybeatError, SteadybeatWarning

if TYPE_CHECKING:
    from steadybeat.device.protocol.payloads import Settings
    from steadybeat.device.simulator import Simulator, simulate
    from steadybeat.models.bundle import load_models
    from steadybeat.models.policy.problems import load_problem
    from steadybeat.pipeline.replay import replay
    from steadybeat.pomdp.solver import solve
    from steadybeat.recordings.reader import read
    from steadybeat.signals.readings import Reading, Readings
    from steadybeat.signals.recording import Recording, Series

__all__ = [
    "Reading",
    "Readings",
    "Recording",
    "Series",
    "Settings",
    "Simulator",
    "SteadybeatError",
    "SteadybeatWarning",
    "load_models",
    "load_problem",
    "read",
    "replay",
    "simulate",
    "solve",
]

# Loaded on first use, so that the command line starts without NumPy.
_HOMES = {
    "Reading": "signals.readings",
    "Readings": "signals.readings",
    "Recording": "signals.recording",
    "Series": "signals.recording",
    "Settings": "device.protocol.payloads",
    "Simulator": "device.simulator",
    "load_models": "models.bundle",
    "load_problem": "models.policy.problems",
    "read": "recordings.reader",
    "replay": "pipeline.replay",
    "simulate": "device.simulator",
    "solve": "pomdp.solver",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'steadybeat' has no attribute '{name}'")
    return getattr(importlib.import_module(f"steadybeat.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

"""The one error that Steadybeat raises for what a user can fix, and its warning."""

import importlib.util
import sys


class SteadybeatError(Exception):
    """Bad input or a missing part. The message names the cause, and says what to do."""


class SteadybeatWarning(UserWarning):
    """Something that the user should know, which does not stop the work."""


def require_extra(module: str, extra: str, purpose: str) -> None:
    """Refuse, naming the extra to install, unless `module` can be imported."""
    if importlib.util.find_spec(module) is None:
        raise SteadybeatError(
            f"{purpose} needs {module}, which comes with the '{extra}' extra. "
            f'Run: {_installer()} "steadybeat[{extra}]"'
        )


def _installer() -> str:
    """A command that installs into this very environment, whether or not it is activated."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    if importlib.util.find_spec("pip") is None:  # as in the environments that uv makes
        return f"uv pip install --python {python}"
    return f"{python} -m pip install"

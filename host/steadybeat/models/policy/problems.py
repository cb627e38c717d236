"""Finding a problem by its name or its file."""

from pathlib import Path

from steadybeat.errors import SteadybeatError
from steadybeat.files.shipped import MODELS
from steadybeat.models.policy import paper
from steadybeat.models.policy.device_file import read_device
from steadybeat.models.policy.policy_file import SHIPPED_POLICIES, load_policy
from steadybeat.pomdp.cassandra.reader import read_pomdp
from steadybeat.pomdp.model import Pomdp
from steadybeat.pomdp.settings import Settings

# A .pomdp file may be of any difficulty, and cannot say how long to work on it.
POMDP_FILE_SECONDS = 10.0


def load_problem(name_or_path: str | Path) -> tuple[Pomdp, Settings]:
    """The problem behind a shipped policy, or the one in a file, and how to solve it."""
    if isinstance(name_or_path, str) and name_or_path in paper.SYSTEMS:
        return paper.SYSTEMS[name_or_path](), paper.SETTINGS
    if name_or_path in SHIPPED_POLICIES:
        return read_device(MODELS / f"{name_or_path}.toml")
    path = Path(name_or_path)
    if not path.suffix and not path.exists():
        raise SteadybeatError(
            f"There is no model called {str(name_or_path)!r}. Use one of "
            f"{', '.join(SHIPPED_POLICIES)}, or name a .toml or .pomdp file."
        )
    if path.suffix.lower() == ".json":
        return load_policy(path).pomdp, Settings()
    if path.suffix.lower() == ".toml":
        return read_device(path)
    return read_pomdp(path), Settings(seconds=POMDP_FILE_SECONDS)

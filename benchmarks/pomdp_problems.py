"""The field's standard problems. Their licences differ from ours, so they do not ship here."""

import re

from steadybeat.research.datasets.archive import DatasetSource


def classic_problem(name: str) -> DatasetSource:
    """Where to get tiger.95, 4x3.95, hallway, hallway2 or TagAvoid."""
    url = (
        "https://github.com/cassandra/pomdp-solve (examples/pomdp-files)"
        if name.endswith(".95")
        else "https://github.com/AdaCompNUS/sarsop (examples/POMDP)"
    )
    return DatasetSource("pomdp", url, f"(?i:{re.escape(name)}\\.pomdp)")

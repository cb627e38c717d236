"""Imports point one way. Those inside functions count too."""

import ast
from pathlib import Path

import pytest

HOST = Path(__file__).parents[2] / "host"

# From the top down. A part of the package may import its own layer and those below it.
LAYERS = [
    "__main__",
    "cli",
    "views review",
    "live",
    "flashing evaluation",
    "export link simulator",
    "replaying lab",
    "training",
    "models synthetic",
    "activity pomdp filter_parameters tracker_model",
    "datasets samples scoring",
    "recordings readings",
    "output text_files",
    "_core arrays errors names progress shipped",
]
# The only homes of the libraries that come with an extra, and of what imports them for others.
HOMES = {
    "tensorflow": ("training", "lab.lstm.training", "lab.lstm.conversion"),
    "keras": ("training",),
    "steadybeat.research.training": ("training", "lab.lstm.training", "lab.lstm.conversion", "cli"),
    "sklearn": ("lab",),
    "typer": ("cli",),
}
DEPTHS = {part: depth for depth, layer in enumerate(LAYERS) for part in layer.split()}


def within(name, package):
    return f"{name}.".startswith(f"{package}.")


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            prefix = "." * node.level + (node.module or "")
            yield from (f"{prefix}.{alias.name}" for alias in node.names)


def faults(module, source):
    """`module` is a dotted name inside the package."""
    part = module.split(".")[0]
    for name in imported(source):
        if name.startswith("."):
            yield f"{module} has a relative import, {name}"
        for library, homes in HOMES.items():
            if within(name, library) and not any(within(module, home) for home in homes):
                yield f"{module} imports {library}, which belongs in {', '.join(homes)}"
        if name.startswith("steadybeat."):
            # The package's own __init__ offers what is below the command line.
            own_depth = DEPTHS["cli"] + 1 if part == "__init__" else DEPTHS[part]
            if DEPTHS.get(name.split(".")[1], -1) < own_depth:
                yield f"{module} imports {name}, which is above it"


def test_imports_point_one_way():
    package = HOST / "steadybeat"
    sources = {
        ".".join(path.relative_to(package).with_suffix("").parts): path.read_text()
        for path in package.rglob("*.py")
    }
    assert {name.split(".")[0] for name in sources} == {*DEPTHS, "__init__"} - {"_core"}
    assert [fault for each in sources.items() for fault in faults(*each)] == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("views.run_text", "from steadybeat.cli.terminal import tell"),
        ("__init__", "from steadybeat import cli"),
        ("recordings.reader", "def read():\n    import steadybeat.pipeline.replay"),
        ("recordings.reader", "from steadybeat import replay"),
        ("recordings.reader", "from ..cli import main"),
        ("replaying", "import tensorflow as tf"),
        ("lab.ssa", "from steadybeat.research.training.tensorflow import tf"),
        ("evaluation", "from sklearn import metrics"),
    ],
)
def test_an_import_the_wrong_way_is_found(module, source):
    assert list(faults(module, source))

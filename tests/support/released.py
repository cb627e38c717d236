"""The files that the first release wrote. tests/released/README.md says what each is."""

import csv
import io
from pathlib import Path

ROOT = Path(__file__).parents[2]
RELEASE = ROOT / "tests/released/0.1.0"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def column(rows, name):
    return [float(row[name] or "nan") for row in rows]


def assert_keeps_columns(text, header):
    """A later release may add columns at the end."""
    assert (text.partition("\n")[0] + ",").startswith(header + ",")

"""A CSV that a command wrote, as rows and columns."""

import csv
import io


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def column(rows, name):
    return [float(row[name] or "nan") for row in rows]


def assert_keeps_columns(text, header):
    """A later release may add columns at the end."""
    assert (text.partition("\n")[0] + ",").startswith(header + ",")

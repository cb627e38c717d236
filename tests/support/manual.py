"""The figures that the manual states, so that a test can hold the code to them."""

import re

from steadybeat.files.shipped import ROOT


def numbers_in(text):
    return [float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*\.?\d*", text)]


def stated_row(page, table, row):
    """The numbers in a row of the first table whose heading begins with `table`."""
    text = (ROOT / page).read_text("utf-8")
    lines = text[text.index(f"\n| {table}") :].partition("\n\n")[0].splitlines()
    (line,) = (line for line in lines if line.startswith(f"| {row} |"))
    return numbers_in(line.removeprefix(f"| {row} |"))


def stated_in(page, pattern):
    """The numbers at each # of a sentence."""
    text = " ".join((ROOT / page).read_text("utf-8").split())
    found = re.search(re.escape(pattern).replace(r"\#", r"([\d,.]*\d)"), text)
    assert found, f"{page} no longer says: {pattern}"
    return numbers_in(" ".join(found.groups()))

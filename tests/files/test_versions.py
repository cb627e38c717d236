import math
from dataclasses import replace

import pytest

from steadybeat.errors import SteadybeatError
from steadybeat.files.versions import FileFormat

FORMAT = FileFormat(kind="a log", tag="log", version=3, fix="Make another.")


@pytest.mark.parametrize("version", [1, 2, 3, 3.0])
def test_every_version_up_to_the_present_one_opens(version):
    assert FORMAT.check({"format": "log", "version": version}, "a.json") == version


def test_a_header_passes_its_own_check():
    untagged = replace(FORMAT, tag=None)
    assert (FORMAT.header, untagged.header) == ({"format": "log", "version": 3}, {"version": 3})
    assert FORMAT.check(FORMAT.header, "a.json") == untagged.check(untagged.header, "a.toml") == 3


@pytest.mark.parametrize("document", [None, 3, [], {}, {"format": "map", "version": 4}])
def test_another_kind_of_file_is_refused(document):
    with pytest.raises(SteadybeatError, match=r"^a\.json is not a log\. Make another\.$"):
        FORMAT.check(document, "a.json")


@pytest.mark.parametrize("version", [None, 0, -1, 1.5, "1", True, [1], math.nan, math.inf, 10**400])
def test_a_damaged_version_is_not_taken_for_a_newer_one(version):
    with pytest.raises(SteadybeatError, match=r"damaged: 'version' .* Make another\.$"):
        FORMAT.check({"format": "log", "version": version}, "a.json")


def test_a_newer_file_asks_for_an_upgrade():
    with pytest.raises(SteadybeatError, match=r"version 4, .* up to version 3\. Upgrade"):
        FORMAT.check({"format": "log", "version": 4}, "a.json")

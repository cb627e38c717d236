import shutil

import pytest

from support.released import RELEASE


@pytest.fixture
def in_release(tmp_path, monkeypatch):
    """Works in a copy of the release's files, so that a fault cannot overwrite them."""
    monkeypatch.chdir(shutil.copytree(RELEASE, tmp_path / "release"))

"""What a test needs from the machine. Without it a test skips, but in CI it fails."""

import importlib
import os
import shutil

import pytest

from steadybeat.errors import SteadybeatError
from steadybeat.research.datasets.archive import open_source


def lacking(message):
    if os.environ.get("CI"):
        pytest.fail(message, pytrace=False)
    pytest.skip(message)


def need_data(source):
    try:
        return open_source(source)
    except SteadybeatError as error:
        message = str(error)
    return lacking(message)


def need_tool(command, package):
    return shutil.which(command) or lacking(f"{command} is missing: apt install {package}")


def need_module(name, package):
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError:
        return lacking(f"{name} is missing: pip install {package}")

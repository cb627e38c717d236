"""The real PlatformIO builds the simulator. Its `native` platform and its SCons would be downloads,
so a few lines stand in for the first, and the SCons of the test tools for the second."""

import csv
import json
import os
import subprocess
import sys

import pytest

from steadybeat.device.image import flashing
from support.needs import need_module, need_tool

BUILDER = """
from SCons.Script import Default, DefaultEnvironment

environment = DefaultEnvironment()
environment.Replace(CC="gcc", CXX="g++")
Default(environment.BuildProgram())
"""


def install(folder, kind, version, files):
    folder.mkdir(parents=True)
    identity = {"name": folder.name, "version": version}
    record = {"type": kind, **identity, "spec": {"owner": "platformio", "name": folder.name}}
    manifest = "platform.json" if kind == "platform" else "package.json"
    files |= {manifest: json.dumps(identity | {"title": kind}), ".piopm": json.dumps(record)}
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture
def pio(tmp_path):
    need_tool("g++", "g++")
    need_module("SCons", "scons")
    scons_versions = need_module("platformio.dependencies", "platformio").get_core_dependencies()
    home = tmp_path / "platformio"
    install(home / "platforms/native", "platform", "1.0.0", {"builder/main.py": BUILDER})
    scons = {"scons.py": "from SCons.Script import main\nmain()\n"}
    install(home / "packages/tool-scons", "tool", scons_versions["tool-scons"].lstrip("~"), scons)
    environment = os.environ | {
        "PLATFORMIO_CORE_DIR": str(home),
        "PLATFORMIO_BUILD_SRC_FLAGS": "-O0",  # builds in half the time
        "PLATFORMIO_SETTING_ENABLE_TELEMETRY": "no",
        "PLATFORMIO_DISABLE_UPGRADE_CHECK": "true",
    }

    def run(*arguments):
        command = [sys.executable, "-m", "platformio", *map(str, arguments)]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_a_project_that_flash_prepares_builds_and_follows_its_choices(pio, tmp_path):
    project = tmp_path / "my project"
    flashing.prepare_project(flashing.Image(method="walk"), project)
    assert "free from linting errors" in pio("project", "config", "--lint", "-d", project)
    pio("run", "-d", project, "-e", "native")
    output = subprocess.check_output([project / ".pio/build/native/program"], text=True)
    last = list(csv.DictReader(output.splitlines()))[-1]
    assert last["filter"] == "walk"
    assert float(last["bpm"]) == pytest.approx(72, abs=2)

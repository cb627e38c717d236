"""The examples in today's manual and in the released one, run as they stand."""

import re
import shutil
import subprocess
import sys

import pytest

from steadybeat.files.shipped import ROOT
from support.needs import need_tool
from support.released import RELEASE

PAGES = [RELEASE / "examples.md", ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def examples(language):
    """Each text once, named after the first page that has it."""
    found = {}
    for page in PAGES:
        texts = re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
        for number, text in enumerate(texts, 1):
            found.setdefault(text, pytest.param(text, id=f"{page.stem}-{number}"))
    assert found
    return list(found.values())


@pytest.mark.parametrize("source", examples("python"))
def test_a_python_example_runs_and_prints_what_it_says(source, tmp_path):
    for name in ("workout.csv", "walk.csv"):
        shutil.copy(RELEASE / "recording.csv", tmp_path / name)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    done = subprocess.run(
        [sys.executable, "-c", source], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.strip() and "nan" not in done.stdout.splitlines()[-1]
    for promised in re.findall(r"^print\(.*\)  # (.*)", source, re.M):
        assert promised in done.stdout.splitlines()


PLANT_POT = """
#include <cstdio>
int read_probe() { std::puts("probe"); return PlantObservation::kProbeDry; }
void run_pump() { std::puts("pump"); }
int main() { every_hour(); every_hour(); }
"""


@pytest.mark.parametrize("source", examples("cpp"))
@pytest.mark.parametrize("header", ["released", "exported now"])
def test_the_cpp_example_waters_a_dry_plant(cli, source, header, tmp_path):
    if header == "released":
        shutil.copy(RELEASE / "policy_plant.h", tmp_path)
    else:
        policy = shutil.copy(RELEASE / "policy-plant.json", tmp_path / "plant.json")
        assert cli("export", "--policy", policy, "-o", tmp_path).status == 0
    main = tmp_path / "main.cpp"
    main.write_text(f"int read_probe();\nvoid run_pump();\n{source}{PLANT_POT}")
    arguments = ["-std=c++14", f"-I{ROOT}/firmware", main, ROOT / "firmware/core/policy/agent.cpp"]
    subprocess.run([need_tool("g++", "g++"), *arguments, "-o", tmp_path / "pot"], check=True)
    assert subprocess.check_output(tmp_path / "pot", text=True).split() == ["probe", "pump"]

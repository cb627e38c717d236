"""The network's AVX2 loop against the portable one, which ARM64 hosts and older x86-64 run."""

import subprocess
from pathlib import Path

from steadybeat.files.shipped import ROOT
from support.needs import need_tool

FIRMWARE = ROOT / "firmware"
KERNEL = ["-DSTEADYBEAT_HOST_KERNEL", ROOT / "host/kernels/network_avx2.cpp"]
SOURCES = [
    Path(__file__).with_name("random_networks.cpp"),
    FIRMWARE / "core/heart/tracker/network.cpp",
]


def outputs(program, *flags):
    command = ["c++", "-std=c++14", "-O1", f"-I{FIRMWARE}", *flags, *SOURCES, "-o", program]
    subprocess.run(command, check=True)
    return subprocess.run([program], check=True, capture_output=True).stdout.split()


def test_this_machines_kernel_equals_the_portable_one(tmp_path):
    need_tool("c++", "g++")
    portable = outputs(tmp_path / "portable")
    assert len(set(portable)) > 1000
    assert outputs(tmp_path / "native", *KERNEL) == portable

"""The core's FFT against CMSIS-DSP's, in one image."""

import hashlib
import subprocess
import sys
import tarfile
from pathlib import Path

import numpy as np

from device_image import BUILD, build, emulate
from steadybeat.errors import SteadybeatError

POINTS = 512
_VERSION = "1.10.3"
_SHA256 = "307d32298faa7c58db912851027fce35f886fec7eb1a27c4b309ce1a97f47519"
_RESULT = np.dtype([("instructions", "<u4"), ("spectrum", "<f4", POINTS)])


def cmsis_source() -> Path | None:
    """Arm's source package, which pip downloads once. None if it cannot."""
    folder = BUILD / f"cmsisdsp-{_VERSION}"
    archive = BUILD / f"{folder.name}.tar.gz"
    if not archive.is_file():
        print(f"Downloading cmsisdsp {_VERSION} ...", file=sys.stderr)
        download = f"-m pip download -q --no-deps --no-binary cmsisdsp cmsisdsp=={_VERSION} -d"
        if subprocess.run([sys.executable, *download.split(), BUILD], check=False).returncode:
            return None
    if hashlib.sha256(archive.read_bytes()).hexdigest() != _SHA256:
        raise SteadybeatError(f"{archive} is not the expected file. Delete it and try again.")
    with tarfile.open(archive) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)  # since Python 3.11.4
        files.extractall(BUILD)
    return folder


def fft_instructions(cmsis: Path) -> dict[str, int]:
    samples = np.random.default_rng(0).standard_normal(POINTS).astype("<f4")
    output = emulate(build("fft", cmsis=cmsis), samples.tobytes())["output"]
    ours, theirs = np.frombuffer(output, _RESULT)
    if not np.allclose(ours["spectrum"], theirs["spectrum"], rtol=0, atol=1e-4):
        raise SteadybeatError("The core's FFT and CMSIS-DSP's give different spectra.")
    return {"core": int(ours["instructions"]), "cmsis_dsp": int(theirs["instructions"])}

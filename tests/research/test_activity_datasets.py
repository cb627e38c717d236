import numpy as np
import pytest

from steadybeat.errors import SteadybeatError
from steadybeat.research.datasets import dsads, wisdm

G = 9.80665


def write_wisdm(folder, text):
    (folder / "data_1600_accel_watch.txt").write_text(text, newline="")
    return folder


def wisdm_rows(code, x, start_ns=0, end="\n"):
    return "".join(f"1600,{code},{start_ns + i * 50_000_000},{x},1.0,2.0;{end}" for i in range(5))


def write_dsads(folder, rows=125):
    (folder / "a12/p3").mkdir(parents=True)
    for name in ("s01.txt", "s02.txt"):
        np.savetxt(folder / "a12/p3" / name, np.tile(np.arange(45), (rows, 1)), "%g", ",")
    return folder


@pytest.mark.parametrize("x", [G, -G])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_wisdm_is_turned_so_that_a_hanging_arm_reads_plus_one(tmp_path, x, end):
    (bout,) = wisdm.load(write_wisdm(tmp_path, wisdm_rows("A", x, 10**14, end)))
    assert (bout.subject, bout.label) == ("wisdm-1600", "walk")
    np.testing.assert_allclose(bout.recording.acc_g.values[0], [1, -1 / G, 2 / G], rtol=1e-6)
    np.testing.assert_allclose(bout.recording.acc_g.time_s, np.arange(5) / 20)


def test_wisdm_gives_everyday_motion_on_request_and_splits_where_the_clock_jumps(tmp_path):
    write_wisdm(tmp_path, wisdm_rows("A", G) + wisdm_rows("F", 0) + wisdm_rows("F", 0))
    bouts = wisdm.load(tmp_path, wisdm.EVERYDAY)
    assert [(bout.label, bout.recording.activity) for bout in bouts] == [("typing", None)] * 2
    assert len(wisdm.EVERYDAY) == 14


@pytest.mark.parametrize("text", ["", "words\n", wisdm_rows("A", G)[:-12], wisdm_rows("A", "x")])
def test_a_damaged_wisdm_file_is_named(tmp_path, text):
    with pytest.raises(SteadybeatError, match=r"data_1600.*damaged"):
        wisdm.load(write_wisdm(tmp_path, text))


def test_dsads_joins_its_files_and_mirrors_the_left_arm(tmp_path):
    right, left = dsads.load(write_dsads(tmp_path))
    assert (left.subject, left.label, len(left.recording.acc_g)) == ("dsads-p3", "run", 250)
    np.testing.assert_allclose(right.recording.acc_g.values[0] * G, [9, 10, 11], rtol=1e-6)
    np.testing.assert_allclose(left.recording.acc_g.values[0] * G, [18, -19, 20], rtol=1e-6)
    np.testing.assert_allclose(np.radians(left.recording.gyro_dps.values[0]), [-21, 22, -23], 1e-6)


def test_a_short_dsads_file_is_refused(tmp_path):
    with pytest.raises(SteadybeatError, match=r"a12/p3.*damaged"):
        dsads.load(write_dsads(tmp_path, rows=100))

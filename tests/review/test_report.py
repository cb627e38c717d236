import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from steadybeat.review import spectrogram
from steadybeat.review.report.page import report_page
from steadybeat.review.run import limits_of_agreement
from steadybeat.signals.recording import Recording, Series
from support.recording_files import signals
from support.runs import made_up_run


def test_only_readings_that_are_ok_count_for_the_zones():
    zones = replace(made_up_run(), max_bpm=200).zones
    assert [zone.seconds for zone in zones] == [16, 0, 0, 0, 12, 0]
    assert (zones[4].low_bpm, zones[4].high_bpm) == (160, 180)


def test_the_limits_of_agreement_are_bland_and_altmans():
    assert limits_of_agreement(np.array([1.0, 3.0, 5.0])) == pytest.approx((-0.92, 3, 6.92))


@pytest.mark.parametrize("rate_hz", [12, 50, 400])
def test_the_spectrogram_is_brightest_at_the_pulse_and_dark_in_a_gap(rate_hz):
    time_s, ppg, _ = signals(40, rate_hz)
    ppg[time_s > 30] = np.nan
    levels = spectrogram.spectrogram(Recording(ppg=Series(time_s, ppg)), 40)
    bpm = np.linspace(spectrogram.LOWEST_BPM, spectrogram.HIGHEST_BPM, len(levels))
    np.testing.assert_allclose(bpm[levels[:, 20:60].argmax(0)], 75, atol=1.5)
    assert not levels[:, 64:].any()


def test_the_page_may_load_nothing_and_run_no_script_but_its_own():
    (policy,) = re.findall(r'Content-Security-Policy" content="(.*?)"', report_page(made_up_run()))
    assert policy.startswith("default-src 'none'; ")
    assert re.search(r"; script-src 'sha256-[\w+/]+='$", policy)


def test_a_long_run_makes_a_small_page():
    assert len(report_page(made_up_run(30_000))) < 400_000


def test_a_report_named_png_is_a_picture(cli, pulse, tmp_path):
    assert cli("replay", pulse("$x^$.csv"), "--report", tmp_path / "run.png").status == 0
    with Image.open(tmp_path / "run.png") as picture:
        assert picture.width > 1000

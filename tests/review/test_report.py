from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from steadybeat.review import spectrogram
from steadybeat.review.report.page import report_page
from steadybeat.review.run import limits_of_agreement
from steadybeat.signals.recording import Recording, Series
from support.browser import chromium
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


def test_the_page_fits_any_width_loads_nothing_and_keeps_text_as_text(tmp_path):
    text = '<img src=x onerror="document.title=1"></title><script>document.title=1</script>'
    run = replace(made_up_run(), name=text, notes=(text,), warnings=(text,))
    (path := tmp_path / "report.html").write_text(report_page(run), "utf-8")
    with chromium() as browser:
        page, requests = browser.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
        assert page.inner_text("h1") == text
        assert page.locator("img, script").count() == 0
        assert page.locator("h2").all_inner_texts() == [
            "Heart rate",
            "What the sensor saw",
            "Time in zones",
            "Heart-rate variability at rest",
            "Agreement with the reference",
        ]
        assert f"{run.score.mae:.2f}" in page.inner_text(".tiles")
        chart = page.locator(".chart").first
        doubt, whole = chart.locator(".status-uncertain").bounding_box(), chart.bounding_box()
        assert (doubt["x"] - whole["x"]) / whole["width"] == pytest.approx(0.5, abs=0.01)
        assert doubt["width"] / whole["width"] == pytest.approx(0.2, abs=0.01)
        for width in (1280, 360):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_long_run_makes_a_small_page():
    assert len(report_page(made_up_run(30_000))) < 400_000


def test_a_report_named_png_is_a_picture(cli, pulse, tmp_path):
    assert cli("replay", pulse("$x^$.csv"), "--report", tmp_path / "run.png").status == 0
    with Image.open(tmp_path / "run.png") as picture:
        assert picture.width > 1000

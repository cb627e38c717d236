"""The report as a reader meets it: hover and zoom, scripts off, in print and on a phone."""

import math
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from steadybeat import Reading, Readings
from steadybeat.review.report.page import report_page
from steadybeat.review.run import Run
from steadybeat.signals.origin import Origin
from support.browser import chromium
from support.runs import AT_REST, made_up_run, run_of

START = datetime.fromisoformat("2026-05-17T21:00:00+05:30")
DAY_S, SPIKE_S = 86400, 43200
SHORT = replace(made_up_run(), start=START)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a run's report in another zone. Any error or request fails the test."""
    contexts, faults = [], []

    def open_report(run, **options):
        (path := tmp_path / "report.html").write_text(report_page(run), "utf-8")
        contexts.append(browser.new_context(timezone_id="America/Denver", **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(10_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        allowed = ("data:", path.as_uri())
        page.on("request", lambda asked: asked.url.startswith(allowed) or faults.append(asked.url))
        page.goto(path.as_uri())
        if options.get("java_script_enabled", True):
            page.wait_for_selector("#controls")
        return page

    yield open_report
    for context in contexts:
        context.close()
    assert faults == []


def at(page, across):
    box = page.locator(".chart").first.bounding_box()
    return box["x"] + across * box["width"], box["y"] + box["height"] / 2


def drag(page, left, right):
    page.mouse.move(*at(page, left))
    page.mouse.down()
    page.mouse.move(*at(page, right))
    page.mouse.up()


def shown(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page.inner_text("#shown")


def values(page):
    return " ".join(page.inner_text("#values").split())


def place(page, selector):
    """The left and right of the one visible shape, as shares of its chart."""
    box = page.locator(f"{selector}:visible").evaluate("e => [e.getBBox().x, e.getBBox().width]")
    return pytest.approx((box[0] / 1000, sum(box) / 1000), abs=0.02)


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def synthetic_day():
    """70 BPM with noise, but for one uncertain second at 150."""
    time_s = np.arange(1, DAY_S + 1)
    bpm = np.random.default_rng(0).normal(70, 1, DAY_S).round(1)
    is_spike, nothing = time_s == SPIKE_S, np.full(DAY_S, math.nan)
    readings = Readings(
        time_s=time_s,
        bpm=np.where(is_spike, 150, bpm),
        confidence=nothing,
        status=np.where(is_spike, "uncertain", "ok"),
        activity=np.full(DAY_S, "sit"),
        filter=np.full(DAY_S, ""),
        rr_ms=[()] * DAY_S,
        rmssd_ms=nothing,
        sdnn_ms=nothing,
    )
    return Run(name="day", readings=readings, start=START)


def test_the_keyboard_zooms_a_day_down_to_one_second_and_back(opened):
    day = synthetic_day()
    page = opened(day)
    assert len(page.content()) < 300_000
    assert page.locator("rect.status-uncertain").count() == 0
    for _ in range(6):  # past the five buttons
        page.keyboard.press("Tab")
    for _ in range(12):
        page.keyboard.press("+")
    assert shown(page) == "18 May 08:59:49 to 18 May 09:00:11"
    assert values(page).startswith("18 May 09:00:00 12:00:00 from the start Rate 150.0 BPM")
    assert place(page, ".band .status-uncertain") == (0.5 - 1 / 21.1, 0.5)
    page.keyboard.press("ArrowRight")
    assert f"Rate {day.readings.bpm[SPIKE_S]} BPM Status Ok" in values(page)
    page.keyboard.press("End")
    assert shown(page).endswith("to 18 May 21:00:00")
    page.keyboard.press("-")
    page.keyboard.press("Escape")
    assert shown(page) == "17 May 21:00:00 to 18 May 21:00:00"


def test_the_mouse_shows_values_and_zooms_all_the_charts_together(opened):
    page = opened(SHORT)
    assert page.locator("h2").all_inner_texts() == [
        "Heart rate",
        "What the sensor saw",
        "Heart-rate variability at rest",
        "Time in zones",
        "Agreement with the reference",
    ]
    assert f"{SHORT.score.mae:.2f}" in page.inner_text(".tiles")
    assert place(page, ".shade.status-uncertain") == (0.5, 0.7)
    page.mouse.move(*at(page, 0.6))
    assert values(page) == (
        "21:00:24 0:24 from the start Rate 200.0 BPM Reference 80.0 BPM Status Uncertain "
        "Activity Running Filter Tracker Intervals 750, 760 ms"
    )
    drag(page, 0.9, 0.4)
    assert shown(page) == "21:00:16 to 21:00:36"
    assert place(page, ".shade.status-uncertain") == (0.2, 0.6)
    assert place(page, ".band .status-uncertain") == (0.2, 0.6)
    for chart in page.locator("[data-draws]:not(.band)").all():
        assert chart.locator(".x:visible").all_inner_texts()[:2] == ["21:00:20\n17 May", "21:00:25"]
    page.click("#earlier")
    assert shown(page) == "21:00:06 to 21:00:26"

    page.emulate_media(media="print")
    assert place(page, ".shade.status-uncertain") == (0.5, 0.7)
    assert page.locator("#controls:visible, #values:visible, .part:visible").count() == 0
    page.emulate_media(media="screen")
    page.click("#all")
    assert shown(page) == "21:00:00 to 21:00:40"

    page.mouse.move(*at(page, 0.5))
    page.keyboard.down("Control")
    page.mouse.wheel(0, -150)
    page.keyboard.up("Control")
    page.wait_for_selector("body.zoomed")
    assert (shown(page), page.evaluate("scrollY")) == ("21:00:10 to 21:00:30", 0)
    page.mouse.wheel(0, 100)
    page.evaluate(
        "new Promise(done => scrollY ? done() : (onscroll = done, setTimeout(done, 5000)))"
    )
    assert shown(page) == "21:00:10 to 21:00:30" and page.evaluate("scrollY") > 0


def test_fingers_work_on_a_phone_and_text_from_files_stays_text(opened):
    text = "<img src=x><script>x()</script></title>"
    rows = [*[replace(AT_REST, filter="<img src=x onerror=x()>")] * 60, *[None] * 20]
    rows += [Reading(0, 90, 0.9, "ok", "walk", "", spo2=97.5)] * 20
    origin = Origin(start=None, device=text, firmware=text, settings=text, workout=text)
    run = replace(run_of(*rows, origin=origin, notes=(text,), warnings=(text,)), name=text)
    page = opened(run, viewport={"width": 360, "height": 1000}, has_touch=True)
    session = page.context.new_cdp_session(page)

    def touch(first, last):
        for kind, places in (("touchStart", first), ("touchMove", last), ("touchEnd", ())):
            points = [dict(zip("xy", at(page, across), strict=True)) for across in places]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    for across, words in ((0.9, "uncalibrated 97.5%"), (0.7, "No reading"), (0.4, "<img src=x")):
        page.touchscreen.tap(*at(page, across))
        assert words in values(page) and fits(page)
        box, (x, y) = page.locator("#values").bounding_box(), at(page, across)
        assert not (0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"])
    assert page.inner_text("h1") == text
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)
    touch((0.4, 0.6), (0.25, 0.75))
    assert shown(page) == "0:30 to 1:10"
    page.tap(".rests button")
    assert shown(page) == "0:00 to 1:00"
    page.evaluate("scrollTo(0, 0)")
    touch((0.75,), (0.25,))
    assert shown(page) == "0:30 to 1:30" and fits(page)


def test_with_scripts_off_all_is_drawn_and_no_control_shows(opened):
    page = opened(SHORT, java_script_enabled=False)
    assert page.locator("button:visible, nav:visible").count() == 0
    assert page.locator(".chart:visible svg").count() == 7
    assert place(page, ".shade.status-uncertain") == (0.5, 0.7)
    assert page.locator(".x").first.inner_text() == "21:00:00\n17 May"
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert fits(page)

import asyncio
import contextlib
import http.client
import json
import re
import signal
import socket

import pytest

from steadybeat import read
from steadybeat.device.link.events import Connected, LinkHealth
from steadybeat.device.live import web
from steadybeat.device.live.state import LiveState
from steadybeat.device.protocol import ble as profile
from steadybeat.device.protocol.payloads import Settings
from steadybeat.device.simulator import simulate
from steadybeat.signals.readings import Reading
from support.bench import PATIENCE_S, wait_until
from support.browser import chromium

HOSTILE_NAME = '<img src=x onerror="document.title=1">' + "W" * 40
# How many of a canvas's columns hold something strongly coloured, as a share.
COLOURED_SHARE = """id => {
  const canvas = document.getElementById(id), columns = new Set();
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  for (let i = 0; i < data.length; i += 4) {
    const coloured = data[i + 3] > 200 && Math.abs(data[i] - data[i + 1]) > 40;
    if (coloured) columns.add((i / 4) % canvas.width);
  }
  return columns.size / canvas.width;
}"""


def served(ask, port=0):
    """What `ask(port)` gives while a page is being served."""

    async def serve():
        async with web.serve_page(LiveState(LinkHealth()), port) as address:
            assert address.startswith("http://127.0.0.1:")
            return await asyncio.to_thread(ask, int(address.split(":")[2].strip("/")))

    return asyncio.run(serve())


def get(port, path, headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE_S)
    connection.request("GET", path, headers={k: v.format(port=port) for k, v in headers.items()})
    response = connection.getresponse()
    response.first_line = response.readline()
    connection.close()
    return response


@pytest.mark.parametrize("path", ["/", "/updates"])
@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:{port}", "Origin": "http://localhost:{port}"}, 200),
        ({"Host": "rebound.example:{port}"}, 403),
        ({"Host": "localhost.example:{port}"}, 403),
        ({"Host": "localhost"}, 403),
        ({"Origin": "http://site.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_only_the_page_itself_is_answered(path, headers, status):
    response = served(lambda port: get(port, path, headers))
    assert response.status == status
    if status == 200:
        assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    if (path, status) == ("/updates", 200):
        assert json.loads(response.first_line.removeprefix(b"data:"))["now"]["status"] == "waiting"


@pytest.mark.parametrize("path", ["/../__init__.py", "/..%2f__init__.py", "/absent"])
def test_no_other_file_is_served(path):
    assert served(lambda port: get(port, path, {})).status == 404


def test_the_page_is_sent_rmssd_and_not_sdnn():
    reading = Reading(1, 70, 0.9, "ok", "sit", "tracker", rmssd_ms=21, sdnn_ms=34)
    assert web._fields(reading)["rmssd_ms"] == 21


def test_a_busy_port_is_avoided_unless_it_was_named(cli, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other:
        busy = other.getsockname()[1]
        monkeypatch.setattr(web, "USUAL_PORT", busy)
        assert served(lambda port: port, None) != busy
        cli("monitor", "--simulate", "demo", "--web-port", busy).refused("in use", "--web-port")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 800}, reduced_motion="reduce")
    page.set_default_timeout(1000 * PATIENCE_S)
    page.problems, page.requested = [], []
    page.on("pageerror", lambda error: page.problems.append(error))
    page.on("console", lambda message: page.problems.append(message.text))
    page.on("request", lambda request: page.requested.append(request.url))
    yield page
    page.close()


def fits(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_page_follows_a_device_until_it_goes(bench, workout, start, page):
    board = bench.usb_board(workout, step_s=0.5)
    board.until_s = 100.5
    process = start("monitor", "--port", board.port, "--web-port", 0)
    address = process.stderr.readline().split()[-1]
    page.goto(address)
    page.locator("#activity-key", has_text="Walking").wait_for()
    page.locator("body[data-status=stale]").wait_for()
    assert page.inner_text("#bpm") == "--"
    assert f"It was {simulate(workout).bpm[99]:.0f} BPM" in page.inner_text("#advice")
    for canvas in ("wave", "trend", "activity-band", "filter-band"):
        assert page.evaluate(COLOURED_SHARE, canvas) > 0.8, canvas
    page.hover("#trend")
    assert "BPM · Sitting" in page.inner_text("#pointed")

    board.until_s = 135
    page.locator("body[data-status=ok] #activity", has_text="Walking").wait_for()
    assert all(fits(page, width) for width in (1280, 768, 390, 320))
    assert page.problems == []
    assert all(url.startswith(address) for url in page.requested)
    process.send_signal(signal.SIGINT)
    page.locator("body[data-status=stale] #advice", has_text="monitor has stopped").wait_for()
    assert process.wait() == 0


def test_record_shows_the_wave_while_it_saves(bench, workout, start, page, tmp_path):
    board, saved = bench.usb_board(workout, step_s=0.5), tmp_path / "saved.csv"
    board.until_s = 0.5
    process = start("record", "--port", board.port, "-o", saved, "--web-port", 0)
    page.goto(process.stderr.readline().split()[-1])
    wait_until(lambda: board.is_open)
    board.until_s = 20.5
    wait_until(lambda: page.evaluate(COLOURED_SHARE, "wave") > 0.8)
    wait_until(lambda: saved.exists() and "\n18." in saved.read_text())
    process.send_signal(signal.SIGINT)
    assert process.wait() == 0
    assert read(saved).duration_s > 18


def test_oxygen_is_called_an_estimate_and_goes_when_it_is_withheld(bench, workout, start, page):
    board = bench.usb_board(workout, step_s=0.05, settings=Settings(placement="finger"))
    bench.call(board.simulator.advance, 10)
    process = start("monitor", "--port", board.port, "--web-port", 0)
    page.goto(process.stderr.readline().split()[-1])
    page.locator(".card", has_text=re.compile(r"uncalibrated estimate9\d%")).wait_for()
    page.locator("#activity", has_text="Walking").wait_for()
    assert page.inner_text("#spo2") == "--"


def test_the_page_gives_the_reason_for_doubt_and_the_rhythm(bench, page):
    state = LiveState(LinkHealth(), clock=lambda: 0)
    state.take(Connected("", "USB", None))
    serving = contextlib.AsyncExitStack()
    page.goto(bench.complete(serving.enter_async_context(web.serve_page(state, 0))))

    def shown(confidence, status, title, **words):
        second = state.readings.total + 1
        bench.call(state.take, Reading(second, 70, confidence, status, "sit", "peaks", **words))
        page.locator("#status", has_text=re.compile(f"^{title}$")).wait_for()
        names = ("advice", "confidence", "rhythm", "variability-note")
        return [page.text_content(f"#{name}") for name in names]

    try:
        advice, *rest = shown(0.98, "uncertain", "Uncertain: warming up", doubt="warming_up")
        assert "few seconds" in advice and rest == ["--", "--", ""]
        advice, *rest = shown(0.4, "uncertain", "Uncertain: stray light", doubt="stray_light")
        assert "shade it" in advice and rest == ["40%", "--", ""]
        *rest, note = shown(0.9, "ok", "Good", rhythm="irregular")
        assert rest == ["", "90%", "Irregular"] and "RMSSD and SDNN are withheld" in note
        assert "no diagnosis" in page.text_content(".card:has(#rhythm)")
        assert page.problems == []
    finally:
        bench.complete(serving.aclose())


def test_a_straps_name_is_text_and_what_it_lacks_is_hidden(bluez, bench, start, page):
    strap = bench.strap(HOSTILE_NAME, [bytes([0, 72])])
    process = start("monitor", "--address", strap.address, "--web-port", 0)
    page.goto(process.stderr.readline().split()[-1])
    page.locator("#bpm", has_text="72").wait_for()
    assert page.text_content("#device") == HOSTILE_NAME
    assert page.locator("#device *").count() == 0
    assert not page.is_visible("#wave") and fits(page, 320)
    assert strap.subscriptions == {profile.HEART_RATE}

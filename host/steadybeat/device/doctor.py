"""Checking this computer and a device, with the fix for each failure."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version
from typing import Literal

from steadybeat.device.image.flashing import platformio_command
from steadybeat.device.link.ble import Bluetooth
from steadybeat.device.link.events import Connected, Event, LinkError, LinkHealth, Lost
from steadybeat.device.link.usb import UsbLink, usb_boards
from steadybeat.device.live.running import Finished
from steadybeat.device.protocol.payloads import (
    FULL_SCALE_COUNTS,
    Diagnostics,
    Extras,
    Info,
    Samples,
    SensorHealth,
    Settings,
)
from steadybeat.errors import SteadybeatError
from steadybeat.signals.explanations import ADVICE_FOR_DOUBT, doubt_in_words
from steadybeat.signals.readings import Reading

LONGEST_WATCH_S = 25
_STEADY_S = 4  # this long in one state settles the matter
_DOUBT_SPAN_S = 10  # the reasons before this may be those of putting the sensor on
_OXYGEN_WAIT_S = 15  # of a good pulse; oxygen needs 6 s of red, and must then hold steady
# Swapped LEDs give 1.4 to 2.8. So can a finger that presses, but not for _STEADY_S readings.
_SWAPPED_RATIO = 1.3
_TOLERATED_LOSS = 0.01
_SATURATED = 0.98 * FULL_SCALE_COUNTS
_SUNLIGHT = "More sunlight reaches the sensor than it can cancel."
_WIRING = "Wire VIN to 3.3 V, GND to GND, SDA to A4 and SCL to A5, with short leads."
_REVISION = "Flash for the other revision: steadybeat flash --board original, or --board rev2"


@dataclass(frozen=True)
class Finding:
    """A warning is about a part that one can do without."""

    verdict: Literal["ok", "warning", "failed"]
    subject: str
    text: str


def check_toolchain() -> Finding:
    try:
        platformio_command()
    except SteadybeatError as error:
        return Finding("warning", "Toolchain", str(error))
    return Finding("ok", "Toolchain", "PlatformIO is installed.")


def check_ports(port: str | None) -> Iterator[Finding]:
    ports = [port] if port else [board.port for board in usb_boards()]
    if not ports:
        fix = "To flash or configure one, plug it in with a cable that carries data."
        yield Finding("warning", "Serial port", f"No board is on USB. {fix}")
    for each in ports:
        try:
            with UsbLink(each).session():
                pass
        except LinkError as error:
            yield Finding("failed", "Serial port", str(error))
        else:
            yield Finding("ok", "Serial port", f"{each} can be opened.")


async def check_bluetooth(bluetooth: Bluetooth) -> Finding:
    try:
        await bluetooth.scan(0.2)
    except LinkError as error:
        return Finding("warning", "Bluetooth", str(error))
    return Finding("ok", "Bluetooth", "The adapter can scan.")


class Examination:
    """A listener that raises Finished when it has seen enough of a device to judge it."""

    def __init__(self) -> None:
        self._device: Connected | None = None
        self._diagnostics: Diagnostics | None = None
        self._readings: list[Reading] = []
        self._extras: list[Extras] = []
        self._sensors: set[str] = set()
        self._has_red = False
        self._lost: Lost | None = None

    def take(self, event: Event) -> None:
        match event:
            case Connected():
                self._device = event
            case Diagnostics():
                self._diagnostics = event
            case Extras():
                self._extras.append(event)
            case Samples():
                self._sensors.add(event.sensor)
                self._has_red |= event.has_red
            case Lost():
                self._lost = event
                raise Finished
            case Reading():
                self._readings.append(event)
                if self._is_settled() or len(self._readings) >= LONGEST_WATCH_S:
                    raise Finished

    def _is_settled(self) -> bool:
        if self._has_been("no_contact", _STEADY_S) or self._has_been("sensor_fault", _STEADY_S):
            return True
        oxygen_is_settled = (
            not self._extras  # an older firmware has no oxygen to wait for
            or len(self._latest_spo2()) == _STEADY_S
            or self._swapped_ratio() is not None
        )
        return self._has_been("ok", _STEADY_S if oxygen_is_settled else _OXYGEN_WAIT_S)

    def _has_been(self, status: str, seconds: int) -> bool:
        return [reading.status for reading in self._readings[-seconds:]] == [status] * seconds

    def _latest_spo2(self) -> list[float]:
        return [each.spo2 for each in self._readings[-_STEADY_S:] if not math.isnan(each.spo2)]

    def _swapped_ratio(self) -> float | None:
        ratios = [each.ratio for each in self._extras if not math.isnan(each.ratio)][-_STEADY_S:]
        if len(ratios) < _STEADY_S or min(ratios) < _SWAPPED_RATIO:
            return None
        return statistics.median(ratios)

    def findings(self, health: LinkHealth) -> Iterator[Finding]:
        if self._device is None:
            return
        yield Finding("ok", "Device", f"{self._device.name}, through {self._device.transport}.")
        if self._device.info:
            yield from _firmware(self._device.info)
            yield from self._sensor_findings()
        signal = self._signal(self._device.info)
        yield signal
        if signal.verdict == "ok" and any(each.ambient_overflow for each in self._extras):
            yield Finding("warning", "Sunlight", f"{_SUNLIGHT} Cover the sensor's edges.")
        if self._device.info and (signal.verdict == "ok" or self._swapped_ratio()):
            yield self._oxygen(self._device.info.settings)
        if self._lost:
            yield Finding("failed", "Link", f"{self._lost.reason} Check the power, or move closer.")
        elif health.lost + health.damaged > _TOLERATED_LOSS * health.received:
            yield Finding("warning", "Link", f"{health}. Move closer, or try another cable.")
        else:
            yield Finding("ok", "Link", f"{health}.")

    def _sensor_findings(self) -> Iterator[Finding]:
        if report := self._diagnostics:
            yield _sensor("Pulse sensor", report.pulse, _WIRING, "Fit a MAX30102.")
            if report.pulse.state in ("running", "off_skin"):
                level = f"{report.light_level:,} of {FULL_SCALE_COUNTS:,} counts"
                yield Finding("ok", "Light", f"{level}, at {report.led_current_ma:.1f} mA.")
            yield _sensor("Motion sensor", report.motion, _REVISION, _REVISION)
            if report.radio == "off":
                yield Finding(
                    "failed", "Radio", "It did not start. Unplug the board and try again."
                )
            return
        # Bluetooth carries no diagnostics, but a sensor that sends samples is working.
        off_skin = any(reading.status == "no_contact" for reading in self._readings)
        for subject, works in (
            ("Pulse sensor", "ppg" in self._sensors or off_skin),
            ("Motion sensor", "acc_g" in self._sensors),
        ):
            if works:
                yield Finding("ok", subject, "It answers.")
            else:
                yield Finding("failed", subject, "It sends nothing. Run this over USB to see why.")

    def _signal(self, info: Info | None) -> Finding:
        latest = self._readings[-_STEADY_S:]
        status = latest[-1].status if latest else "warming_up"
        if status == "ok":
            bpm = statistics.median(reading.bpm for reading in latest if reading.status == "ok")
            return Finding("ok", "Signal", f"A pulse of {bpm:.0f} BPM.")
        if any(each.ambient_overflow for each in self._extras[-_DOUBT_SPAN_S:]):
            text = f"{_SUNLIGHT} Move into the shade, or cover the sensor's edges."
        elif self._diagnostics and self._diagnostics.light_level >= _SATURATED:
            text = "The sensor is dazzled. Shield it from daylight, and press less hard."
        elif status == "no_contact":
            text = "No skin is detected. Rest a fingertip lightly on the sensor, and try again."
        elif status == "sensor_fault":
            text = "The sensors give no usable samples. Fix them first, and check their wires."
        else:
            return self._unsteady_signal(info.settings if info else Settings())
        return Finding("failed", "Signal", text)

    def _unsteady_signal(self, settings: Settings) -> Finding:
        doubt = self._main_doubt()
        text = f"No steady pulse in {len(self._readings)} s"
        if doubt:
            text += f": {doubt_in_words(doubt)}. {ADVICE_FOR_DOUBT[doubt]}"
        else:
            text += ". Keep still, warm your hand and try a fingertip."
        if doubt in ("", "weak_signal"):
            text += f" For a clone sensor, try: {_swap_command(settings)}"
        # A device that sees uneven beats is working.
        return Finding("warning" if doubt == "irregular_pulse" else "failed", "Signal", text)

    def _main_doubt(self) -> str:
        """Warming up follows any other doubt, so it counts only if there was no other."""
        counts = Counter(each.doubt for each in self._readings[-_DOUBT_SPAN_S:] if each.doubt)
        return max(counts, key=lambda doubt: (doubt != "warming_up", counts[doubt]), default="")

    def _oxygen(self, settings: Settings) -> Finding:
        if ratio := self._swapped_ratio():
            text = f"Red and infrared seem to be swapped: red's pulse is {ratio:.1f} times "
            text += f"infrared's. With the device on USB, run: {_swap_command(settings)}"
            return Finding("warning", "Oxygen", text)
        if spo2 := self._latest_spo2():
            text = f"SpO2 {statistics.median(spo2):.0f}%, an uncalibrated estimate."
            return Finding("ok", "Oxygen", text)
        if not self._extras:
            text = "This firmware gives no estimate. Update it with: steadybeat flash"
            return Finding("warning", "Oxygen", text)
        if not self._has_red:
            text = (
                "The red LED gives no usable light. Shield it from daylight, or fit a new sensor."
            )
            return Finding("warning", "Oxygen", text)
        needs = "It needs a strong pulse in both lights. Rest a fingertip lightly, and keep still."
        if settings.placement == "wrist":
            return Finding("ok", "Oxygen", f"No estimate, as is usual on a wrist. {needs}")
        return Finding("warning", "Oxygen", f"No estimate. {needs}")


def _swap_command(settings: Settings) -> str:
    flag = "--no-swap-red-infrared" if settings.swap_red_infrared else "--swap-red-infrared"
    return f"steadybeat config {flag}"


def _firmware(info: Info) -> Iterator[Finding]:
    own = version("steadybeat")
    if info.firmware_version == own:
        yield Finding("ok", "Firmware", f"Version {own}, for {info.board}.")
    else:
        text = f"Version {info.firmware_version}, while this program is {own}."
        yield Finding("warning", "Firmware", f"{text} To match them, run: steadybeat flash")
    if info.reset_reason in ("watchdog", "crash"):
        where = f" in its {info.reset_stage.replace('_', ' ')} stage" if info.reset_stage else ""
        text = f"The last one was by {info.reset_reason}{where}. Check the wires and the power."
        yield Finding("warning", "Reset", text)


def _sensor(subject: str, health: SensorHealth, if_missing: str, if_wrong: str) -> Finding:
    if health.state in ("missing", "starting"):
        return Finding("failed", subject, f"It does not answer. {if_missing}")
    if health.state == "wrong_chip":
        return Finding("failed", subject, f"Another chip answers in its place. {if_wrong}")
    if health.outages or health.bus_errors > _TOLERATED_LOSS * health.samples:
        faults = f"{health.outages} outages and {health.bus_errors} bus errors since the last reset"
        return Finding("warning", subject, f"{faults}. Look for a loose wire or a weak supply.")
    if health.state == "off_skin":
        return Finding("ok", subject, "It answers, and waits for skin.")
    return Finding("ok", subject, f"{health.rate_hz:.1f} samples a second.")

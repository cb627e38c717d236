"""The simulated device as a program built with sanitizers, and a host that listens to it."""

import functools
import subprocess

import numpy as np

from steadybeat.device.protocol import usb
from steadybeat.device.protocol.payloads import Diagnostics, Info, Samples, encode_settings
from steadybeat.device.simulator import Simulator
from steadybeat.signals.names import LIGHTS
from steadybeat.signals.readings import Reading, Readings
from steadybeat.signals.recording import Recording, Series

BOARDS = ("nano33ble", "nano33ble_rev2")
RESTING_BPM = 72
GRAVITY = (0.2, -0.4, 0.894)


@functools.cache
def resting(seconds=120):
    """A steady pulse on a still arm, with a rotation and a field that tell the axes apart."""
    time_s = np.arange(seconds * 100 + 1) / 100
    beat = 2 * np.pi * RESTING_BPM / 60 * time_s
    noise = np.random.default_rng(0).normal(0, 5, len(time_s))
    ppg = 110_000 - 250 * (np.sin(beat) + 0.45 * np.sin(2 * beat - 0.9)) + noise

    def steady(xyz):
        return Series(time_s, np.tile(xyz, (len(time_s), 1)))

    return Recording(
        ppg=Series(time_s, ppg),
        acc_g=steady(GRAVITY),
        gyro_dps=steady((10, -200, 30)),
        mag=steady((15, 25, -40)),
    )


def recorded_lights(device, seconds):
    """Starts a recording of both lights. Red is NaN where the device has none."""
    device.ask(usb.set_raw(usb.Raw.RED))
    return lights_of(device.listen(seconds))


def lights_of(messages):
    packets = [packet for packet in of_type(Samples, messages) if packet.sensor == "ppg"]
    time_s = np.concatenate([packet.time_s for packet in packets])
    values = np.full((len(time_s), 2), np.nan)
    ends = np.cumsum([len(packet.time_s) for packet in packets])
    for packet, end in zip(packets, ends, strict=True):
        values[end - len(packet.time_s) : end, : packet.values.shape[1]] = packet.values
    order = np.argsort(time_s, kind="stable")
    return Series(time_s[order], np.where(values > 0, values, np.nan)[order])


class Remote:
    """Stands in for `_core.Simulator`. tests/firmware/remote.cpp is the other end."""

    def __init__(self, program, recording, *options):
        self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        lights = (*recording.ppg.lights, "", "", "")[:3]
        self._send(*options, *map(LIGHTS.index, lights))
        for series in (recording.ppg, recording.acc_g, recording.gyro_dps, recording.mag):
            self._send(len(series or ()))
            if series:
                time_us = np.rint((series.time_s - recording.start_s) * 1e6).astype(np.int64)
                values = np.zeros((len(series), 3), np.float32)
                values[:, : series.values.shape[1]] = series.values
                self.process.stdin.write(time_us.tobytes() + values.tobytes())

    def _send(self, *words):
        def text(word):
            if isinstance(word, bytes):
                return f"x{word.hex()}"
            return str(int(word) if isinstance(word, bool) else word)

        self.process.stdin.write(" ".join(map(text, words)).encode() + b"\n")

    def __getattr__(self, command):
        def call(*arguments):
            self._send(command, *arguments)
            self.process.stdin.flush()
            line = self.process.stdout.readline().decode()
            assert line, "the simulator died; its report is on standard error"
            answer = line.strip()
            return bytes.fromhex(answer[1:]) if answer[:1] == "x" else answer and float(answer)

        return call

    def close(self):
        self.process.communicate()
        assert self.process.returncode == 0


class Device(Simulator):
    """Keeps every frame that comes over USB, and opens the port again after a reset."""

    def __init__(self, program, recording, *, counter_start_us=2**32 - 10**7, **options):
        self._program, self._counter_start_us = program, counter_start_us
        super().__init__(recording, **options)
        self.decoder = usb.Decoder()
        self.frames = []

    def _build(self, recording, settings, models, board, loop):
        options = (encode_settings(settings), board == BOARDS[1], loop, self._counter_start_us)
        return Remote(self._program, recording, *options)

    def close(self):
        self._core.close()

    def listen(self, seconds):
        """The messages of the next `seconds`."""
        first = len(self.frames)
        for step_s in np.diff([*np.arange(0, seconds, 0.5), seconds]):
            self.serial.open()
            self.advance(step_s)
            self.frames += self.decoder.feed(self.serial.read())
        return [frame.message for frame in self.frames[first:]]

    def readings(self, seconds):
        return Readings.from_rows(of_type(Reading, self.listen(seconds)))

    def ask(self, request):
        self.serial.open()
        self.serial.write(request)
        (answer,) = (m for m in self.listen(0.25) if not isinstance(m, Reading | Samples))
        return answer

    def diagnostics(self) -> Diagnostics:
        return self.ask(usb.get_diagnostics())

    def info(self) -> Info:
        return self.ask(usb.get_info())

    def assert_recovers(self, within_s=12):
        """The rate is right again within that time, and stays so."""
        self.listen(within_s)
        readings = self.readings(5)
        assert list(readings.status) == ["ok"] * 5
        assert np.abs(readings.bpm - RESTING_BPM).max() < 1.5


def connect(device, *uuids):
    assert device.radio.connect()
    for uuid in uuids:
        device.radio.subscribe(uuid)


def of_type(kind, messages):
    return [message for message in messages if isinstance(message, kind)]


def series_of(sensor, messages):
    packets = [packet for packet in of_type(Samples, messages) if packet.sensor == sensor]
    if not packets:
        return None
    return Series(
        np.concatenate([packet.time_s for packet in packets]),
        np.concatenate([packet.values for packet in packets]),
    )

"""The estimate of current in docs/budget.md, from what the simulated device does with a watch."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

import currents
from device_report import read_report
from steadybeat.device.protocol import ble
from steadybeat.device.simulator import Simulator
from steadybeat.errors import SteadybeatError
from steadybeat.signals.recording import Series
from steadybeat.signals.synthetic import workout
from tables import show

# From and to which second of the synthetic workout. Off the skin it lies on a desk.
SCENES = {"off the skin": (60, 1860), "at rest": (20, 70), "in motion": (150, 240)}
PROBES = (
    "time_s",
    "bus_s",
    "pulse_sampling_s",
    "pulse_led_charge_mc",
    "red_led_charge_mc",
    "radio_events",
    "radio_packets",
)
CELLS_MAH = (150, 400)
USABLE = 0.8


def counts_per_second(scene: str) -> dict[str, float]:
    on_desk, recording = scene == "off the skin", workout()
    if on_desk:
        lying = np.tile([0.0, 0.0, 1.0], (round(100 * recording.duration_s) + 1, 1))
        recording = replace(recording, acc_g=Series.at_rate(lying, 100))
    device = Simulator(recording, loop=on_desk)
    device.inject("on_desk", on_desk)
    device.advance(0.5)
    device.radio.connect()
    device.radio.subscribe(ble.HEART_RATE)
    counts = []
    for time_s in SCENES[scene]:
        device.advance(time_s - device.time_s)
        counts.append({name: device.probe(name) for name in PROBES})
    first, last = counts
    return {
        name: (last[name] - first[name]) / (last["time_s"] - first["time_s"]) for name in PROBES
    }


def counted_ma(counts: Mapping[str, float]) -> dict[str, float]:
    return {
        "infrared LED": counts["pulse_led_charge_mc"] - counts["red_led_charge_mc"],
        "red LED": counts["red_led_charge_mc"],
        "MAX30102": currents.MAX30102_MA * counts["pulse_sampling_s"],
        "processor: I2C": currents.PROCESSOR_MA * counts["bus_s"],
        "radio": currents.RADIO_EVENT_MC * counts["radio_events"]
        + currents.RADIO_PACKET_MC * counts["radio_packets"],
    }


def main() -> None:
    report = read_report()
    worn = report["instructions_per_second"]
    instructions = (report["floor"]["rest"], worn["rest"], worn["run"])
    columns = [
        counted_ma(counts_per_second(scene))
        | {
            "processor: the core": currents.MA_PER_INSTRUCTION * count,
            "processor: the rest": currents.PROCESSOR_MA * currents.SYSTEM_AWAKE,
            "accelerometer": currents.ACCELEROMETER_MA,
            "status LED": currents.STATUS_LED_MA,
            "board asleep": currents.BOARD_ASLEEP_MA,
        }
        for scene, count in zip(SCENES, instructions, strict=True)
    ]
    totals = [sum(column.values()) for column in columns]
    rows = [[part, *(f"{column[part]:.2f}" for column in columns)] for part in columns[0]]
    rows.append(["**in all**", *(f"**{total:.1f}**" for total in totals)])
    show(["mA", *SCENES], rows)
    show(
        ["hours", *SCENES],
        ([f"{mah} mAh", *(f"{USABLE * mah / ma:.0f}" for ma in totals)] for mah in CELLS_MAH),
    )


if __name__ == "__main__":
    try:
        main()
    except SteadybeatError as error:
        raise SystemExit(str(error)) from None

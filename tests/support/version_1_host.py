"""Another maker's program for protocol version 1, written from the released docs/protocols.md.

It shares no code with the package, and must not learn what later releases add.
"""

import struct
import zlib

STATUSES = ("ok", "uncertain", "warming_up", "no_contact", "sensor_fault")
ESTIMATORS = ("peaks", "walk", "run", "tracker", "tracker_slow")
SENSOR_STATES = ("missing", "wrong_chip", "starting", "running", "off_skin")
REFUSALS = ("other_version", "unknown_request", "bad_value", "not_stored")
UNASKED = (0x86, 0x87)


def reading(payload):
    time_s, bits, rmssd, sdnn, beats = struct.unpack_from("<IIHHQ", payload)
    return {
        "time_s": time_s,
        "bpm": bits % 4096 / 10 or None,
        "confidence": (bits >> 12) % 1024 / 1000,
        "status": STATUSES[(bits >> 22) % 8],
        "activity": ("sit", "stand", "walk", "run", "")[(bits >> 25) % 8],
        "filter": ESTIMATORS[(bits >> 28) % 8],
        "rr_ms": [ms for place in range(5) if (ms := (beats >> 12 * place) % 4096)],
        "rmssd_ms": rmssd / 10 or None,
        "sdnn_ms": sdnn / 10 or None,
    }


def samples(payload):
    head, first, span_us = struct.unpack_from("<HIH", payload)
    kind, body = head >> 13, payload[8:]
    if kind < 2:
        lights = struct.iter_unpack("3s" * (kind + 1), body)
        rows = [[int.from_bytes(light, "little") for light in row] for row in lights]
    else:
        unit = 4096 if kind == 2 else 16
        rows = [[round(axis / unit, 6) for axis in row] for row in struct.iter_unpack("<3h", body)]
    step_s = span_us / 1e6 / max(1, len(rows) - 1)
    return {
        "sequence": head % 8192,
        "sensor": ("ppg", "ppg", "acc_g", "gyro_dps", "mag")[kind],
        "time_s": [round(first / 1e4 + place * step_s, 6) for place in range(len(rows))],
        "values": rows,
    }


def settings(payload):
    return {
        "policy": ("default", "fft", "paper-a", "paper-b")[payload[0]],
        "method": ("auto", *ESTIMATORS)[payload[1]],
        "placement": ("wrist", "finger")[payload[2]],
        "swap_red_infrared": payload[3] == 1,
    }


def info(payload):
    assert payload[0] == 1
    reasons = ("power_on", "button", "watchdog", "software", "crash", "unknown")
    stages = ("", "sensors", "signal_path", "radio", "usb", "storage", "sleep")
    return {
        "firmware_version": "{}.{}.{}".format(*payload[1:4]),
        "board": ("simulator", "nano33ble", "nano33ble_rev2")[payload[4]],
        "serial_number": payload[5:13][::-1].hex().upper(),
        "reset_reason": reasons[payload[13]],
        "reset_stage": stages[payload[14]],
        "reset_streak": payload[15],
        "settings": settings(payload[16:]),
    }


def diagnostics(payload):
    def counts(start, names):
        values = struct.unpack_from("<5I", payload, start)
        return dict(zip(names.split(), values, strict=True))

    def sensor(start):
        return {
            "state": SENSOR_STATES[payload[start]],
            "rate_hz": int.from_bytes(payload[start + 1 : start + 5], "little") / 1000,
            **counts(start + 5, "samples lost_samples bus_errors bus_clears outages"),
        }

    links = "radio_dropped_packets radio_recoveries usb_dropped_frames usb_bad_frames"
    return {
        "uptime_s": int.from_bytes(payload[:4], "little"),
        "pulse": sensor(4),
        "motion": sensor(29),
        "led_current_ma": payload[54] / 5,
        "light_level": int.from_bytes(payload[55:59], "little"),
        "radio": ("off", "advertising", "connected")[payload[59]],
        **counts(60, f"{links} longest_gap_ms"),
    }


def heart_rate(packet):
    assert packet[0] in (0x04, 0x06, 0x16)
    intervals = [ticks * 1000 / 1024 for (ticks,) in struct.iter_unpack("<H", packet[2:])]
    return {"bpm": packet[1], "contact": packet[0] != 0x04, "rr_ms": intervals}


MESSAGES = {
    0x81: info,
    0x82: settings,
    0x83: diagnostics,
    0x84: lambda payload: {"raw": payload[0]},
    0x85: lambda payload: {"request": payload[0], "reason": REFUSALS[payload[1]]},
    0x86: reading,
    0x87: samples,
}
HEART_RATE = "00002a37-0000-1000-8000-00805f9b34fb"
INFO, READINGS, SAMPLES = (f"7b1e000{n}-5d3c-4f6a-9c27-8e41b0a6d2f5" for n in (2, 3, 4))
NOTIFICATIONS = {HEART_RATE: heart_rate, READINGS: reading, SAMPLES: samples}


def messages(data):
    """The type and the meaning of each frame. It passes over types that it does not know."""
    for stuffed in filter(None, data.split(b"\0")):
        runs = []
        while stuffed:
            runs.append(stuffed[1 : stuffed[0]])
            stuffed = stuffed[stuffed[0] :]
        frame = b"\0".join(runs)
        assert frame[0] == 1 and zlib.crc32(frame[:-4]).to_bytes(4, "little") == frame[-4:]
        if frame[1] in MESSAGES:
            yield frame[1], MESSAGES[frame[1]](frame[4:-4])

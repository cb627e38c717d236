import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from serial.tools import list_ports

from steadybeat.device.link import ble, following
from steadybeat.signals import synthetic
from support.bench import Bench
from support.bluez import private_bus
from support.watching import command


@pytest.fixture(autouse=True)
def plugged_in(monkeypatch, tmp_path):
    """Hides this machine's own devices. Call it to list a port as a board."""
    ports = []
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/none")
    monkeypatch.setattr(ble, "SCAN_S", 0.5)
    monkeypatch.setattr(following, "_RETRY_S", 0.05)

    def plug(port, serial_number=None, vid=0x2341):
        facts = {"vid": vid, "pid": 0x805A, "product": "Nano 33 BLE"}
        ports.append(SimpleNamespace(device=str(port), serial_number=serial_number, **facts))
        return ports[-1]

    return plug


@pytest.fixture(scope="session")
def workout():
    return synthetic.workout()


@pytest.fixture
def bench(tmp_path):
    bench = Bench(tmp_path)
    yield bench
    bench.close()


@pytest.fixture
def bluez(plugged_in, monkeypatch, bench):
    # A socket's path must be short.
    with tempfile.TemporaryDirectory() as folder, private_bus(Path(folder)) as address:
        monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", address)
        bench.start_bluez(address)
        yield bench.bluez
        bench.stop_bluez()


@pytest.fixture
def start():
    """Starts the program in a process of its own, which does not outlive the test."""
    processes = []

    def start(*arguments, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        processes.append(subprocess.Popen(command(*arguments), text=True, **pipes | options))
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()

"""The core on QEMU's Cortex-M4F, through the benchmark's own code."""

from dataclasses import replace

import pytest

import device
import device_image
from steadybeat.errors import SteadybeatError
from steadybeat.models.bundle import load_models
from steadybeat.signals.synthetic import workout
from support.needs import lacking


@pytest.fixture(scope="module")
def image():
    if missing := device_image.missing_packages():
        lacking(f"apt install {' '.join(missing)}")
    return device_image.build("pipeline", device_image.BUILD.with_name("qemu-test"))


@pytest.fixture(scope="module")
def figures(image):
    return device.measure(image, device.at_sensor_rates(workout()))


def test_every_method_reads_as_on_the_host_and_within_the_budget(figures):
    assert figures["readings_equal_to_host"] > 2000
    assert device.check_budget(figures)


def test_the_counts_rise_with_the_work(figures):
    rest = [
        figures["intake"]["rest"],
        figures["floor"]["rest"],
        figures["instructions_per_second"]["rest"],
        figures["everything"]["rest"],
    ]
    assert 0 < rest[0] < rest[1] < rest[2] < rest[3]
    assert figures["stack_bytes"] > 512 * 4  # it holds at least a spectrum


def test_a_figure_over_its_budget_fails(figures, capsys):
    assert not device.check_budget(figures | {"stack_bytes": device.MOST_RAM_BYTES})
    assert "OVER" in capsys.readouterr().out


def test_readings_that_differ_from_the_hosts_are_refused(image, monkeypatch):
    other = replace(load_models(), parameters=load_models(parameters="table-2").parameters)
    monkeypatch.setattr(device_image, "load_models", lambda **_: other)
    with pytest.raises(SteadybeatError, match="differ from the host's"):
        device_image.run_pipeline(image, workout(), "default", "run")


def test_missing_packages_are_named(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("sys.argv", ["device.py"])
    with pytest.raises(SystemExit, match="2"):
        device.main()
    assert "apt install gcc-arm-none-eabi qemu-system-arm libnewlib" in capsys.readouterr().err

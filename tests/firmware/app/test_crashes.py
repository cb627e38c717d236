"""A crash in a thread or an interrupt is blamed on its owner, wherever the loop was."""

import pytest


def crash(device, fault, times):
    device.inject(fault)
    resets = device.probe("resets") + times
    while device.probe("resets") < resets:
        device.advance(0.001)
    device.clear(fault)
    device.listen(device.probe("time_s") - device.time_s + 1)


def blame(device):
    info = device.info()
    return info.reset_reason, info.reset_stage, info.reset_streak


def test_a_radio_that_crashes_three_times_is_left_off_for_a_minute(device):
    device.inject("radio_crash")
    device.assert_recovers(within_s=15)
    assert blame(device) == ("crash", "radio", 3)
    assert device.diagnostics().radio == "off"
    device.clear("radio_crash")
    device.listen(45)
    assert device.radio.advertising and device.probe("resets") == 3


@pytest.mark.parametrize(("fault", "stage"), [("usb_crash", "usb"), ("rtos_crash", "")])
def test_other_crashes_while_the_radio_starts_are_not_the_radios(device, fault, stage):
    crash(device, fault, times=4)
    assert blame(device) == ("crash", stage, 4)
    assert device.radio.advertising


def test_only_the_radios_own_resets_in_a_row_count_against_it(device):
    for fault, times in (("radio_crash", 2), ("usb_crash", 1), ("radio_crash", 2)):
        crash(device, fault, times)
    assert blame(device) == ("crash", "radio", 5)
    assert device.radio.advertising


def test_a_minute_of_running_clears_the_radio(device):
    crash(device, "radio_crash", times=2)
    device.listen(60)
    crash(device, "radio_crash", times=1)
    assert blame(device) == ("crash", "radio", 1)
    assert device.radio.advertising

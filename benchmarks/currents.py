"""Estimated currents. docs/budget.md gives their basis. None was measured on a board."""

BOARD_ASLEEP_MA = 0.9
PROCESSOR_MA = 6
# For one instruction a second: 1.5 cycles at 64 MHz.
MA_PER_INSTRUCTION = 1.5 / 64e6 * PROCESSOR_MA
# The share of time in Mbed OS, the radio's thread and the loop, on an emulated nRF52840.
SYSTEM_AWAKE = 0.03
MAX30102_MA = 0.6
# Pulses of 10 mA and 118 us, at 400 Hz.
RED_MA = 10 * 118e-6 * 400
ACCELEROMETER_MA = 0.6
# 5 mA, for 1.5 ms around each event and 0.5 ms more for each packet.
RADIO_EVENT_MC, RADIO_PACKET_MC = 5 * 1.5e-3, 5 * 0.5e-3
# Up to three colours of 1 mA, for one poll in each second.
STATUS_LED_MA = 3 * 0.037

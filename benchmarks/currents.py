"""Estimated currents. docs/budget.md gives their basis. None was measured on a board."""

# For one instruction a second: 1.5 cycles at 64 MHz and 6 mA.
MA_PER_INSTRUCTION = 1.5 / 64e6 * 6
# Pulses of 10 mA and 118 us, at 400 Hz.
RED_MA = 10 * 118e-6 * 400

"""Talking to a device, over USB or Bluetooth."""

"""Two published methods in Python, to compare with the device's own: SSA and CARMA."""

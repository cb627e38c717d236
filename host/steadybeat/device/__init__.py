"""A board or the simulator: its protocol, the link to it, live sessions and its image."""

"""Training the tracker: scenes to learn from, the network, and its validation."""

"""Training the activity network."""

"""The workouts that a device has stored: fetching them, and keeping them in a folder."""

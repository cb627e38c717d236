"""The words of a reading, in the order of the enums in firmware/core/reading.h."""

STATUSES = ("ok", "uncertain", "warming_up", "no_contact", "sensor_fault")
ACTIVITIES = ("sit", "stand", "walk", "run")
ESTIMATORS = ("peaks", "walk", "run", "tracker", "tracker_slow")
RHYTHMS = ("", "regular", "irregular")
DOUBTS = ("", "warming_up", "motion", "weak_signal", "stray_light", "irregular_pulse")
LIGHTS = ("", "ir", "red", "green")  # as in firmware/core/light/light.h

TRACKERS = ("tracker", "tracker_slow")
SMOOTHED = "tracker_smooth"  # the filter of readings that looked ahead; no device sends it

CORE_METHODS = ("auto", *ESTIMATORS)
LAB_METHODS = ("ssa", "carma")  # in Python, for comparison
METHODS = (*CORE_METHODS, *LAB_METHODS)

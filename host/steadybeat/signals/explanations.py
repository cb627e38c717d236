"""What the user is told of a doubt or a rhythm, in the same words wherever it is shown."""

NO_DIAGNOSIS = "It describes the pulse, and is no diagnosis."
WHY_NO_VARIABILITY = "RMSSD and SDNN are withheld: they mislead if beats are uneven."

# Each fits on one line of the terminal view at 80 columns.
ADVICE_FOR_DOUBT = {
    "warming_up": "The rate needs a few seconds to settle. Keep the sensor on.",
    "motion": "Movement hides the pulse. Keep still, or tighten the strap.",
    "weak_signal": "The pulse is faint. Warm the skin, or reseat the sensor.",
    "stray_light": "Outside light reaches the sensor. Wear it snugly, or shade it.",
    "irregular_pulse": "Uneven beats blur the rate; this is no diagnosis. Keep still.",
}


def doubt_in_words(doubt: str) -> str:
    return doubt.replace("_", " ")

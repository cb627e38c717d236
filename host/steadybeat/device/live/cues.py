"""Labels and reference rates that are known in advance, each with the time that it falls due."""

import math
from dataclasses import dataclass

from steadybeat.signals.names import ACTIVITIES
from steadybeat.signals.recording import REFERENCE_STEP_S, REFERENCE_WINDOW_S, Recording

UNLABELLED = "other"
LABELS = (UNLABELLED, *ACTIVITIES)
CHANGEOVER_S = 5

_INSTRUCTIONS = {
    "sit": "Sit, and rest your arm as you usually do",
    "stand": "Stand, and let your arm hang",
    "walk": "Walk at your usual pace",
    "run": "Run at an easy pace",
}


@dataclass(frozen=True)
class Cue:
    time_s: float
    label: str = ""
    ref_bpm: float = math.nan
    prompt: str = ""


def guided_routine(stage_s: float) -> tuple[list[Cue], float]:
    """Sit, stand, walk and run, and how long that takes. The changeovers stay unlabelled."""
    cues = []
    for stage, activity in enumerate(ACTIVITIES):
        start_s = stage * (CHANGEOVER_S + stage_s)
        cues += [
            Cue(start_s, UNLABELLED, prompt=f"Get ready to {activity}"),
            Cue(start_s + CHANGEOVER_S, activity, prompt=_INSTRUCTIONS[activity]),
        ]
    return cues, len(ACTIVITIES) * (CHANGEOVER_S + stage_s)


def labels_of(recording: Recording) -> list[Cue]:
    """What a simulated wearer would type."""
    if not (labels := recording.activity):
        return []
    return [
        Cue(time_s - recording.start_s, UNLABELLED if math.isnan(code) else ACTIVITIES[int(code)])
        for time_s, code in zip(labels.time_s.tolist(), labels.values[:, 0].tolist(), strict=True)
    ]


def reference_of(recording: Recording) -> list[Cue]:
    """What a simulated strap would send."""
    rates = [] if recording.reference_bpm is None else recording.reference_bpm.tolist()
    return [
        Cue(REFERENCE_WINDOW_S / 2 + REFERENCE_STEP_S * window, ref_bpm=bpm)
        for window, bpm in enumerate(rates)
    ]

"""What TCX and FIT both say of a run."""

import re
import zlib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from steadybeat.errors import SteadybeatError
from steadybeat.review.run import Run
from steadybeat.signals.origin import Origin

_LEAST_RUNNING_SHARE = 0.25
_LARGEST_SERIAL = 0xFFFF_FFFE  # to FIT, 0 and all ones mean that there is none
_VERSION = re.compile(r"([0-9]{1,2})\.([0-9]{1,2})(?:\.([0-9]{1,2}))?(?![0-9])")


@dataclass(frozen=True, kw_only=True)
class TrainingActivity:
    start: datetime  # of time_s 0, in UTC and whole seconds
    zone_offset: timedelta  # how far the wearer's clock was ahead of UTC
    is_running: bool
    device: str  # empty if unknown
    serial: int
    version: tuple[int, int, int] | None  # of the firmware
    notes: str  # what matters most comes first, since FIT cuts them short

    def at(self, time_s: int) -> datetime:
        return self.start + timedelta(seconds=time_s)


def training_activity(run: Run, start: datetime, form: str) -> TrainingActivity:
    """A `start` with no time zone is in this computer's. `form` names the file in a refusal."""
    if not run.ok.any():
        raise SteadybeatError(f"{run.name} has no reading that is ok, so it makes no {form} file.")
    try:
        start = start if start.tzinfo else start.astimezone()
        utc = start.astimezone(UTC).replace(microsecond=0)
        utc + timedelta(seconds=run.to_s)
    except (OverflowError, ValueError, OSError):
        raise SteadybeatError(f"{run.name} cannot start at {start}. Check --start.") from None
    # A file's own texts may hold characters that neither format allows.
    _, device, firmware, settings, _ = (run.origin or Origin(start=None)).cells
    # Apps tell files apart by their start and serial number. With no device, the rates stand in.
    identity = device.encode() or run.ok_bpm.round().astype("<u2").tobytes()
    version = _VERSION.match(firmware)
    notes = (
        "Synthetic data." if run.synthetic else "",
        "Smoothed: each rate looked ahead." if run.is_smoothed else "",
        "Heart rate by Steadybeat.",
        f"Firmware {firmware}." if firmware else "",
        f"Settings: {settings}." if settings else "",
    )
    return TrainingActivity(
        start=utc,
        zone_offset=start.utcoffset() or timedelta(),
        is_running=bool((run.readings.activity == "run").mean() >= _LEAST_RUNNING_SHARE),
        device=device,
        serial=zlib.crc32(identity) % _LARGEST_SERIAL + 1,
        version=(int(version[1]), int(version[2]), int(version[3] or 0)) if version else None,
        notes=" ".join(filter(None, notes)),
    )

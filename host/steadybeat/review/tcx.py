"""Readings as a Training Center XML (TCX, version 2) activity, for training apps."""

from datetime import datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from steadybeat.review.run import Run
from steadybeat.review.training_activity import TrainingActivity, training_activity

_NAMESPACE = "http://www.garmin.com/xmlschemas/TrainingCenterDatabase/v2"
_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
_VERSION_TAGS = ("VersionMajor", "VersionMinor", "BuildMajor")


def tcx(run: Run, start: datetime) -> bytes:
    """TCX has no way to mark doubt, so only readings that are ok give their point a rate.

    `start` is the moment at which `time_s` is 0. With no time zone, it is in this computer's.
    """
    facts = training_activity(run, start, "TCX")

    def moment(time_s: int) -> str:
        return facts.at(time_s).isoformat().replace("+00:00", "Z")

    root = Element("TrainingCenterDatabase", xmlns=_NAMESPACE)
    sport = "Running" if facts.is_running else "Other"
    activity = SubElement(SubElement(root, "Activities"), "Activity", Sport=sport)
    _add(activity, "Id", moment(run.from_s))
    lap = SubElement(activity, "Lap", StartTime=moment(run.from_s))
    # The schema fixes this order, and demands a distance and calories, which are not measured.
    _add(lap, "TotalTimeSeconds", run.duration_s)
    _add(lap, "DistanceMeters", 0)
    _add(lap, "Calories", 0)
    _add_rate(lap, "AverageHeartRateBpm", run.ok_bpm.mean())
    _add_rate(lap, "MaximumHeartRateBpm", run.ok_bpm.max())
    _add(lap, "Intensity", "Active")
    _add(lap, "TriggerMethod", "Manual")
    track = SubElement(lap, "Track")
    for reading in run.readings:
        point = SubElement(track, "Trackpoint")
        _add(point, "Time", moment(reading.time_s))
        if reading.status == "ok":
            _add_rate(point, "HeartRateBpm", reading.bpm)
    _add(activity, "Notes", facts.notes)
    if facts.device:
        _add_creator(activity, facts)
    indent(root)
    return bytes(tostring(root, "UTF-8", xml_declaration=True)) + b"\n"


def _add_creator(activity: Element, facts: TrainingActivity) -> None:
    """The schema demands all four parts, so 0 stands for what is not known."""
    creator = SubElement(activity, "Creator", {_TYPE: "Device_t"})
    _add(creator, "Name", facts.device)
    _add(creator, "UnitId", facts.serial)
    _add(creator, "ProductID", 0)
    version = SubElement(creator, "Version")
    for tag, number in zip(_VERSION_TAGS, facts.version or (0, 0, 0), strict=True):
        _add(version, tag, number)


def _add(parent: Element, tag: str, value: object) -> None:
    SubElement(parent, tag).text = str(value)


def _add_rate(parent: Element, tag: str, bpm: float) -> None:
    _add(SubElement(parent, tag), "Value", round(bpm))

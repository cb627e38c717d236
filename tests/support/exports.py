"""An origin to export, and the namespace in which to find it in TCX."""

from datetime import datetime

from steadybeat.signals.origin import Origin

TCX = {"": "http://www.garmin.com/xmlschemas/TrainingCenterDatabase/v2"}
ORIGIN = Origin(
    start=datetime.fromisoformat("2026-05-17T09:30+02"),
    device="Steadybeat 5157EADBEA7051A1 (nano33ble)",
    firmware="1.12.3",
    settings="policy default / method auto / placement wrist / LEDs as marked",
)

from datetime import datetime
from xml.etree import ElementTree

from steadybeat.recordings.saved_readings import read_readings
from steadybeat.review.tcx import tcx
from support.exports import TCX
from support.runs import made_up_run


def test_tcx_is_in_the_schemas_order_and_holds_no_doubted_rate():
    root = ElementTree.fromstring(tcx(made_up_run(), datetime.fromisoformat("2026-05-17T09:30+02")))
    activity = root.find("Activities/Activity", TCX)
    assert activity.get("Sport") == "Running"
    lap = activity.find("Lap", TCX)
    assert lap.get("StartTime") == "2026-05-17T07:30:00Z"
    assert " ".join(child.tag.partition("}")[2] for child in lap) == (
        "TotalTimeSeconds DistanceMeters Calories AverageHeartRateBpm MaximumHeartRateBpm "
        "Intensity TriggerMethod Track"
    )
    assert lap.findtext("MaximumHeartRateBpm/Value", namespaces=TCX) == "160"
    points = lap.findall("Track/Trackpoint", TCX)
    assert points[-1].findtext("Time", namespaces=TCX) == "2026-05-17T07:30:40Z"
    rates = [point.findtext("HeartRateBpm/Value", namespaces=TCX) for point in points]
    assert rates == [None] * 4 + ["80"] * 16 + [None] * 8 + ["160"] * 12


def test_saved_readings_become_a_report_and_a_tcx_file(cli, tmp_path):
    text = made_up_run().readings.to_csv()
    (path := tmp_path / "live.csv").write_text(text + "41,16")
    assert read_readings(path).to_csv() == text
    result = cli("replay", path, "--tcx", tmp_path / "a.tcx", "--report", tmp_path / "a.html")
    assert "--start" in result.err
    assert (tmp_path / "a.tcx").read_text().count("<Trackpoint>") == 40
    assert "Time in zones" in (tmp_path / "a.html").read_text()
    path.write_text(text.replace("uncertain", "<b>", 1))
    cli("replay", path).refused("line 22")

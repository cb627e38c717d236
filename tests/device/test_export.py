import json

from steadybeat.files import shipped
from steadybeat.models.tracker import SHIPPED_TRACKER
from support.pomdps import PLANT

GENERATED = shipped.MODELS.parent / "firmware" / "generated"


def test_the_committed_headers_are_what_export_writes(cli):
    outcome = cli("export", "--check", "-o", GENERATED)
    assert outcome.status == 0, f"Run `steadybeat export`.\n{outcome.out}"
    assert outcome.out.count("up to date") == len(list(GENERATED.iterdir()))


def test_one_changed_weight_makes_one_header_stale_and_a_check_writes_nothing(cli, tmp_path):
    fields = json.loads(SHIPPED_TRACKER.read_text())
    fields["output"][0][0][0] += 1
    (tmp_path / "mine.json").write_text(json.dumps(fields))
    folder = tmp_path / "new" / "headers"
    assert cli("export", "-o", folder).status == 0
    before = (folder / "tracker_model.h").read_text()

    mine = ("export", "-o", folder, "--tracker-model", tmp_path / "mine.json")
    check = cli(*mine, "--check")
    assert (check.status, check.out.count(": stale")) == (1, 1)
    assert (folder / "tracker_model.h").read_text() == before
    assert cli(*mine).out.count(": written") == 1
    assert (folder / "tracker_model.h").read_text() != before


def test_a_damaged_model_leaves_no_header(cli, tmp_path):
    (tmp_path / "cut.json").write_text(SHIPPED_TRACKER.read_text()[:500])
    outcome = cli("export", "-o", tmp_path / "out", "--tracker-model", tmp_path / "cut.json")
    outcome.refused("cut.json")
    assert not (tmp_path / "out").exists()


def test_a_devices_header_has_a_name_that_needs_no_quoting(cli, tmp_path):
    solved = tmp_path / "pot plant-2.json"
    cli("policy", "solve", PLANT, "--horizon", 2, "--beliefs", 5, "-o", solved)
    assert cli("export", "--policy", solved, "-o", tmp_path / "include").status == 0
    assert [path.name for path in (tmp_path / "include").iterdir()] == ["policy_pot_plant_2.h"]

"""The log by itself on the simulated flash, read back with the host's decoder."""

import functools
import subprocess
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from steadybeat.device.protocol.log import decode_sealed, open_record
from steadybeat.device.workouts.assembly import workouts_in
from steadybeat.signals.names import ACTIVITIES, STATUSES

HOUR_S = 3600
PAGES, SLOTS_IN_PAGE, RECORD_S = 88, 51, 24
PAGE_BYTES, RECORD_BYTES = 4096, 80
PAGE_S = SLOTS_IN_PAGE * RECORD_S
POWER_ON = datetime(2026, 5, 17, 7, 30, tzinfo=UTC)


@functools.cache
def records_in(page):
    data = bytes.fromhex(page)
    starts = range(0, len(data), RECORD_BYTES)
    return [record_of(data[start : start + RECORD_BYTES]) for start in starts]


@functools.cache
def record_of(data):
    return open_record(decode_sealed(data))


class Rig:
    """tests/firmware/log_rig.cpp is the other end."""

    def __init__(self, process):
        self.process = process

    def tell(self, *words):
        print(*words, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        assert answer, "the rig died; its report is on standard error"
        return answer.split()

    def wear(self, seconds, status="ok"):
        """The second that it got to, and whether the power failed."""
        return tuple(map(int, self.tell("wear", seconds, STATUSES.index(status))))

    def workout(self, seconds):
        self.wear(seconds)
        self.wear(180, "no_contact")

    def set_clock(self, power_on=POWER_ON, zone_hours=0):
        self.tell("set_clock", int(power_on.timestamp()), int(4 * zone_hours))

    def pages(self, only_changed=False):
        pairs = (word.split(":") for word in self.tell("pages", int(only_changed)))
        return {int(page): records_in(data) for page, data in pairs}

    def workouts(self):
        return workouts_in((record for page in self.pages().values() for record in page), "rig")

    def lengths(self):
        return [len(workout.rows) for workout in self.workouts()]

    def erasures(self):
        return np.array(self.tell("erasures"), int)


@pytest.fixture
def rig(sanitized):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sanitized / "log_rig"], text=True, **pipes) as process:
        yield Rig(process)
    assert process.returncode == 0


def tenths_at(time_s):
    return 300 + time_s * 7 % 1901


def test_each_second_comes_back_with_its_rate_status_and_activity(rig):
    rig.wear(9, "no_contact")
    script = [("warming_up", 4), ("ok", 1901), ("uncertain", 30), ("sensor_fault", 5)]
    script += [("no_contact", 170), ("warming_up", 4), ("ok", 7)]
    for status, seconds in script:
        rig.wear(seconds, status)
    rig.wear(25, "no_contact")
    (workout,) = rig.workouts()
    statuses = [status for status, seconds in script for _ in range(seconds)]
    assert [row.status for row in workout.rows] == statuses
    assert [row.time_s for row in workout.rows] == list(range(1, len(statuses) + 1))
    for row in workout.rows:
        assert row.activity == (*ACTIVITIES, "")[(row.time_s + 9) % 5]
        if row.status in ("ok", "uncertain"):
            assert row.bpm == tenths_at(row.time_s + 9) / 10
        else:
            assert np.isnan(row.bpm)


@pytest.mark.parametrize(("off_s", "lengths"), [(179, [279]), (180, [50, 50])])
def test_a_workout_ends_after_three_minutes_off_the_skin(rig, off_s, lengths):
    rig.wear(50)
    rig.wear(off_s, "no_contact")
    rig.workout(50)
    assert rig.lengths() == lengths


def test_a_device_that_is_not_worn_writes_nothing(rig):
    for status in ("warming_up", "no_contact", "sensor_fault"):
        rig.wear(600, status)
        rig.set_clock()
    assert rig.erasures().sum() == 0


@pytest.mark.parametrize("workout_s", [300, 61 * HOUR_S])
def test_it_holds_over_24_hours_drops_the_oldest_and_wears_all_pages_alike(rig, workout_s):
    rig.set_clock()
    count = 61 * HOUR_S // workout_s
    for _ in range(count):
        rig.workout(workout_s)
    workouts = rig.workouts()
    assert sum(len(workout.rows) for workout in workouts) > 28 * HOUR_S
    times_s = [row.time_s for row in workouts[0].rows]
    assert times_s == list(range(times_s[0], workout_s + 1))
    assert {len(workout.rows) for workout in workouts[1:]} <= {workout_s}
    starts = [POWER_ON + timedelta(seconds=index * (workout_s + 180)) for index in range(count)]
    assert [workout.origin.start for workout in workouts] == starts[-len(workouts) :]
    assert set(rig.erasures()) == {2, 3}


def test_resets_and_clearing_spread_the_wear_too(rig):
    for _ in range(2 * PAGES):
        rig.tell("reset")
        rig.workout(30)
        rig.tell("clear", 0)
        rig.wear(10, "no_contact")
    assert rig.erasures().min() >= 3 and rig.erasures().max() <= 5


@pytest.mark.parametrize(
    ("before_s", "cuts"),
    [
        (0, PAGE_BYTES + RECORD_BYTES),
        (10 * RECORD_S, RECORD_BYTES),
        ((PAGES + 3) * PAGE_S, PAGE_BYTES + RECORD_BYTES),
    ],
    ids=["first ever", "in a page", "over the oldest page"],
)
def test_a_power_cut_at_any_byte_loses_under_30_s_and_no_earlier_workout(rig, before_s, cuts):
    rig.workout(before_s)
    rig.tell("reset")
    rig.tell("save")
    before = rig.pages()
    oldest = min(filter(before.get, before), key=lambda page: before[page][0].number, default=None)
    is_full = before_s > PAGES * PAGE_S
    boot = 2 if before_s else 1
    for cut_at in range(1, cuts + 2):
        rig.tell("restore")
        rig.tell("inject", "power_cut_in_write", cut_at)
        cut_s, was_cut = rig.wear(60)
        rig.tell("reset")
        rig.wear(RECORD_S + 2)
        changed = rig.pages(only_changed=True)
        assert was_cut and (len(changed), cut_s > 2 * RECORD_S - 1) == (1, cut_at > cuts)
        ((page, records),) = changed.items()
        kept = [] if is_full and page == oldest else before[page]
        *earlier, latest = records
        assert earlier[: len(kept)] == kept
        stored = [second for record in earlier[len(kept) :] for second in record.seconds]
        assert cut_s - len(stored) <= 26
        assert latest.boot == boot + bool(stored)
        for seconds in filter(None, [stored, latest.seconds]):
            assert [each.tenths_of_bpm for each in seconds] == list(map(tenths_at, range(1, 25)))


def test_a_power_cut_while_dating_or_clearing_leaves_whole_workouts_and_a_working_log(rig):
    rig.workout(100)
    rig.tell("save")
    whole = [row.to_csv_row() for row in rig.workouts()[0].rows]
    dating = [(rig.set_clock, cut_at) for cut_at in range(1, RECORD_BYTES + 1)]
    clear = functools.partial(rig.tell, "clear", 0)
    clearing = [(clear, cut_at) for cut_at in range(1, 2 * PAGE_BYTES + RECORD_BYTES, 37)]
    for act, cut_at in dating + clearing:
        rig.tell("restore")
        rig.tell("inject", "power_cut_in_write", cut_at)
        act()
        assert rig.wear(10, "no_contact")[1]
        rig.tell("reset")
        rig.workout(30)
        *left, new = rig.workouts()
        assert (new.origin.workout, len(new.rows), new.origin.start) == ("b2-s1", 30, None)
        rows = [row.to_csv_row() for workout in left for row in workout.rows]
        assert rows == whole or (cut_at > PAGE_BYTES + RECORD_BYTES and set(rows) < set(whole))


@pytest.mark.parametrize("resets", [False, True])
def test_a_worn_page_is_passed_over_and_costs_no_second(rig, resets):
    rig.tell("inject", "log_page_worn", 2)
    for _ in range(3):
        rig.workout(PAGE_S)
        if resets:
            rig.tell("reset")
    assert rig.lengths() == [PAGE_S] * 3
    assert [len(rig.pages()[page]) for page in range(4)] == [51, 0, 51, 51]


def test_flash_that_takes_nothing_does_not_make_it_erase_the_log(rig):
    rig.workout(PAGES * PAGE_S)
    rig.tell("inject", "flash_worn", 1)
    rig.workout(HOUR_S)
    assert rig.erasures().sum() - PAGES <= 4 + 3
    assert rig.tell("lost_records") == [str(HOUR_S // RECORD_S)]
    rig.tell("inject", "flash_worn", 0)
    rig.workout(40)
    assert rig.lengths() == [(PAGES - 7) * PAGE_S, 40]


def test_flash_that_another_program_filled_is_taken_as_empty(rig):
    rig.tell("fill")
    rig.tell("reset")
    rig.workout(2000)
    assert rig.lengths() == [2000]


def test_a_workout_is_dated_only_by_a_clock_set_between_the_same_resets(rig):
    rig.set_clock(zone_hours=5.75)
    rig.wear(20, "no_contact")
    rig.workout(100)
    rig.tell("reset")
    rig.workout(100)
    rig.tell("reset")
    rig.workout(100)
    rig.workout(100)
    rig.set_clock(POWER_ON + timedelta(days=1), zone_hours=-7)
    rig.wear(1, "no_contact")
    rig.tell("reset")
    rig.workout(100)
    assert [workout.origin.cells[0] for workout in rig.workouts()] == [
        "2026-05-17T13:15:20+05:45",
        "undated",
        "2026-05-18T00:30:00-07:00",
        "2026-05-18T00:34:40-07:00",
        "undated",
    ]


def test_a_later_setting_of_the_clock_moves_no_date_and_wears_no_flash(rig):
    rig.set_clock()
    rig.workout(100)
    before = rig.pages()
    rig.set_clock(POWER_ON + timedelta(seconds=3))
    rig.wear(5, "no_contact")
    assert rig.pages() == before


def test_clearing_takes_only_what_a_host_has_seen_and_storing_goes_on(rig):
    rig.wear(3 * PAGE_S + 10)
    rig.tell("clear", 1)
    rig.wear(24)
    assert rig.lengths() == [3 * PAGE_S + 24]
    rig.tell("clear", 0)
    rig.workout(100)
    assert rig.lengths() == [110]
    assert sum(map(bool, rig.pages().values())) == 1

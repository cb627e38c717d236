"""No two things in the report's bands look alike, whichever bands are neighbours."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest

from steadybeat.review.report.bands import bands_of
from steadybeat.review.report.page import report_page
from steadybeat.signals.names import ACTIVITIES, DOUBTS, METHODS, RHYTHMS, SMOOTHED, STATUSES
from support.colour_vision import EYES, oklab
from support.runs import AT_REST, run_of

WORDS = {
    "status": STATUSES,
    "doubt": DOUBTS,
    "rhythm": RHYTHMS,
    "activity": ACTIVITIES,
    "filter": (*METHODS, SMOOTHED),
}
EVERYTHING = run_of(*(replace(AT_REST, **{kind: word}) for kind in WORDS for word in WORDS[kind]))


@pytest.mark.parametrize("eyes", EYES)
def test_every_pair_of_things_is_far_apart_in_the_light_and_in_the_dark(eyes):
    page = report_page(EVERYTHING)
    light_and_dark = re.findall(r"--line: #(\w{6});", page)
    things = [
        (band.title, "blank", blank) for band in bands_of(EVERYTHING) for blank in light_and_dark
    ]
    for band in bands_of(EVERYTHING):
        for style, name in zip(band.styles[1:], band.names[1:], strict=True):
            (colour,) = re.findall(rf"\.{style}\b[^{{]*{{ --c: #(\w{{6}});", page)
            things.append((band.title, name, colour))
    assert len(light_and_dark) == 2 and len(things) >= 33
    for (band, name, one), (other_band, other_name, other) in itertools.combinations(things, 2):
        if name != other_name:
            apart = np.linalg.norm(
                np.subtract(*oklab([[*bytes.fromhex(c)] for c in (one, other)], eyes))
            )
            least = 10 if band == other_band or eyes == "ordinary" else 7
            assert apart >= least, (name, other_name)


def test_the_measure_knows_what_colour_blind_eyes_confuse():
    red_and_green = [[200, 90, 60], [120, 140, 50]]
    apart = {eyes: np.linalg.norm(np.subtract(*oklab(red_and_green, eyes))) for eyes in EYES}
    assert apart["ordinary"] > 15 and apart["deutan"] < 4


@pytest.mark.parametrize(
    ("word", "name"), [("ssa", "SSA"), ('"><b>', "&quot;&gt;&lt;b&gt;"), ("x" * 99, "Other")]
)
def test_a_filter_that_is_not_the_cores_is_drawn_and_named(word, name):
    page = report_page(run_of(replace(AT_REST, filter=word)))
    assert f'<i class="filter-other"></i>{name} 100%' in page
    assert '<rect class="filter-other"' in page

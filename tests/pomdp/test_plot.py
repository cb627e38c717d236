import numpy as np
from matplotlib.colors import to_rgba

from steadybeat.pomdp.cassandra.reader import parse_pomdp
from steadybeat.pomdp.plot import policy_map
from steadybeat.pomdp.solver import solve
from support.pomdps import GUESSING, PLANT, solved


def colour_key(figure):
    legend = figure.legends[0]
    pairs = zip(legend.get_texts(), legend.get_patches(), strict=True)
    return {to_rgba(patch.get_facecolor()): text.get_text() for text, patch in pairs}


def test_the_triangle_shows_each_corners_action():
    figure = policy_map(solved(PLANT).policy)
    pixels, key = np.asarray(figure.axes[0].images[0].get_array()), colour_key(figure)
    dry, moist, unsure = pixels[0, 0], pixels[0, -1], pixels[60, 120]
    assert [key[tuple(colour)] for colour in (dry, moist, unsure)] == ["water", "wait", "measure"]


def test_two_states_are_shown_as_a_strip():
    figure = policy_map(solve(parse_pomdp(GUESSING)).policy)
    strip, key = np.asarray(figure.axes[0].images[0].get_array())[0], colour_key(figure)
    assert [key[tuple(strip[i])] for i in (0, len(strip) // 2, -1)] == ["l", "look", "r"]

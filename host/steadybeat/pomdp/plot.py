"""A picture of the action that a policy takes at each belief."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon

from steadybeat.arrays import Floats, Ints
from steadybeat.errors import SteadybeatError
from steadybeat.files.fields import suggestion
from steadybeat.pomdp.policy import Policy

MOST_STATES = 6
_PIXELS = 240
_BELIEFS_AT_ONCE = 1000
_HEIGHT = math.sqrt(3) / 2
_CORNERS = np.array([[0, 0], [1, 0], [0.5, _HEIGHT]])
# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#56B4E9", "#E69F00", "#009E73", "#CC79A7", "#F0E442", "#0072B2", "#D55E00", "#999999")


def policy_map(policy: Policy, state_names: Sequence[str] = ()) -> Figure:
    """A triangle for each three of the states, or a strip for two. Other states get no belief."""
    states = _chosen_states(policy.pomdp.states, state_names)
    faces = list(itertools.combinations(states, min(3, len(states))))
    columns = min(len(faces), 5 if len(faces) > 4 else 2)
    rows = math.ceil(len(faces) / columns)
    size = (
        (6.4, 2.4 if len(states) == 2 else 5) if len(faces) == 1 else (3.4 * columns, 3 * rows + 1)
    )
    with rc_context({"text.parse_math": False}):  # a name may hold dollar signs
        figure = Figure(figsize=size, layout="constrained")
        panels = figure.subplots(rows, columns, squeeze=False).ravel()
        draw = _strip if len(states) == 2 else _triangle
        taken = [draw(axes, policy, face) for axes, face in zip(panels, faces, strict=True)]
        colours = _colours(policy)
        handles = [
            Patch(color=tuple(colours[action]), label=policy.pomdp.actions[action])
            for action in np.unique(np.concatenate(taken))
        ]
        figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False)
        figure.suptitle(
            "The action at each belief" + ". A corner is certainty." * (len(states) > 2)
        )
    return figure


def _chosen_states(states: tuple[str, ...], names: Sequence[str]) -> list[int]:
    for name in names:
        if name not in states:
            raise SteadybeatError(f"The policy has no state {name!r}. {suggestion(name, states)}")
    chosen = [states.index(name) for name in dict.fromkeys(names or states)]
    if not 2 <= len(chosen) <= MOST_STATES:
        raise SteadybeatError(
            f"A picture shows from 2 to {MOST_STATES} states, not {len(chosen)}. Name them with "
            "--state, once for each."
        )
    return chosen


def _colours(policy: Policy) -> Floats:
    count = len(policy.pomdp.actions)
    if count <= len(_COLOURS):
        return to_rgba_array(_COLOURS)
    if count <= 10:
        return colormaps["tab10"](np.arange(count))
    return colormaps["turbo"](np.linspace(0.05, 0.95, count))


def _actions(policy: Policy, face: Sequence[int], shares: Floats) -> Ints:
    beliefs = np.zeros((len(shares), len(policy.pomdp.states)))
    beliefs[:, face] = shares
    parts = np.array_split(beliefs, math.ceil(len(beliefs) / _BELIEFS_AT_ONCE))
    return np.concatenate([policy.choose(part) for part in parts])


def _strip(axes: Axes, policy: Policy, face: Sequence[int]) -> Ints:
    share = np.linspace(0, 1, 4 * _PIXELS)
    actions = _actions(policy, face, np.column_stack([1 - share, share]))
    axes.imshow(_colours(policy)[actions][None], extent=(0, 1, 0, 1), aspect="auto")
    first, second = (policy.pomdp.states[state] for state in face)
    axes.set(xlabel=f"Chance of {second} rather than {first}", yticks=[])
    return actions


def _triangle(axes: Axes, policy: Policy, face: Sequence[int]) -> Ints:
    x, top = np.meshgrid(np.linspace(0, 1, _PIXELS), np.linspace(0, 1, _PIXELS))
    shares = np.stack([1 - x - top / 2, x - top / 2, top], axis=-1)
    # A rim of pixels outside the triangle is drawn too and clipped, which keeps the edge smooth.
    drawn = (shares > -2 / _PIXELS).all(axis=-1)
    inside = np.maximum(shares[drawn], 0)
    actions = _actions(policy, face, inside / inside.sum(axis=1, keepdims=True))
    pixels = np.zeros((_PIXELS, _PIXELS, 4))
    pixels[drawn] = _colours(policy)[actions]
    image = axes.imshow(pixels, extent=(0, 1, 0, _HEIGHT), origin="lower", interpolation="bilinear")
    outline = Polygon(_CORNERS, fill=False, edgecolor="#333333")
    axes.add_patch(outline)
    image.set_clip_path(outline)
    for (across, up), state in zip(_CORNERS, face, strict=True):
        name = policy.pomdp.states[state]
        axes.text(across, up + (0.05 if up else -0.06), name, ha="center", va="center")
    axes.set(xlim=(-0.12, 1.12), ylim=(-0.12, _HEIGHT + 0.12))
    axes.set_axis_off()
    return actions

"""A Markov chain in layers, from the initial state at the top to the dangerous ones at the bottom."""

from collections.abc import Mapping, Sequence
from typing import Literal

from markupsafe import Markup

from safetycase.model.frozen import frozen
from safetycase.report.diagrams.canvas import (
    HEIGHT,
    OPEN,
    PALE,
    SOLID,
    TEXT,
    WHITE,
    WIDTH,
    Legend,
    Pen,
    Sample,
)
from safetycase.report.diagrams.layers import orders
from safetycase.report.diagrams.lettering import BOLD, PLAIN, Lines, printable, wrap
from safetycase.report.diagrams.routing import Box, Edge, links, route

Role = Literal["initial", "ordinary", "protective", "dangerous"]

MOST_STATES = 12
MOST_ARROWS = 30  # as drawn: those from the same state to the same state are one
MOST_CROSSINGS = 8

_PENS: dict[Role, Pen] = {
    "initial": Pen(PALE, width=1.6),
    "ordinary": OPEN,
    "protective": Pen(PALE, dashed=True),
    "dangerous": SOLID,
}
# The width of a state's words, and the clearance around boxes and labels: roomy first, then tight.
_SPACINGS = ((124.0, 22.0), (84.0, 14.0), (62.0, 9.0))
_STRETCH = 18.0


@frozen
class State:
    label: str
    role: Role = "ordinary"


@frozen
class Arrow:
    source: str
    target: str
    label: str | int  # a rate as text, or the number of a table's row


def chain_diagram(
    states: Mapping[str, State], arrows: Sequence[Arrow], legend: Mapping[Role, str] | None = None
) -> Markup | None:
    """Arrows name states by their keys. Nothing is shortened: a chain that would not be readable gives None.

    That is one beyond the limits above or the page, or with an arrow from a state to itself.
    """
    merged: dict[tuple[str, str], list[str | int]] = {}
    for arrow in arrows:
        merged.setdefault((arrow.source, arrow.target), []).append(arrow.label)
    if not 0 < len(states) <= MOST_STATES or len(merged) > MOST_ARROWS or any(a == b for a, b in merged):
        return None
    rows = _rows(states, list(merged))
    index = {name: number for number, name in enumerate(states)}
    edges = []
    for (source, target), labels in merged.items():
        upper, lower = sorted((source, target), key=rows.__getitem__)
        between = range(rows[upper] + 1, rows[lower])
        edges.append(Edge(index[upper], index[lower], upper == source, _label(labels), between))
    roles = {state.role for state in states.values()}
    key = Legend([(_sample(role), words) for role, words in (legend or {}).items() if role in roles])
    spans = [range(rows[name], rows[name] + 1) for name in states] + [edge.rows for edge in edges]
    for crossings, order in orders(spans, links(edges, len(states))):
        for words, clearance in _SPACINGS if crossings <= MOST_CROSSINGS else ():
            boxes = [_box(state, rows[name], words) for name, state in states.items()]
            if canvas := route(boxes, edges, order, clearance, HEIGHT - key.height):
                key.draw(canvas)
                return canvas.svg()
    return None


def _box(state: State, row: int, width: float) -> Box:
    if state.role == "dangerous":  # most arrows end here, so it grows into a bar under them
        return Box(row, wrap(state.label, BOLD, width), WHITE, _PENS[state.role], WIDTH)
    return Box(row, wrap(state.label, PLAIN, width), TEXT, _PENS[state.role], _STRETCH)


def _label(labels: Sequence[str | int]) -> Lines:
    """Rates between the same two states add up; rows of a table are listed."""
    if all(isinstance(each, int) for each in labels):
        return wrap(", ".join(map(str, labels)), BOLD, 40)
    texts = [text for each in labels if (text := printable(str(each)))]
    return Lines((*texts[:1], *(f"+ {text}" for text in texts[1:])), PLAIN)


def _rows(states: Mapping[str, State], pairs: Sequence[tuple[str, str]]) -> dict[str, int]:
    """States in the order in which the chain reaches them, each below all earlier ones that it touches."""
    order: list[str] = []
    for start in sorted(states, key=lambda name: states[name].role != "initial"):
        reached = [start]
        for name in reached:
            if name not in order:
                order.append(name)
                reached += [target for source, target in pairs if source == name]
    sinks = [name for name in order if states[name].role == "dangerous" and name not in dict(pairs)]
    order.sort(key=lambda name: (states[name].role == "dangerous", name in sinks))
    rows: dict[str, int] = {}
    for name in order:
        touched = [rows[other] for pair in pairs if name in pair for other in pair if other in rows]
        rows[name] = max(touched, default=-2) + 2
    return rows | dict.fromkeys(sinks, max(rows.values()))


def _sample(role: Role) -> Sample:
    return lambda canvas, x, y: canvas.box(x, y - 4.5, 17, 9, _PENS[role], 2.5)

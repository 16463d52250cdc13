"""A fault tree on as many sheets as it needs, joined by numbered transfer triangles."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from markupsafe import Markup

from safetycase.model.fault_tree import FaultTree
from safetycase.model.frozen import frozen
from safetycase.report.diagrams.canvas import (
    HEIGHT,
    OPEN,
    QUIET,
    RULE,
    SHADED,
    SOLID,
    WIDTH,
    Canvas,
    Legend,
    Pen,
    Sample,
)
from safetycase.report.diagrams.lettering import SMALL, line, wrap
from safetycase.report.diagrams.symbols import SYMBOL, EventKind, event_symbol, gate_symbol, transfer_symbol

LegendKey = Literal["block", "unit", "event", "repeated", "transfer"]

_COLUMNS = 6
_BETWEEN = 8.0
_PITCH = (WIDTH + _BETWEEN) / _COLUMNS
_BOX = _PITCH - _BETWEEN
_STEM, _DROP = 5.0, 7.0  # from a box to its symbol, and from a bus to a box
_UNDER_BOX = _STEM + SYMBOL + 2 * _DROP


@frozen
class Label:
    title: str
    figure: str = ""
    kind: EventKind = "event"  # of a basic event


@dataclass
class _Node:
    name: str
    depth: int
    inputs: list["_Node"] = field(default_factory=list)  # none for an event or a transfer
    offset: float = 0.0  # from its gate, in columns

    def walk(self) -> Iterator["_Node"]:
        yield self
        for each in self.inputs:
            yield from each.walk()


def tree_diagram(
    tree: FaultTree, labels: Mapping[str, Label], legend: Mapping[LegendKey, str] | None = None
) -> list[Markup]:
    """Drawing n starts at transfer n; drawing 0 holds the top, and the legend if its words are given.

    A name without a label is its own title.
    """
    return _Sheets(tree, labels, legend or {}).draw()


def _uses(tree: FaultTree) -> Counter[str]:
    uses, reached = Counter([tree.top]), [tree.top]
    for name in reached:
        for each in tree.gates[name].inputs if name in tree.gates else ():
            uses[each] += 1
            if uses[each] == 1:
                reached.append(each)
    return uses


def _arrange(node: _Node) -> list[tuple[float, float]]:
    """Packs sub-trees as close as their outlines allow. Returns the outline, level by level."""
    outline: list[tuple[float, float]] = []
    for each in node.inputs:
        own = _arrange(each)
        each.offset = max((a[1] - b[0] + 1 for a, b in zip(outline, own, strict=False)), default=0.0)
        for level, (left, right) in enumerate(own):
            if level < len(outline):
                outline[level] = (outline[level][0], right + each.offset)
            else:
                outline.append((left + each.offset, right + each.offset))
    middle = node.inputs[-1].offset / 2 if node.inputs else 0.0
    for each in node.inputs:
        each.offset -= middle
    return [(0.0, 0.0), *((left - middle, right - middle) for left, right in outline)]


class _Sheets:
    def __init__(self, tree: FaultTree, labels: Mapping[str, Label], words: Mapping[LegendKey, str]) -> None:
        self.gates, self.uses = tree.gates, _uses(tree)
        self.labels = {name: labels.get(name, Label(name)) for name in self.uses}
        self.titles = {name: wrap(each.title, SMALL, _BOX - 5, 7) for name, each in self.labels.items()}
        self.figures = {name: wrap(each.figure, SMALL, _BOX - 5, 4) for name, each in self.labels.items()}
        self.words = words
        self.room = HEIGHT - self._legend(transfers=True).height
        self.sheets = [(tree.top, 0)]  # the gate at the head of each, and the first input that it shows
        self.numbers = {self.sheets[0]: 0}

    def draw(self) -> list[Markup]:
        canvases = []
        for number, (name, first) in enumerate(self.sheets):  # which grows with each new transfer
            canvas = Canvas()
            head = self._grown(name) if not first else None
            if head:
                self._branch(canvas, head, 0, 0, self._levels(head))
            else:
                self._comb(canvas, name, first)
            if number:
                x, y = -_BOX / 2 - 22, self._height([name]) / 2
                canvas.line((-_BOX / 2, y), (x, y))
                transfer_symbol(canvas, x, y, number)
            canvases.append(canvas)
        self._legend(transfers=len(canvases) > 1).draw(canvases[0])
        return [canvas.svg() for canvas in canvases]

    def _number(self, name: str, first: int = 0) -> int:
        if (name, first) not in self.numbers:
            self.numbers[name, first] = len(self.sheets)
            self.sheets.append((name, first))
        return self.numbers[name, first]

    def _height(self, names: Sequence[str]) -> float:
        """The boxes of a row are equally high."""
        figure = max(self.figures[name].height for name in names)
        return max(self.titles[name].height for name in names) + 6 + (figure + 4 if figure else 0)

    def _levels(self, head: _Node) -> list[float]:
        rows: dict[int, list[str]] = {}
        for node in head.walk():
            rows.setdefault(node.depth, []).append(node.name)
        return [self._height(names) for names in rows.values()]

    def _fits(self, head: _Node) -> bool:
        lefts, rights = zip(*_arrange(head), strict=True)
        # The triangle of a sheet stands out on the left of its head.
        wide = max(rights) - min(*lefts, -0.5) + 1 > _COLUMNS
        return not wide and sum(each + _UNDER_BOX for each in self._levels(head)) - 2 * _DROP <= self.room

    def _grown(self, name: str) -> _Node | None:
        """Opens gates level by level while the sheet holds them. A shared gate gets a sheet of its own."""
        head = _Node(name, 0)
        nodes = [head]
        for node in nodes:
            if node.name in self.gates and (node is head or self.uses[node.name] == 1):
                node.inputs = [_Node(each, node.depth + 1) for each in self.gates[node.name].inputs]
                if not self._fits(head):
                    if node is head:
                        return None
                    node.inputs = []
                nodes += node.inputs
        _arrange(head)
        return head

    def _branch(self, canvas: Canvas, node: _Node, x: float, top: float, levels: Sequence[float]) -> None:
        if node.name not in self.gates or (node.depth and not node.inputs):
            self._leaf(canvas, node.name, x, top, levels[node.depth])
            return
        foot = self._gate(canvas, node.name, x, top, levels[node.depth])
        below = top + levels[node.depth] + _UNDER_BOX
        places = [x + each.offset * _PITCH for each in node.inputs]
        _bus(canvas, x, foot, places, below)
        for each, place in zip(node.inputs, places, strict=True):
            self._branch(canvas, each, place, below, levels)

    def _comb(self, canvas: Canvas, name: str, first: int) -> None:
        """Many inputs hang in rows from one trunk. What the sheet cannot hold goes on under the same gate."""
        inputs, height = self.gates[name].inputs, self._height([name])
        foot, top, shown = self._gate(canvas, name, 0, 0, height), height + _UNDER_BOX, first
        while row := inputs[shown : shown + _COLUMNS]:
            more = shown + len(row) < len(inputs)
            if top + self._height(row) + _STEM + SYMBOL + more * (_DROP + SYMBOL) > self.room:
                canvas.line((0, foot), (0, top - _DROP), pen=Pen(dashed=True))
                transfer_symbol(canvas, 0, top - _DROP, self._number(name, shown))
                break
            places = [(column - (len(row) - 1) / 2) * _PITCH for column in range(len(row))]
            _bus(canvas, 0, foot, places, top)
            canvas.circle(0, top - _DROP, 1.2, SOLID)
            for each, place in zip(row, places, strict=True):
                self._leaf(canvas, each, place, top, self._height(row))
            foot, top, shown = top - _DROP, top + self._height(row) + _UNDER_BOX, shown + len(row)
        if shown - first < len(inputs):
            part = line(f"{first + 1}–{shown} ({len(inputs)})", SMALL)
            canvas.text(28, height + _STEM + 8, part, QUIET, centred=False)

    def _description(self, canvas: Canvas, name: str, x: float, top: float, height: float) -> float:
        """Returns where the symbol hangs."""
        bottom, figure = top + height, self.figures[name]
        canvas.box(x, top, _BOX, height, SHADED if name in self.gates else OPEN)
        rule = bottom - figure.height - 4 if figure.lines else bottom
        canvas.text_at(x, (top + rule) / 2, self.titles[name])
        if figure.lines:
            canvas.line((x - _BOX / 2 + 3, rule), (x + _BOX / 2 - 3, rule), pen=Pen(stroke=RULE, width=0.4))
            canvas.text(x, rule + 2, figure, QUIET)
        canvas.line((x, bottom), (x, bottom + _STEM))
        return bottom + _STEM

    def _gate(self, canvas: Canvas, name: str, x: float, top: float, height: float) -> float:
        return gate_symbol(canvas, x, self._description(canvas, name, x, top, height), self.gates[name])

    def _leaf(self, canvas: Canvas, name: str, x: float, top: float, height: float) -> None:
        y = self._description(canvas, name, x, top, height)
        if name in self.gates:
            transfer_symbol(canvas, x, y, self._number(name))
        else:
            event_symbol(canvas, x, y, self.labels[name].kind, repeated=self.uses[name] > 1)

    def _legend(self, *, transfers: bool) -> Legend:
        events = [name for name in self.uses if name not in self.gates]
        used: set[str] = {self.labels[name].kind for name in events}
        used |= {"repeated" for name in events if self.uses[name] > 1}
        used |= {"transfer"} if transfers else set()
        keys = [key for key in get_args(LegendKey) if key in used and key in self.words]
        return Legend([(_sample(key), self.words[key]) for key in keys])


def _bus(canvas: Canvas, x: float, foot: float, places: Sequence[float], top: float) -> None:
    y = top - _DROP
    canvas.line((x, foot), (x, y))
    canvas.line((min([x, *places]), y), (max([x, *places]), y))
    for place in places:
        canvas.line((place, y), (place, top))


def _sample(key: LegendKey) -> Sample:
    def draw(canvas: Canvas, x: float, y: float) -> None:
        if key == "transfer":
            transfer_symbol(canvas, x + 3, y - 5, None, 10)
        else:
            kind = "event" if key == "repeated" else key
            event_symbol(canvas, x + 3, y - 5, kind, repeated=key == "repeated", radius=5)

    return draw

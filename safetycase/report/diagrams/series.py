"""A function's blocks in series, each with its channels in parallel into a voter."""

from collections.abc import Sequence

from markupsafe import Markup

from safetycase.model.blocks import MAX_CHANNELS
from safetycase.model.frozen import frozen
from safetycase.report.diagrams.canvas import (
    HEIGHT,
    INK,
    OPEN,
    QUIET,
    RULE,
    SHADED,
    SOLID,
    TEXT,
    WIDTH,
    Canvas,
    Pen,
)
from safetycase.report.diagrams.lettering import BOLD, SMALL, Lines, line, wrap

_PAD, _WIRE, _BETWEEN_CHANNELS = 6.0, 7.0, 4.0
_BETWEEN_BLOCKS, _BETWEEN_ROWS = 12.0, 22.0
_END = 22.0  # at each end of a row, for the turn or the connector
_CONNECTOR = 7.0
_STACK = 2.5  # how far the frame of a further copy shows
_CHANNEL_WORDS, _VOTER_WORDS, _FRAME_WORDS = 88.0, 44.0, 120.0
_FRAME = Pen(stroke=RULE, width=0.6)


@frozen
class SeriesBlock:
    name: str
    count: int = 1  # of copies in series
    structure: str | None = None  # None for a block with its own chain: one rounded box with all labels
    channels: Sequence[str] = ()
    pairs: str | None = None  # groups the channels in twos, and marks the voter of each pair
    caption: str = ""


class _Figure:
    """A block, measured. The series wire passes through the middle of its channels."""

    def __init__(self, block: SeriesBlock) -> None:
        if len(block.channels) > MAX_CHANNELS or (block.pairs and len(block.channels) % 2):
            raise ValueError(f"cannot draw {len(block.channels)} channels of '{block.name}'")
        self.block = block
        self.votes = block.structure is not None and len(block.channels) > 1
        labels = block.channels if self.votes else [", ".join(block.channels) or block.name]
        self.channels = [wrap(label, SMALL, _CHANNEL_WORDS, 5) for label in labels]
        self.voter = wrap(block.structure or "", BOLD, _VOTER_WORDS, 2)
        self.pair = wrap(block.pairs or "", SMALL, _VOTER_WORDS, 2)
        inside = Lines((), BOLD) if self.votes else self.voter
        self.channel_width = max(36.0, inside.width, *(each.width for each in self.channels)) + 8
        self.channel_height = max(each.height for each in self.channels) + inside.height + 7
        self.pitch = self.channel_height + _BETWEEN_CHANNELS
        self.half = (len(self.channels) * self.pitch - _BETWEEN_CHANNELS) / 2
        self.body = self.channel_width
        if self.votes:
            self.body += 2 * _WIRE + self.voter.width + 8
            self.body += _WIRE + self.pair.width + 6 if block.pairs else 0
        words = max(self.body, _FRAME_WORDS)
        name = block.name if block.count == 1 else f"{block.count}\u00a0×\u00a0{block.name}"
        self.name, self.caption = wrap(name, BOLD, words, 5), wrap(block.caption, SMALL, words, 4)
        self.width = max(self.body, self.name.width, self.caption.width) + 2 * _PAD

    def draw(self, canvas: Canvas, left: float, axis: float, above: float, below: float) -> None:
        x, right, top, bottom = left + self.width / 2, left + self.width, axis - above, axis + below
        canvas.box(x, top, self.width, above + below, _FRAME)
        if self.block.count > 1:
            far, high = right + _STACK, top - _STACK
            corners = (left + _STACK, high), (far, high), (far, bottom - _STACK), (right, bottom - _STACK)
            canvas.line((left + _STACK, top), *corners, pen=_FRAME)
        canvas.text(x, top + 4, self.name, INK)
        canvas.text(x, bottom - 4 - self.caption.height, self.caption, QUIET)
        start, end = x - self.body / 2, x + self.body / 2
        canvas.line((left, axis), (start, axis))
        canvas.line((end, axis), (right, axis))
        if self.votes:
            self._voting(canvas, start, axis)
            return
        radius = 0 if self.block.structure else 6
        canvas.box(x, axis - self.half, self.channel_width, self.channel_height, OPEN, radius)
        canvas.text(x, axis - self.half + 3.5, self.channels[0])
        canvas.text(x, axis - self.half + 3.5 + self.channels[0].height, self.voter, INK)

    def _voting(self, canvas: Canvas, start: float, axis: float) -> None:
        levels = [axis + (n - (len(self.channels) - 1) / 2) * self.pitch for n in range(len(self.channels))]
        canvas.line((start, levels[0]), (start, levels[-1]))
        left = start + _WIRE
        for y, label in zip(levels, self.channels, strict=True):
            canvas.line((start, y), (left, y))
            _stage(canvas, left, y, self.channel_width, self.channel_height, label, OPEN)
        left += self.channel_width
        if self.block.pairs:
            left = _wires(canvas, left, levels)
            levels = [y + self.pitch / 2 for y in levels[::2]]
            for y in levels:
                _stage(canvas, left, y, self.pair.width + 6, self.pitch + 10, self.pair, SHADED)
            left += self.pair.width + 6
        left = _wires(canvas, left, levels)
        height = max(levels[-1] - levels[0] + 15, self.voter.height + 4)
        _stage(canvas, left, axis, self.voter.width + 8, height, self.voter, SHADED)


def _stage(canvas: Canvas, left: float, y: float, width: float, height: float, text: Lines, pen: Pen) -> None:
    canvas.box(left + width / 2, y - height / 2, width, height, pen)
    canvas.text_at(left + width / 2, y, text, INK if pen == SHADED else TEXT)


def _wires(canvas: Canvas, left: float, levels: Sequence[float]) -> float:
    for y in levels:
        canvas.line((left, y), (left + _WIRE, y))
    return left + _WIRE


Row = list[_Figure]


def block_diagram(blocks: Sequence[SeriesBlock]) -> list[Markup]:
    """One drawing for each page. Numbered connectors lead from one to the next."""
    rows: list[Row] = []
    for figure in map(_Figure, blocks):
        if not rows or _length([*rows[-1], figure]) > WIDTH - 2 * _END:
            rows.append([])
        rows[-1].append(figure)
    pages: list[list[Row]] = []
    for row in rows:
        if not pages or _height([*pages[-1], row]) > HEIGHT:
            pages.append([])
        pages[-1].append(row)
    length = max(map(_length, rows), default=0.0)
    return [_page(page, length, number, last=number == len(pages) - 1) for number, page in enumerate(pages)]


def _length(row: Row) -> float:
    return sum(each.width + _BETWEEN_BLOCKS for each in row) - _BETWEEN_BLOCKS


def _reach(row: Row) -> tuple[float, float]:
    """Above and below the wire. The frames of a row are equally high."""
    above = max(each.half + each.name.height + 9 for each in row)
    return above, max(each.half + each.caption.height + 8 for each in row)


def _height(rows: Sequence[Row]) -> float:
    return sum(sum(_reach(row)) + _BETWEEN_ROWS for row in rows) - _BETWEEN_ROWS + _STACK


def _page(rows: Sequence[Row], length: float, number: int, *, last: bool) -> Markup:
    canvas, top, turn = Canvas(), 0.0, 14.0
    for row in rows:
        above, below = _reach(row)
        axis, left = top + above, 0.0
        if row is rows[0]:
            canvas.line((_terminal(canvas, -_END, axis, number, 1), axis), (0, axis))
        else:
            canvas.line((-turn, top - _BETWEEN_ROWS / 2), (-turn, axis), (0, axis))
        canvas.arrowhead((0, axis), (1, 0))
        for figure in row:
            if left:
                canvas.line((left - _BETWEEN_BLOCKS, axis), (left, axis))
            figure.draw(canvas, left, axis, above, below)
            left += figure.width + _BETWEEN_BLOCKS
        right, top = left - _BETWEEN_BLOCKS, axis + below + _BETWEEN_ROWS
        if row is rows[-1]:
            end = _terminal(canvas, right + _END, axis, 0 if last else number + 1, -1)
            canvas.line((right, axis), (end, axis))
        else:
            back = top - _BETWEEN_ROWS / 2
            canvas.line((right, axis), (length + turn, axis), (length + turn, back), (-turn, back))
    return canvas.svg()


def _terminal(canvas: Canvas, edge: float, y: float, number: int, inwards: int) -> float:
    """A numbered connector, or a dot where the series begins or ends. Returns where the wire meets it."""
    radius = _CONNECTOR if number else 1.8
    canvas.circle(edge + inwards * radius, y, radius, OPEN if number else SOLID)
    if number:
        canvas.text_at(edge + inwards * radius, y, line(str(number), SMALL), INK)
    return edge + 2 * inwards * radius

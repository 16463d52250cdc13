"""Boxes and arrows in layers.

Rows of boxes alternate with rows of labels. An arrow has a lane of its own through each row and bends
only between rows, so it can meet no box and no other label. Its own label interrupts it.
"""

from collections.abc import Sequence

from safetycase.model.frozen import frozen
from safetycase.report.diagrams.canvas import HEAD, INK, WIDTH, Canvas, Pen, Point, Step
from safetycase.report.diagrams.layers import Pair, Strip, leeway, spread
from safetycase.report.diagrams.lettering import Lines

_PORT = 10.0  # between arrows on one side of a box
_LANE = 11.0
_LEAST_BOX = 64.0
_LEAST_GAP, _MOST_GAP = 16.0, 44.0

Span = tuple[float, float]
Course = tuple[float, float, float]  # an arrow's x at its upper box, in its lane, and at its lower box


@frozen
class Box:
    row: int
    text: Lines
    colour: str
    pen: Pen
    stretch: float  # how far each side may move out to meet an arrow head-on


@frozen
class Edge:
    upper: int  # boxes, by their index
    lower: int
    downwards: bool
    label: Lines
    rows: range  # between those of its boxes

    @property
    def label_row(self) -> int:
        """Next to its source, where a reader looks for the ways out of a state."""
        return self.rows[0 if self.downwards else -1]


def links(edges: Sequence[Edge], boxes: int) -> list[Pair]:
    """As strips, the boxes come first and then the edges."""
    return [link for n, edge in enumerate(edges, boxes) for link in ((edge.upper, n), (n, edge.lower))]


def route(
    boxes: Sequence[Box], edges: Sequence[Edge], order: Sequence[int], clearance: float, height: float
) -> Canvas | None:
    """None if the page is too narrow or the height too small."""
    above = [[n for n, edge in enumerate(edges) if edge.lower == box] for box in range(len(boxes))]
    below = [[n for n, edge in enumerate(edges) if edge.upper == box] for box in range(len(boxes))]
    strips: list[Strip] = [
        {box.row: max(box.text.width + 12, (max(len(up), len(down)) + 1) * _PORT, _LEAST_BOX) + clearance}
        for box, up, down in zip(boxes, above, below, strict=True)
    ]
    strips += [
        dict.fromkeys(edge.rows, _LANE) | {edge.label_row: max(_LANE, edge.label.width + clearance)}
        for edge in edges
    ]
    x = spread(strips, links(edges, len(boxes)), order, WIDTH)
    if not x:
        return None
    # An arrow with one bend reads better than one with two: its lane moves to the less busy of its boxes.
    for n, edge in enumerate(edges, len(boxes)):
        end = edge.upper if len(below[edge.upper]) < len(above[edge.lower]) else edge.lower
        reach = (strips[end][boxes[end].row] - clearance) / 2 - _PORT
        left, right = leeway(strips, x, n, WIDTH)
        x[n] = _clamp(_clamp(x[n], x[end] - reach, x[end] + reach), x[n] - left, x[n] + right)
    lanes, spans = x[len(boxes) :], []
    starts: dict[int, float] = {}
    ends: dict[int, float] = {}
    for n, box in enumerate(boxes):
        half = (strips[n][box.row] - clearance) / 2
        room = [min(free, box.stretch) for free in leeway(strips, x, n, WIDTH)]
        left, right = _stretched((x[n] - half, x[n] + half), room, [lanes[e] for e in above[n] + below[n]])
        spans.append((left, right))
        x[n], strips[n] = (left + right) / 2, {box.row: right - left + clearance}
        starts |= _ports(spans[n], below[n], lanes)
        ends |= _ports(spans[n], above[n], lanes)
    courses = [(starts[n], lane, ends[n]) for n, lane in enumerate(lanes)]
    bands = _bands(boxes, edges, courses, height)
    return _drawn(boxes, spans, edges, courses, bands) if bands else None


def _drawn(
    boxes: Sequence[Box],
    spans: Sequence[Span],
    edges: Sequence[Edge],
    courses: Sequence[Course],
    bands: Sequence[Span],
) -> Canvas:
    canvas = Canvas()
    for edge, course in zip(edges, courses, strict=True):
        _arrow(canvas, edge, course, bands)
    for box, (left, right) in zip(boxes, spans, strict=True):
        top, bottom = bands[box.row]
        canvas.box((left + right) / 2, top, right - left, bottom - top, box.pen, 4)
        canvas.text_at((left + right) / 2, (top + bottom) / 2, box.text, box.colour)
    return canvas


def _clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def _stretched(span: Span, room: Sequence[float], lanes: Sequence[float]) -> Span:
    """A box grows to take in those of its arrows' lanes that the room on each side lets it reach."""
    wanted = [lane + side for lane in lanes for side in (-_PORT, _PORT)]
    reached = [*span, *(each for each in wanted if span[0] - room[0] <= each <= span[1] + room[1])]
    return min(reached), max(reached)


def _ports(span: Span, edges: Sequence[int], lanes: Sequence[float]) -> dict[int, float]:
    """Each arrow meets the box as near to its lane as the box and the other arrows allow."""
    ordered = sorted(edges, key=lanes.__getitem__)
    return {
        edge: _clamp(lanes[edge], span[0] + (n + 1) * _PORT, span[1] - (len(ordered) - n) * _PORT)
        for n, edge in enumerate(ordered)
    }


def _bands(boxes: Sequence[Box], edges: Sequence[Edge], courses: Sequence[Course], room: float) -> list[Span]:
    """The top and bottom of each row. The further arrows run sideways, the wider the gap they get."""
    heights = [0.0] * (max(box.row for box in boxes) + 1)
    runs = heights[:]
    for box in boxes:
        heights[box.row] = max(heights[box.row], box.text.height + 11)
    for edge, (start, lane, end) in zip(edges, courses, strict=True):
        heights[edge.label_row] = max(heights[edge.label_row], edge.label.height + 6)
        for row, port in (edge.rows[0] - 1, start), (edge.rows[-1], end):
            runs[row] = max(runs[row], abs(port - lane))
    extra = [min(0.25 * run, _MOST_GAP - _LEAST_GAP) for run in runs]
    spare = room - sum(heights) - _LEAST_GAP * (len(heights) - 1)
    if spare < sum(extra) / 2:  # flatter bends would run into each other
        return []
    share = min(1.0, spare / sum(extra)) if any(extra) else 0.0
    bands, top = [], 0.0
    for height, more in zip(heights, extra, strict=True):
        bands.append((top, top + height))
        top += height + _LEAST_GAP + share * more
    return bands


def _arrow(canvas: Canvas, edge: Edge, course: Course, bands: Sequence[Span]) -> None:
    start, lane, end = course
    points = [
        (start, bands[edge.rows[0] - 1][1]),
        (lane, bands[edge.rows[0]][0]),
        (lane, bands[edge.rows[-1]][1]),
        (end, bands[edge.rows[-1] + 1][0]),
    ]
    tail, entry, leaving, tip = points if edge.downwards else points[::-1]
    way = 1 if edge.downwards else -1
    middle, half = sum(bands[edge.label_row]) / 2, edge.label.height / 2 + bool(edge.label.lines)
    # Both ends are straight for the length of a head, so that neighbouring bends stay parallel.
    stub, neck = (tail[0], tail[1] + way * HEAD), (tip[0], tip[1] - way * HEAD)
    canvas.path(tail, [(stub,), _bend(stub, entry), ((lane, middle - way * half),)])
    canvas.path((lane, middle + way * half), [(leaving,), _bend(leaving, neck)])
    canvas.arrowhead(tip, (0, way))
    canvas.text_at(lane, middle, edge.label, INK)


def _bend(start: Point, end: Point) -> Step:
    middle = (start[1] + end[1]) / 2
    return (start[0], middle), (end[0], middle), end

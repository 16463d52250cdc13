"""SVG primitives. One unit is a point, y runs down, and a drawing is cropped to what it holds."""

import math
from collections.abc import Callable, Sequence

from markupsafe import Markup, escape

from safetycase.model.frozen import frozen
from safetycase.report.diagrams.lettering import SMALL, Lines, wrap

_MARGIN = 1.0  # for the thickness of lines
WIDTH = 174 / 25.4 * 72 - 2 * _MARGIN - 0.1
HEIGHT = 200 / 25.4 * 72 - 2 * _MARGIN - 0.1

INK, PALE, MID, RULE, WHITE = "#17365d", "#e9eef4", "#9fb1c7", "#c4cad2", "#ffffff"
TEXT, QUIET = "#1a1a1a", "#4a4a4a"
HEAD = 5.0  # the length of an arrowhead

# WeasyPrint would take a space after a comma, and then the quotes, as part of a family's name.
_FAMILY = "'Dossier Sans','DejaVu Sans',sans-serif"
_SAMPLE, _LEGEND_GAP, _LEGEND_WORDS = 22.0, 12.0, 130.0

Point = tuple[float, float]
Step = tuple[Point, ...]  # one point is a straight line to it; three are a Bézier curve


@frozen
class Pen:
    fill: str = "none"
    stroke: str = INK
    width: float = 0.7
    dashed: bool = False

    def __str__(self) -> str:
        dashes = ' stroke-dasharray="3 1.8"' * self.dashed
        return f'fill="{self.fill}" stroke="{self.stroke}" stroke-width="{self.width}"{dashes}'


WIRE, OPEN, SHADED, SOLID = Pen(), Pen(WHITE), Pen(PALE), Pen(INK)


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"


class Canvas:
    def __init__(self) -> None:
        self._elements: list[str] = []
        self.left = self.top = math.inf
        self.right = self.bottom = -math.inf

    def _cover(self, left: float, top: float, right: float, bottom: float) -> None:
        self.left, self.top = min(self.left, left), min(self.top, top)
        self.right, self.bottom = max(self.right, right), max(self.bottom, bottom)

    def _add(self, tag: str, pen: Pen, **lengths: float) -> None:
        listed = " ".join(f'{name}="{_number(value)}"' for name, value in lengths.items())
        self._elements.append(f"<{tag} {listed} {pen}/>")

    def box(self, x: float, top: float, width: float, height: float, pen: Pen, radius: float = 0) -> None:
        """Like text, a box hangs from the middle of its upper edge."""
        self._cover(x - width / 2, top, x + width / 2, top + height)
        self._add("rect", pen, x=x - width / 2, y=top, width=width, height=height, rx=radius, ry=radius)

    def circle(self, x: float, y: float, radius: float, pen: Pen) -> None:
        self._cover(x - radius, y - radius, x + radius, y + radius)
        self._add("circle", pen, cx=x, cy=y, r=radius)

    def path(self, start: Point, steps: Sequence[Step], pen: Pen = WIRE) -> None:
        """A filled path is closed."""
        xs, ys = zip(start, *(point for step in steps for point in step), strict=True)
        self._cover(min(xs), min(ys), max(xs), max(ys))
        commands = [("M", (start,)), *(("L" if len(step) == 1 else "C", step) for step in steps)]
        data = " ".join(
            f"{letter} " + " ".join(f"{_number(x)} {_number(y)}" for x, y in step)
            for letter, step in commands
        )
        self._elements.append(f'<path d="{data}{" Z" * (pen.fill != "none")}" {pen}/>')

    def line(self, start: Point, *points: Point, pen: Pen = WIRE) -> None:
        self.path(start, [(point,) for point in points], pen)

    def arrowhead(self, tip: Point, direction: Point) -> None:
        """A polygon, because a marker would need an id."""
        (x, y), (dx, dy) = tip, direction
        back_x, back_y, half = x - dx * HEAD, y - dy * HEAD, 1.9
        corners = (back_x - dy * half, back_y + dx * half), (back_x + dy * half, back_y - dx * half)
        self.line(tip, *corners, pen=Pen(INK, "none"))

    def text(self, x: float, top: float, text: Lines, colour: str = TEXT, *, centred: bool = True) -> None:
        left = x - text.width / 2 * centred
        self._cover(left, top, left + text.width, top + text.height)
        style = f'font-size="{text.font.size:g}" fill="{colour}"'
        style += ' font-weight="bold"' * text.font.bold + ' text-anchor="middle"' * centred
        for number, each in enumerate(text.lines):
            baseline = top + (number + 0.5) * text.pitch + 0.35 * text.font.size
            self._elements.append(
                f'<text x="{_number(x)}" y="{_number(baseline)}" {style}>{escape(each)}</text>'
            )

    def text_at(self, x: float, y: float, text: Lines, colour: str = TEXT) -> None:
        self.text(x, y - text.height / 2, text, colour)

    def svg(self) -> Markup:
        frame = (self.left - _MARGIN, self.top - _MARGIN)
        width, height = self.right - frame[0] + _MARGIN, self.bottom - frame[1] + _MARGIN
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" class="diagram" width="{_number(width)}pt" '
            f'height="{_number(height)}pt" viewBox="{" ".join(map(_number, (*frame, width, height)))}" '
            f'font-family="{_FAMILY}" style="font-kerning:none;font-variant-ligatures:none" '
            f'text-rendering="geometricPrecision" stroke-linejoin="round">{"".join(self._elements)}</svg>'
        )


Sample = Callable[[Canvas, float, float], None]  # draws a symbol, at most 18 by 14, around a point


class Legend:
    """Symbols with their meanings, in rows under a drawing."""

    def __init__(self, entries: Sequence[tuple[Sample, str]]) -> None:
        self._rows: list[list[tuple[Sample, Lines]]] = []
        for sample, meaning in entries:
            entry = (sample, wrap(meaning, SMALL, _LEGEND_WORDS, 2))
            if not self._rows or self._width([*self._rows[-1], entry]) > WIDTH:
                self._rows.append([])
            self._rows[-1].append(entry)
        self.height = 8 + 18 * len(self._rows) if entries else 0

    @staticmethod
    def _width(row: Sequence[tuple[Sample, Lines]]) -> float:
        return sum(_SAMPLE + words.width + _LEGEND_GAP for _, words in row) - _LEGEND_GAP

    def draw(self, canvas: Canvas) -> None:
        middle, y = (canvas.left + canvas.right) / 2, canvas.bottom + 17
        for row in self._rows:
            x = middle - self._width(row) / 2
            for sample, words in row:
                sample(canvas, x + 9, y)
                canvas.text(x + _SAMPLE, y - words.height / 2, words, QUIET, centred=False)
                x += _SAMPLE + words.width + _LEGEND_GAP
            y += 18

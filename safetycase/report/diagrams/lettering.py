"""Text measured and wrapped in DejaVu Sans, the dossier's font. Lengths are in points."""

import re
import unicodedata
from functools import cache

from matplotlib.ft2font import FT2Font

from safetycase.model.frozen import frozen
from safetycase.report.fonts import font_path

_LEADING = 1.25
_FOREIGN_LETTER = 1.3  # in em: room for a letter that another font must supply
_UNPRINTABLE = ("Cc", "Cf", "Cs", "Co", "Cn")
_BLANKS = re.compile("[ \t\r\n\u2028\u2029]+")
# A line may end after a space, but not before a slash or inside a product. Failing that, after a joint.
_BREAKS = (re.compile(r"(?<=[^×] )(?![/×])"), re.compile(r"(?<=[ _-])|(?<=[/.,])(?!\d)"), re.compile(""))


@frozen
class Font:
    size: float
    bold: bool = False

    def width(self, text: str) -> float:
        """Without kerning, which WeasyPrint does not apply in SVG."""
        return self.size * sum(_advance(letter, self.bold) for letter in text)


SMALL, PLAIN, BOLD = Font(6.5), Font(7), Font(7, bold=True)


@frozen
class Lines:
    lines: tuple[str, ...]
    font: Font

    @property
    def width(self) -> float:
        return max(map(self.font.width, self.lines), default=0.0)

    @property
    def pitch(self) -> float:
        return self.font.size * _LEADING

    @property
    def height(self) -> float:
        return len(self.lines) * self.pitch


@cache
def _face(bold: bool) -> FT2Font:
    file = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return FT2Font(str(font_path(file)))


@cache
def _advance(letter: str, bold: bool) -> float:
    face = _face(bold)
    if not face.get_char_index(ord(letter)):
        return _FOREIGN_LETTER
    face.set_size(100, 72)
    return face.load_char(ord(letter)).linearHoriAdvance / 65536 / 100


def printable(text: str) -> str:
    """A control character becomes a visible mark: XML forbids some, and others reorder the line."""
    text = _BLANKS.sub(" ", unicodedata.normalize("NFC", text)).strip(" ")
    return "".join("\ufffd" if unicodedata.category(each) in _UNPRINTABLE else each for each in text)


def line(text: str, font: Font) -> Lines:
    return Lines((printable(text),) if text else (), font)


def wrap(text: str, font: Font, width: float, most: int | None = None) -> Lines:
    """Text beyond `most` lines loses its middle, since alike names tend to differ at the end."""
    text = printable(text)
    lines = _filled(_pieces(text, font, width, 0), font, width)
    if most and len(lines) > most:
        lines = _filled(list(text), font, width)
    if most and len(lines) > most:
        tail = ""
        while font.width(f"…{text[-len(tail) - 1 :]}") <= width:
            tail = text[-len(tail) - 1 :]
        lines = [*lines[: most - 1], f"…{tail}"]
    return Lines(tuple(lines), font)


def _pieces(text: str, font: Font, width: float, level: int) -> list[str]:
    if level == len(_BREAKS) or font.width(text.rstrip(" ")) <= width:
        return [text]
    return [piece for each in _BREAKS[level].split(text) for piece in _pieces(each, font, width, level + 1)]


def _filled(pieces: list[str], font: Font, width: float) -> list[str]:
    lines, used = [""], 0.0
    for piece in pieces:
        if used + font.width(piece.rstrip(" ")) > width:
            lines.append("")
            used = 0.0
        lines[-1] += piece
        used += font.width(piece)
    return [each.strip(" ") for each in lines if each.strip(" ")]

"""Lines and tables for standard output. A pipe gets the bytes that rich would give it, in much less time."""

import os
import re
import sys
from collections.abc import Iterable, Sequence
from typing import NamedTuple

PIPE_WIDTH = 200
GAP = 3  # between two columns

_FORCING_COLOUR = ("FORCE_COLOR", "TTY_COMPATIBLE")
# Latin, Greek, Cyrillic, dashes, quotes and the numero sign: each takes one column.
_NARROW = r"[ -\u02ff\u0370-\u0482\u048a-\u052f\u2010-\u2027\u2116]*"

Piece = str | tuple[str, str]  # a text, perhaps with its style


class Line(NamedTuple):
    pieces: Sequence[Piece] = ()
    folds: bool = False  # between words, where it is wider than the page


class Grid(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Piece]]
    numeric: Sequence[int]  # the columns that are set to the right


def print_page(items: Sequence[Line | Grid]) -> None:
    if _is_plain_pipe() and (text := _plain(items)) is not None:
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        from safetycase.report.console import print_styled

        print_styled(items)


def _is_plain_pipe() -> bool:
    if os.name == "nt" or "IPython" in sys.modules or any(name in os.environ for name in _FORCING_COLOUR):
        return False
    return not sys.stdout.isatty() and (sys.stdout.encoding or "utf-8").lower().startswith("utf")


def _plain(items: Iterable[Line | Grid]) -> str | None:
    """None where something needs folding, or has a width that only rich knows."""
    lines = []
    for item in items:
        laid_out = _columns(item) if isinstance(item, Grid) else ["".join(map(_text, item.pieces))]
        whole = "".join(laid_out)
        if not whole.isprintable():
            return None
        measured = isinstance(item, Grid) or item.folds
        if measured and not (len(laid_out[0]) <= PIPE_WIDTH and _is_narrow(whole)):
            return None
        lines += laid_out
    return "".join(f"{line}\n" for line in lines)


def _text(piece: Piece) -> str:
    return piece if isinstance(piece, str) else piece[0]


def _is_narrow(text: str) -> bool:
    text = text.replace("─", "")
    return text.isascii() or bool(re.fullmatch(_NARROW, text))


def _columns(grid: Grid) -> list[str]:
    rows = [grid.header, *([*map(_text, row)] for row in grid.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    form = (" " * GAP).join(f"{{:{'>' if at in grid.numeric else '<'}{n}}}" for at, n in enumerate(widths))
    header, *body = (form.format(*[cell.rstrip(" ") for cell in row]) for row in rows)
    return [header, "─" * len(header), *body]

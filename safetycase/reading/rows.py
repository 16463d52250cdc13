"""What holds for a row of any table: its limits, and what a spreadsheet may have done to its cells."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from safetycase.model.problems import InputError, Location, Problem, RefusalError

MAX_ROWS = 200_000
MAX_COLUMNS = 16_384
MAX_CELLS = 10_000_000  # blank ones included
MAX_CELL_LENGTH = 100_000

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_INVISIBLE = dict.fromkeys([*range(0x200B, 0x2010), 0x2060, 0xFEFF, 0xAD])
_PLAIN = _FULL_WIDTH | _INVISIBLE
# Errors have other names in each language, and a column that is too narrow is printed as ####.
SPREADSHEET_ERROR = r"#(?:[^\W\d]{2,}(?:/0)?[!?]|N/[AD]|NV|Н/Д|#{2,}|DATE .*)|Err:5\d\d"
_MONTH = (
    "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mrz|Mai|Okt|Dez"
    "|(?i:січ|лют|бер|кві|тра|чер|лип|сер|вер|жов|лис|гру|янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек))"
)
# As a spreadsheet writes one into a text file, when it has taken 1/4 or 4.7 for a date.
DATE = (
    rf"\d\d?[-. ]+{_MONTH}\.?(?:[-. ]\d{{2,4}})?|{_MONTH}[-. ]\d\d"
    r"|(?:\d\d?[./]\d\d?[./](?:19|20)\d\d|(?:19|20)\d\d-[01]\d-[0-3]\d)(?:[ T][\d:]+)?|\d\d?/\d\d?/\d\d"
)

# How well the cells would serve as the table's header; zero where they cannot.
HeaderScore = Callable[[Sequence[str]], int]


class Row(NamedTuple):
    cells: tuple[str, ...]
    location: Location

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


Sheet = list[Row]  # blank rows included


def cleaned(cells: Iterable[str]) -> tuple[str, ...]:
    return tuple([" ".join((cell if cell.isascii() else cell.translate(_PLAIN)).split()) for cell in cells])


def is_damaged(cell: str) -> bool:
    """Whether a spreadsheet has put an error or a date in place of the value."""
    return cell.startswith(("#", "Err")) and bool(re.fullmatch(SPREADSHEET_ERROR, cell))


def check_size(location: Location, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, most, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > most:
            remedy = "delete any stray cell and the blank rows and columns before it, or split the table"
            raise InputError([Problem(location, f"the table has over {most} {what}", remedy)])


def checked_row(cells: Sequence[str], location: Location) -> Row:
    if len(cells) > MAX_COLUMNS:
        check_size(location, columns=len(cells))
    text = f"|{'|'.join(cells)}|"
    if len(text) > MAX_CELL_LENGTH and max(map(len, cells)) > MAX_CELL_LENGTH:
        raise too_long(location)
    spaced = " " in text and ("  " in text or " |" in text or "| " in text)
    is_clean = text.isascii() and text.isprintable() and not spaced
    return Row(tuple(cells) if is_clean else cleaned(cells), location)


def too_long(location: Location) -> InputError:
    what = f"a cell has over {MAX_CELL_LENGTH} characters"
    return InputError([Problem(location, what, "shorten it, or close the quote that opens it")])


def too_wide() -> RefusalError:
    remedy = "put a cell that holds the separator in quotes"
    return RefusalError("the row has more cells than the header", remedy)

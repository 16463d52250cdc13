"""Separated text becomes rows that know their line."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from safetycase.model.problems import InputError, Location, Problem

MAX_ROWS = 200_000

_SEPARATORS = (",", ";", "\t", "|")
_ROWS_ABOVE_HEADER = 60
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff\xad]")


@dataclass(frozen=True)
class Row:
    cells: tuple[str, ...]
    location: Location


def read_table(text: str, file: str, header_score: Callable[[Sequence[str]], int]) -> list[Row]:
    """The header and the rows below it that are not blank; nothing where no header is found.

    The separator is the one under which some row scores best as a header. Titles above it are skipped.
    """
    lines = text.split("\n")
    candidates = [
        (score, -number, separator)
        for number, line in enumerate(islice(lines, _ROWS_ABOVE_HEADER))
        for separator in _SEPARATORS
        if (score := header_score(_header_cells(line, separator)))
    ]
    if not candidates:
        return []
    # The first row that can be a header is one: a later, fuller header must not hide the rows above it.
    skipped = -max(number for _, number, _ in candidates)
    separator = max((each for each in candidates if each[1] == -skipped), key=lambda each: each[0])[2]
    return list(_rows("\n".join(lines[skipped:]), separator, file, skipped))


def _header_cells(line: str, separator: str) -> tuple[str, ...]:
    try:
        return _cleaned(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))
    except csv.Error:
        return ()


def _cleaned(cells: Sequence[str]) -> tuple[str, ...]:
    return tuple(" ".join(_INVISIBLE.sub("", cell).split()) for cell in cells)


def _rows(text: str, separator: str, file: str, skipped: int) -> Iterator[Row]:
    # Spaces after a closing quote are harmless, but the strict reader would refuse them.
    text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    width = 0
    while True:
        location = Location(file, skipped + reader.line_num + 1)
        try:
            cells = next(reader, None)
        except csv.Error as error:
            raise _broken_quote(location, str(error)) from None
        if cells is None:
            return
        if reader.line_num > MAX_ROWS:
            raise InputError([Problem(location, f"the table has over {MAX_ROWS} rows", "split it")])
        width = width or len(cells)
        if any(_holds_rows(cell, separator, width) for cell in cells):
            raise _broken_quote(location, "a cell runs over the rows below it")
        if any(cleaned := _cleaned(cells)):
            yield Row(cleaned, location)


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """Two stray quotes would swallow the parts between them. A wrapped list of references is no such case."""
    if "\n" not in cell or cell.count(separator) < width - 1:
        return False
    return not all(re.fullmatch(r"[^\W\d]+\d+\S*", word) for word in re.split(r"[,;\s]+", cell) if word)


def _broken_quote(location: Location, detail: str) -> InputError:
    remedy = "close the quote, and double any quote inside a quoted cell"
    return InputError([Problem(location, f"the row cannot be split into cells ({detail})", remedy)])

"""A long list as lines of JSON. What alike items share, their keys above all, is written once."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass
from itertools import repeat
from json.encoder import encode_basestring_ascii as quoted
from math import isfinite
from operator import attrgetter, is_
from typing import Any

from safetycase.model.batches import agreed, in_batches
from safetycase.model.problems import Location

_AT_ONCE = 5000  # items
_MOST_COLUMNS = 16  # for the values of one tuple or dictionary

Encoder = Callable[[Any], str]


def json_lines(items: Sequence[object], encode: Encoder) -> Iterator[str]:
    """What `encode` gives for each."""
    for start in range(0, len(items), _AT_ONCE):
        yield from in_batches(
            items[start : start + _AT_ONCE], lambda batch: _Columns(encode).lines(batch), encode
        )


class _Columns:
    """Takes a batch apart into columns, each of which holds the same field of every item."""

    def __init__(self, encode: Encoder) -> None:
        self._encode = encode
        self._fixed = [""]  # before, between and after the columns that vary
        self._varying: list[tuple[Sequence[Any], Encoder]] = []

    def lines(self, batch: Sequence[object]) -> Iterator[str]:
        self._add(batch)
        pieces: list[Iterable[str]] = [repeat(self._fixed[0], len(batch))]
        written: list[tuple[Sequence[Any], list[str]]] = []
        for (column, write), after in zip(self._varying, self._fixed[1:], strict=True):
            # A part's location and some of its figures stand in it several times.
            texts = next((texts for earlier, texts in written if all(map(is_, column, earlier))), None)
            if texts is None:
                written.append((column, texts := list(map(write, column))))
            pieces += texts, repeat(after)
        return map("".join, zip(*pieces, strict=False))

    def _add(self, column: Sequence[Any]) -> None:
        first = column[0]
        if all(map(is_, column, repeat(first))):
            self._fixed[-1] += self._encode(first)
            return
        kind = agreed(map(type, column))
        if kind is tuple and len(first) <= _MOST_COLUMNS:
            agreed(map(len, column))
            self._enclose("[]", None, zip(*column, strict=True))
        elif kind is dict and len(first) <= _MOST_COLUMNS and all(type(key) is str for key in first):
            self._enclose("{}", agreed(map(tuple, column)), zip(*map(dict.values, column), strict=True))
        elif is_dataclass(kind) and kind is not Location:
            self._add_records(column)
        else:
            is_plain_number = kind is int or (kind is float and all(map(isfinite, column)))
            self._varying.append((column, repr if is_plain_number else _WRITERS.get(kind, self._encode)))
            self._fixed.append("")

    def _add_records(self, records: Sequence[Any]) -> None:
        names = [each.name for each in fields(records[0])]
        for name in names:  # records differ most in their dictionaries, so those are compared before all else
            if type(getattr(records[0], name)) is dict:
                agreed(map(type, column := list(map(attrgetter(name), records))))
                agreed(map(tuple, column))
        self._enclose("{}", names, (list(map(attrgetter(name), records)) for name in names))

    def _enclose(self, brackets: str, keys: Sequence[str] | None, columns: Iterable[Sequence[Any]]) -> None:
        self._fixed[-1] += brackets[0]
        for at, column in enumerate(columns):
            self._fixed[-1] += (", " if at else "") + (f"{quoted(keys[at])}: " if keys else "")
            self._add(column)
        self._fixed[-1] += brackets[1]


def _location(place: Location) -> str:
    return quoted(f"{place.file}:{place.line}")


_WRITERS: dict[type, Encoder] = {str: quoted, Location: _location}

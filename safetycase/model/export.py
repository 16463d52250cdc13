"""Result records as JSON."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields
from itertools import chain, islice
from typing import Any, TextIO

from safetycase.model.export_lines import json_lines
from safetycase.model.problems import Location

_LONGEST_LINE = 2000
_PIECES_AT_ONCE = 200


class Exportable:
    def to_dict(self) -> dict[str, Any]:
        return dict(_plain(self))

    def to_json(self) -> str:
        return to_json(self)


def _opened(value: Any) -> Any:
    """A location as file:line, and a record or a mapping as a dictionary of what it holds."""
    if type(value) is Location:
        return f"{value.file}:{value.line}"
    if (declared := getattr(value, "__dataclass_fields__", None)) is not None:
        held = getattr(value, "__dict__", {})
        # A cached property is held as well, and a class variable is declared as well.
        if held.keys() == declared.keys():
            return held
        return {each.name: getattr(value, each.name) for each in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): each for key, each in value.items()}
    raise TypeError(f"{type(value).__name__} has no place in the results")


def _plain(value: object) -> Any:
    if value is None or isinstance(value, (str, float, int)):
        return value
    if isinstance(value, (tuple, list)):
        return [_plain(each) for each in value]
    opened = _opened(value)
    return opened if isinstance(opened, str) else {key: _plain(each) for key, each in opened.items()}


_on_one_line = json.JSONEncoder(default=_opened, allow_nan=False, check_circular=False).encode


def _pieces(value: object, margin: str) -> Iterator[str]:
    inner = f"{margin} "
    if value is None or isinstance(value, (str, float, int, Location)):
        yield _on_one_line(value)
    elif isinstance(value, (tuple, list)):
        for at, line in enumerate(json_lines(value, _on_one_line)):
            before = f"{',' if at else '['}{inner}"
            if len(line) <= _LONGEST_LINE:
                yield before + line
            else:
                yield before
                yield from _pieces(value[at], inner)
        yield f"{margin}]" if value else "[]"
    else:
        opened = _opened(value)
        for at, (key, each) in enumerate(opened.items()):
            yield f"{',' if at else '{'}{inner}{_on_one_line(key)}: "
            yield from _pieces(each, inner)
        yield f"{margin}}}" if opened else "{}"


def to_json(value: object) -> str:
    """Each key has a line, and so has each item of a list, such as a part or a check.

    ASCII, so that the bytes are the same under any locale.
    """
    return "".join([*_pieces(value, "\n"), "\n"])


def write_json(value: object, stream: TextIO) -> None:
    """The text of `to_json`, without holding all of it at once."""
    pieces = chain(_pieces(value, "\n"), ["\n"])
    while text := "".join(islice(pieces, _PIECES_AT_ONCE)):
        stream.write(text)

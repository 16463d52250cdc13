"""Result records as JSON."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from safetycase.model.problems import Location


class Exportable:
    def to_dict(self) -> dict[str, Any]:
        return dict(_plain(self))

    def to_json(self) -> str:
        return to_json(self)


def _plain(value: object) -> Any:
    """Records as dictionaries and lists, and each location as file:line."""
    if value is None or isinstance(value, str | float | int):
        return value
    if isinstance(value, Location):
        return str(value)
    if is_dataclass(value):
        return {each.name: _plain(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    raise TypeError(f"{type(value).__name__} has no place in the results")


def to_json(value: object) -> str:
    """ASCII, so that the bytes are the same under any locale."""
    return json.dumps(_plain(value), indent=1, allow_nan=False) + "\n"

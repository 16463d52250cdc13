"""The schema of a project's records, from their fields."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib import resources
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from safetycase.model.fields import AS_LIST, COUNTED, Parsed, Text
from safetycase.model.record import Key, Record
from safetycase.model.shapes import PlainValidator
from safetycase.prediction.mil217f import FAMILIES
from safetycase.schema.values import VALUES, Schema, any_of, list_of, ref, words

_OFFERED = {
    "family": list(FAMILIES),
    "style": sorted({style for family in FAMILIES.values() for style in family.styles if style}),
}


@cache
def descriptions() -> Mapping[str, Mapping[str, str]]:
    """By record and key."""
    return tomllib.loads(resources.files(__package__).joinpath("descriptions.toml").read_text("utf-8"))


def _description(record: type[Record], key: str) -> Schema:
    tables = (descriptions().get(each.__name__, {}) for each in record.__mro__)
    return next(({"description": table[key]} for table in tables if key in table), {})


class RecordSchemas:
    """Gathers the definitions that its schemas refer to."""

    def __init__(self) -> None:
        self._records: dict[str, Schema] = {}

    @property
    def definitions(self) -> dict[str, Schema]:
        return self._records | VALUES

    def of(self, annotation: Any, marks: Sequence[object] = ()) -> Schema:
        origin, arguments = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            return self.of(arguments[0], [*arguments[1:], *marks])
        if reader := next((each for each in marks if isinstance(each, PlainValidator)), None):
            return ref("prose") if annotation is Text else _read_by(reader)
        if origin in (Union, UnionType):  # None is a default only: a blank value is refused
            options = [self.of(each, marks) for each in arguments if each is not NoneType]
            return any_of(*options) if options[1:] else options[0]
        if origin is tuple:
            item = self.of(arguments[0])
            listed = list_of(item, _least(marks))
            return any_of(item, listed) if AS_LIST in marks else listed
        if origin in (dict, Mapping):
            return self._named(*arguments, marks=marks)
        if annotation.__name__ not in self._records:
            self._records[annotation.__name__] = self.record(annotation)
        return ref(annotation.__name__)

    def record(self, record: type[Record], without: Iterable[str] = ()) -> Schema:
        fields = {each.alias or name: each for name, each in record.declared_keys.items()}
        fields = {key: each for key, each in fields.items() if key not in without}
        return {
            "type": "object",
            "properties": {key: self._field(record, key, each) for key, each in fields.items()},
            "required": [key for key, each in fields.items() if each.required],
            "additionalProperties": False,
        }

    def _field(self, record: type[Record], key: str, field: Key) -> Schema:
        schema = self.of(field.annotation) | _description(record, key)
        return schema | {"examples": _OFFERED[key]} if key in _OFFERED else schema

    def _named(self, key: Any, value: Any, *, marks: Sequence[object]) -> Schema:
        schema: Schema = {"type": "object", "additionalProperties": self.of(value)}
        if key is not str and (name := self.of(key)) != ref("text"):
            schema["propertyNames"] = name
        if COUNTED in marks:
            return any_of(ref("text"), list_of(ref("text"), 1), schema | {"minProperties": 1})
        return schema | {"minProperties": least} if (least := _least(marks)) else schema


def _least(marks: Sequence[object]) -> int:
    return max((getattr(each, "min_length", 0) for each in marks), default=0)


def _read_by(reader: PlainValidator) -> Schema:
    if isinstance(reader, Parsed) and reader.choices:
        return words(reader.choices)
    parse = reader.parse if isinstance(reader, Parsed) else reader.func
    if parse is None or parse is str:  # a name, or any word
        return ref("text")
    name = parse.__name__.removeprefix("parse").lstrip("_")
    return ref(name) if name in VALUES else {"$comment": f"No form is stated for {name}."}

"""The base of a project's records: frozen, strict about keys, and aware of each value's line."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache
from inspect import get_annotations
from typing import Any, ClassVar, Self

from safetycase.model.document import Entries, Node, entries, location_of
from safetycase.model.problems import Location, Problem, RefusalError, suggest
from safetycase.model.shapes import KEYS_EXPECTED, Fault, Reader, ValidationError, reader_of
from safetycase.model.shapes import Scope as Scope

_REQUIRED = object()
_UNWRITTEN = entries({}, Location("project.yaml"))


class Key:
    def __init__(self, annotation: Any, default: object, alias: str | None = None) -> None:
        self.annotation, self.default, self.alias = annotation, default, alias

    @property
    def required(self) -> bool:
        return self.default is _REQUIRED


def keyed(alias: str, default: object = _REQUIRED) -> Any:
    """For a field whose key is a word of Python's own."""
    return Key(None, default, alias)


def no_entries() -> Any:
    return Key(None, {})


class Record:
    """Each annotated name of a subclass is a field, which is required unless it has a default."""

    __slots__ = ("__dict__", "_source", "stated_keys")

    declared_keys: ClassVar[Mapping[str, Key]] = {}
    _defaults: ClassVar[dict[str, object]] = {}

    _source: Entries
    stated_keys: frozenset[str]  # the fields that are not left to their defaults

    def __init_subclass__(cls) -> None:
        fields = dict(cls.declared_keys)
        for name, annotation in get_annotations(cls).items():
            default = vars(cls).get(name, _REQUIRED)
            declared = default if isinstance(default, Key) else Key(None, default)
            fields[name] = Key(annotation, declared.default, declared.alias)
        cls.declared_keys = fields
        cls._defaults = {name: each.default for name, each in fields.items()}

    def __init__(self, **values: object) -> None:
        """From values that need no reading."""
        held = self._defaults | values
        if held.keys() != self._defaults.keys() or _REQUIRED in held.values():
            raise TypeError(f"a {type(self).__name__} is not made of {', '.join(values) or 'nothing'}")
        self.__setstate__((held, frozenset(values), _UNWRITTEN))

    def changed(self, **values: object) -> Self:
        if not values.keys() <= self._defaults.keys():
            raise TypeError(f"a {type(self).__name__} is not made of {', '.join(values)}")
        return self._made(self.__dict__ | values, self.stated_keys.union(values), self._source)

    @classmethod
    def _made(cls, values: dict[str, object], stated: frozenset[str], source: Entries) -> Self:
        record = object.__new__(cls)
        record.__setstate__((values, stated, source))
        return record

    def __getstate__(self) -> tuple[dict[str, object], frozenset[str], Entries]:
        return self.__dict__.copy(), self.stated_keys, self._source

    def __setstate__(self, state: tuple[dict[str, object], frozenset[str], Entries]) -> None:
        object.__setattr__(self, "__dict__", state[0])
        object.__setattr__(self, "stated_keys", state[1])
        object.__setattr__(self, "_source", state[2])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} is frozen")

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        return iter(self.__dict__.items())

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and (self.__dict__, self._source) == (other.__dict__, other._source)

    def __hash__(self) -> int:
        return hash(tuple(self.__dict__.values()))

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self.__dict__.items())
        return f"{type(self).__name__}({values})"

    @property
    def location(self) -> Location:
        return self._source.location

    def node(self, key: str) -> Node | None:
        return self._source.get(key)

    def location_of(self, key: str) -> Location:
        """The line of a value, or of the record where the value is a default."""
        return location_of(self._source.get(key), self.location)

    def at_place_of(self, other: "Record") -> Self:
        """For a record that the project does not write, but that follows from one that it does."""
        return self._made(self.__dict__, self.stated_keys, other._source)

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        """Problems among the keys. They are found before the values, so that one run reports both."""
        return iter(())

    @classmethod
    @cache
    def _readers(cls) -> tuple[dict[str, tuple[str, Reader]], list[str]]:
        """The field and the reader of each key, and the keys that are required."""
        fields = cls.declared_keys.items()
        readers = {each.alias or name: (name, reader_of(each.annotation)) for name, each in fields}
        return readers, [each.alias or name for name, each in fields if each.required]

    @classmethod
    def read(cls, given: object, called: str, scope: Scope) -> Self:
        """Problems of its keys go to the scope, and those of its values raise ValidationError."""
        if not isinstance(given, Entries):
            raise ValidationError([Fault(given, called, *KEYS_EXPECTED)])
        readers, required = cls._readers()
        scope.problems.extend(cls.conflicts(given))
        faults = [
            Fault(given, called, f"'{key}' is missing", "add it") for key in required if key not in given
        ]
        values = {}
        for key, node in given.items():
            if key not in readers:
                scope.problems.append(unknown_key(given, key, readers))
                continue
            name, read = readers[key]
            try:
                values[name] = read(node, key, scope)
            except ValidationError as error:
                faults += error.faults
        if faults:
            raise ValidationError(faults)
        return cls._made(cls._defaults | values, frozenset(values), given)


def unknown_key(given: Entries, key: str, known: Collection[str]) -> Problem:
    if given[key] == "" and not suggest(key, known).startswith("did"):
        refusal = RefusalError(
            f"'{key}' is read as a key with no value",
            "inside { }, put text that holds a comma in quotes, and a list in [ ]",
        )
    else:
        refusal = RefusalError(f"unknown key '{key}'", suggest(key, known))
    return refusal.at(given.key_location(key))


def exactly_one(given: Entries, keys: tuple[str, ...]) -> Iterator[Problem]:
    present = [key for key in keys if key in given]
    listed = " or ".join(f"'{key}'" for key in keys)
    if not present:
        yield Problem(given.location, f"{listed} is missing", "add one of them" if keys[1:] else "add it")
    for key in present[1:]:
        yield Problem(given.key_location(key), f"'{key}' and '{present[0]}' exclude each other", "keep one")

"""How a field's annotation reads a node of a file: through its marks, and then its lists and mappings.

Pydantic would do it, but importing it and building its schemas takes longer than a whole check.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import field
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, cast, get_args, get_origin

from safetycase.model.frozen import frozen
from safetycase.model.problems import Problem, RefusalError

KEYS_EXPECTED = ("keys and values are expected here", "write {key: value, ...}")


@frozen
class Scope:
    """What validation needs from the rest of the project, and where it puts the problems it finds."""

    language: str = "en"
    # The names that each section defines. A section that could not be read is absent.
    names: Mapping[str, Collection[str]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


class Fault(NamedTuple):
    node: object
    key: str  # what the message calls the node
    what: str
    remedy: str


class ValidationError(Exception):
    """Holds every fault of a node and of those below it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)


def refused(node: object, key: str, error: ValueError) -> ValidationError:
    if isinstance(error, RefusalError):
        return ValidationError([Fault(node, key, error.what, error.remedy)])
    return ValidationError([Fault(node, key, f"Value error, {error}", "see docs/project-format.md")])


# From a node, its key and the scope to the value. It raises ValidationError.
Reader = Callable[[Any, str, Scope], Any]


class PlainValidator:
    """A mark that reads the whole node. Where it is `scoped`, its function takes the scope too."""

    def __init__(self, func: Callable[..., object], *, scoped: bool = False) -> None:
        self.func, self.scoped = func, scoped

    def read(self, node: object, key: str, scope: Scope) -> object:
        try:
            return self.func(node, scope) if self.scoped else self.func(node)
        except ValueError as error:
            raise refused(node, key, error) from None


class _Step:
    """A mark whose function runs before the node is read, or after."""

    def __init__(self, func: Callable[[Any], object]) -> None:
        self.func = func

    def around(self, inner: Reader) -> Reader:
        before = isinstance(self, BeforeValidator)

        def read(node: object, key: str, scope: Scope) -> object:
            try:
                return inner(self.func(node), key, scope) if before else self.func(inner(node, key, scope))
            except ValueError as error:
                raise refused(node, key, error) from None

        return read


class BeforeValidator(_Step):
    """It reshapes the node."""


class AfterValidator(_Step):
    """It checks the value."""


def reader_of(annotation: Any) -> Reader:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        base, *marks = arguments
        read: Reader = marks.pop(0).read if isinstance(marks[0], PlainValidator) else reader_of(base)
        for each in marks:
            read = each.around(read)
        return read
    if origin in (Union, UnionType):  # None is a default only: a blank value is refused
        (only,) = (each for each in arguments if each is not NoneType)
        return reader_of(only)
    if origin is tuple:
        return _listed(reader_of(arguments[0]))
    if origin is dict:
        return _named(*map(reader_of, arguments))
    return cast(Reader, annotation.read)  # a record


def _listed(read_item: Reader) -> Reader:
    def read(node: object, key: str, scope: Scope) -> object:
        if not isinstance(node, list):
            raise ValidationError([Fault(node, key, "a list is expected here", "write [a, b]")])
        items, faults = [], []
        for each in node:
            try:
                items.append(read_item(each, key, scope))
            except ValidationError as error:
                faults += error.faults
        if faults:
            raise ValidationError(faults)
        return tuple(items)

    return read


def _named(read_name: Reader, read_value: Reader) -> Reader:
    def read(node: object, key: str, scope: Scope) -> object:
        if not isinstance(node, dict):
            raise ValidationError([Fault(node, key, *KEYS_EXPECTED)])
        values, faults = {}, []
        for written, each in node.items():
            name = None
            try:
                name = read_name(written, key, scope)
            except ValidationError as error:
                faults += error.faults
            try:
                values[name] = read_value(each, written, scope)
            except ValidationError as error:
                faults += error.faults
        if faults:
            raise ValidationError(faults)
        return values

    return read

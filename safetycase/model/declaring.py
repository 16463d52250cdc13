"""Frozen dataclasses that are quick to declare.

`dataclass` compiles six methods for each class, which for all of ours took a fifth of a check.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields, is_dataclass
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(record: type[T]) -> type[T]:
    """As @dataclass(frozen=True), but only __init__ is compiled, and only when it is first called."""
    declared: Any = record
    written, declared.__doc__ = record.__doc__, "-"  # or one is made up, slowly
    dataclass(init=False, repr=False, eq=False, frozen=is_dataclass(record))(record)
    declared.__doc__, declared.__dataclass_params__.frozen = written, True
    if hasattr(record, "__post_init__") or any(each.kw_only or not each.init for each in fields(declared)):
        raise TypeError(f"{record.__name__} needs @dataclass(frozen=True)")
    compared = _getter([each.name for each in fields(declared) if each.compare])

    def first_init(self: T, /, *values: object, **named: object) -> None:
        declared.__init__ = _compiled_init(declared)
        declared.__init__(self, *values, **named)

    def equals(self: T, other: object) -> Any:
        return compared(self) == compared(other) if type(other) is type(self) else NotImplemented

    methods = {
        "__init__": first_init,
        "__eq__": equals,
        "__hash__": lambda self: hash(compared(self)),
        "__repr__": _repr,
        "__setattr__": _refuse,
        "__delattr__": _refuse,
    }
    for name in methods.keys() - vars(record).keys():
        setattr(record, name, methods[name])
    return record


def _getter(names: list[str]) -> Callable[[object], tuple[object, ...]]:
    return attrgetter(*names) if names[1:] else lambda record: tuple(getattr(record, each) for each in names)


def _compiled_init(record: Any) -> Any:
    scope: dict[str, Any] = {"_set": object.__setattr__, "_fields": record.__dataclass_fields__}
    parameters, lines = ["self"], []
    for each in fields(record):
        name, declared = each.name, f"_fields['{each.name}']"
        if each.default_factory is not MISSING:
            lines.append(f"if {name} is {declared}.default: {name} = {declared}.default_factory()")
        required = each.default is MISSING and each.default_factory is MISSING
        parameters.append(name if required else f"{name}={declared}.default")
        lines.append(f"_set(self, '{name}', {name})")
    exec("\n    ".join([f"def __init__({', '.join(parameters)}):", *lines, "pass"]), scope)
    scope["__init__"].__qualname__ = f"{record.__qualname__}.__init__"
    return scope["__init__"]


def _repr(record: Any) -> str:
    shown = (f"{each.name}={getattr(record, each.name)!r}" for each in fields(record) if each.repr)
    return f"{type(record).__qualname__}({', '.join(shown)})"


def _refuse(_: object, name: str, *value: object) -> None:
    raise FrozenInstanceError(f"cannot {'assign to' if value else 'delete'} field {name!r}")

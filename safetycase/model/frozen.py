"""Frozen dataclasses that are quick to declare and to make.

`dataclass` compiles six methods for each class, which for all of ours took a fifth of a check. And its
constructor goes through object.__setattr__ for each field, which takes three times as long as this one.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields, is_dataclass
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(record: type[T]) -> type[T]:
    """As @dataclass(frozen=True), but only __init__ is compiled, and only when it is first called."""
    compared = _getter([each.name for each in fields(_declared(record)) if each.compare])

    def equals(self: T, other: object) -> Any:
        return compared(self) == compared(other) if type(other) is type(self) else NotImplemented

    return _with_methods(record, __eq__=equals, __hash__=lambda self: hash(compared(self)))


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def frozen_unique(record: type[T]) -> type[T]:
    """The same with eq=False: an instance equals only itself."""
    _declared(record)
    return record


def _declared(record: Any) -> Any:
    written, record.__doc__ = record.__doc__, "-"  # or one is made up, slowly
    dataclass(init=False, repr=False, eq=False, frozen=is_dataclass(record))(record)
    record.__doc__, record.__dataclass_params__.frozen = written, True
    if hasattr(record, "__post_init__") or any(each.kw_only or not each.init for each in fields(record)):
        raise TypeError(f"{record.__name__} needs @dataclass(frozen=True)")

    def first_init(self: object, /, *values: object, **named: object) -> None:
        _compile_init(record)
        record.__init__(self, *values, **named)

    def refuse(setting: bool) -> Callable[..., None]:
        def change(self: object, name: str, *value: object) -> None:
            if type(self) is record or name in record.__dataclass_fields__:
                raise FrozenInstanceError(f"cannot {'assign to' if setting else 'delete'} field {name!r}")
            getattr(super(record, self), "__setattr__" if setting else "__delattr__")(name, *value)

        return change

    record.__signature__ = _Signature(record, first_init)
    return _with_methods(
        record, __init__=first_init, __repr__=_repr, __setattr__=refuse(True), __delattr__=refuse(False)
    )


class _Signature:
    """`inspect` asks for this first. It then finds the constructor compiled, and reads that."""

    def __init__(self, record: type, first_init: object) -> None:
        self._record, self._first_init = record, first_init

    def __get__(self, *_: object) -> None:
        if vars(self._record)["__init__"] is self._first_init:
            _compile_init(self._record)


def _with_methods(record: type[T], **methods: Callable[..., object]) -> type[T]:
    """Those that it does not define itself."""
    for name in methods.keys() - vars(record).keys():
        setattr(record, name, methods[name])
    return record


def _getter(names: list[str]) -> Callable[[object], tuple[object, ...]]:
    return attrgetter(*names) if names[1:] else lambda record: tuple(getattr(record, each) for each in names)


def _compile_init(record: Any) -> None:
    scope: dict[str, Any] = {"_fields": record.__dataclass_fields__}
    parameters, lines = ["self"], ["_held = self.__dict__"]
    for each in fields(record):
        name, declared = each.name, f"_fields['{each.name}']"
        if each.default_factory is not MISSING:
            lines.append(f"if {name} is {declared}.default: {name} = {declared}.default_factory()")
        required = each.default is MISSING and each.default_factory is MISSING
        parameters.append(name if required else f"{name}={declared}.default")
        lines.append(f"_held['{name}'] = {name}")
    exec("\n    ".join([f"def __init__({', '.join(parameters)}):", *lines]), scope)
    scope["__init__"].__qualname__ = f"{record.__qualname__}.__init__"
    scope["__init__"].__annotations__ = {each.name: each.type for each in fields(record)} | {"return": None}
    record.__init__ = scope["__init__"]


def _repr(record: Any) -> str:
    shown = (f"{each.name}={getattr(record, each.name)!r}" for each in fields(record) if each.repr)
    return f"{type(record).__qualname__}({', '.join(shown)})"

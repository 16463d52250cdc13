"""Frozen records of which a large BOM needs tens of thousands."""

from collections import deque
from collections.abc import Iterable
from dataclasses import MISSING, fields
from itertools import repeat
from typing import Any, TypeVar

T = TypeVar("T")


def quickly_built(record: type[T]) -> type[T]:
    """Gives a frozen dataclass a constructor that takes a third of the time, and changes nothing else.

    Its own goes through object.__setattr__ for each field. This one is written out in the same way, but
    fills the instance's dictionary.
    """
    declared: Any = record
    usual = declared.__init__
    if hasattr(record, "__post_init__") or any(each.kw_only or not each.init for each in fields(declared)):
        raise TypeError(f"{record.__name__} needs the constructor that dataclass gave it")
    names = [each.name for each in fields(declared)]
    defaults = dict(zip(reversed(names), reversed(usual.__defaults__ or ()), strict=False))
    scope: dict[str, Any] = {"_defaults": defaults, "_fields": declared.__dataclass_fields__}
    lines = [f"def __init__(self, {', '.join(names)}):", "_held = self.__dict__"]
    for each in fields(declared):
        name = each.name
        made = f"_fields['{name}'].default_factory() if {name} is _defaults['{name}'] else "
        lines.append(f"_held['{name}'] = {'' if each.default_factory is MISSING else made}{name}")
    exec("\n    ".join(lines), scope)
    quick = declared.__init__ = scope["__init__"]
    for attribute in ("__defaults__", "__annotations__", "__qualname__", "__module__"):
        setattr(quick, attribute, getattr(usual, attribute))
    return record


def from_columns(record: type[T], count: int, **columns: Iterable[object]) -> list[T]:
    """Instances of a dataclass with slots, from the values of each field. No constructor is run."""
    declared: Any = record
    instances = list(map(object.__new__, repeat(record, count)))
    for each in fields(declared):
        deque(map(getattr(record, each.name).__set__, instances, columns[each.name]), maxlen=0)
    return instances

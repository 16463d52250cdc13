"""One figure for each part of a batch, which a model handles as if it were a single number.

A model is written for one part, and runs once for all parts that take the same way through it. Each part's
figure goes through the same operations as it would alone, so it is the same to the last bit. Where the parts
would take different ways, or a figure is wanted as text or as a plain number, the batch is split.
"""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any, NoReturn, TypeVar, cast

from safetycase.model.batches import DifferenceError, agreed

T = TypeVar("T")


def figures(values: Sequence[T]) -> T:
    """The value itself where all are equal. Zeros stay apart, since their signs may differ."""
    first = values[0]
    return first if first != 0 and all(map(operator.eq, values, repeat(first))) else cast(T, Figures(values))


def each_of(value: T, count: int) -> Iterable[T]:
    """The value for each part of a batch."""
    return value.values if isinstance(value, Figures) else repeat(value, count)


def for_each(function: Callable[..., T], *arguments: Any) -> T:
    """Calls a function that needs plain values."""
    for argument in arguments:
        if isinstance(argument, Figures):
            return figures(list(map(function, *[each_of(each, len(argument.values)) for each in arguments])))
    return function(*arguments)


def exp(power: float) -> float:
    return for_each(math.exp, power)


def _arithmetic(operation: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """For figures on the left, and on the right."""
    return lambda own, other: for_each(operation, own, other), lambda own, other: for_each(
        operation, other, own
    )


def _comparison(operation: Callable[[Any, Any], bool]) -> Any:
    return lambda own, other: agreed(map(operation, own.values, each_of(other, len(own.values))))


class Figures:
    """It is no float, so that nothing can take it for one unnoticed."""

    def __init__(self, values: Sequence[Any]) -> None:
        self.values = values

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __floordiv__, __rfloordiv__ = _arithmetic(operator.floordiv)
    __mod__, __rmod__ = _arithmetic(operator.mod)
    __pow__, __rpow__ = _arithmetic(operator.pow)
    __lt__, __le__, __gt__, __ge__ = map(_comparison, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__, __ne__ = map(_comparison, (operator.eq, operator.ne))

    def __bool__(self) -> bool:
        return agreed(map(bool, self.values))

    def _part_by_value(self, *_: object) -> NoReturn:
        raise DifferenceError(self.values)

    __float__ = __int__ = __hash__ = __format__ = __str__ = _part_by_value

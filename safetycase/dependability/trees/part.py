"""One module's decision diagram as plain numbers, and its arithmetic."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

Value: TypeAlias = Any  # a float or a numpy array, which the same arithmetic serves without importing numpy

_CANCELLATION = 1e-4  # a difference this small beside its terms has lost four digits, and may lose no more
_MAX_PAIRS = 5_000_000


def everywhere(condition: Value) -> bool:
    return condition if isinstance(condition, bool) else bool(condition.all())


@frozen
class Part:
    """Node 0 is false and node 1 is true. Row i is node i + 2, and leads only to lower nodes.

    A variable is the number of an event, or of an earlier part counted on from the events. Rows of one
    variable stand together.
    """

    variables: tuple[int, ...]
    highs: tuple[int, ...]  # where the variable holds
    lows: tuple[int, ...]
    root: int

    def rows(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.variables, self.highs, self.lows, strict=True)

    def chances(self, holds: Sequence[Value], fails: Sequence[Value], outcome: bool) -> list[Value]:
        """For each node, the probability that it ends in the outcome. Nothing is subtracted."""
        found: list[Value] = [0.0, 1.0] if outcome else [1.0, 0.0]
        for variable, high, low in self.rows():
            found.append(holds[variable] * found[high] + fails[variable] * found[low])
        return found

    def slopes(self, holds: Sequence[Value], fails: Sequence[Value]) -> dict[int, Value]:
        """The derivative of the root's probability by each variable's."""
        differences = _Differences(self, holds, fails)
        reach: list[Value] = [0.0] * (len(self.variables) + 2)
        reach[self.root] = 1.0
        found: dict[int, Value] = {}
        for variable, high, low in zip(self.variables[::-1], self.highs[::-1], self.lows[::-1], strict=True):
            here = reach.pop()
            reach[high] = reach[high] + here * holds[variable]
            reach[low] = reach[low] + here * fails[variable]
            found[variable] = found.get(variable, 0.0) + here * differences.between(high, low)
        return found


class _Differences:
    """One node's probability less another's.

    Where the two are too close to subtract, both are followed down together. Paths on which they meet then
    give exactly nothing, and in a coherent tree no other term is negative.
    """

    def __init__(self, part: Part, holds: Sequence[Value], fails: Sequence[Value]) -> None:
        self._part, self._holds, self._fails = part, holds, fails
        self._true = part.chances(holds, fails, True)
        self._false = part.chances(holds, fails, False)
        self._known: dict[tuple[int, int], Value] = {}

    def between(self, one: int, other: int) -> Value:
        if (found := self._at_hand(one, other)) is not None:
            return found
        waiting = [(one, other)]
        while waiting:
            variable, high, low = self._step(*waiting[-1])
            if (if_high := self._at_hand(*high)) is None:
                waiting.append(high)
            elif (if_low := self._at_hand(*low)) is None:
                waiting.append(low)
            else:
                self._known[waiting.pop()] = self._holds[variable] * if_high + self._fails[variable] * if_low
            if len(self._known) > _MAX_PAIRS:
                raise RefusalError(
                    "the tree is too large for exact importance measures", "ask for them on a part of it"
                )
        return self._known[one, other]

    def _at_hand(self, one: int, other: int) -> Value | None:
        if one == other:
            return 0.0
        for plus, minus in ((self._true[one], self._true[other]), (self._false[other], self._false[one])):
            difference = plus - minus
            if everywhere(abs(difference) >= _CANCELLATION * plus):
                return difference
        return self._known.get((one, other))

    def _step(self, one: int, other: int) -> tuple[int, tuple[int, int], tuple[int, int]]:
        """The higher variable of the two nodes, and the pairs that it leads to."""
        part = self._part
        variable = part.variables[max(one, other) - 2]
        (one_high, one_low), (other_high, other_low) = (
            (part.highs[node - 2], part.lows[node - 2])
            if node > 1 and part.variables[node - 2] == variable
            else (node, node)
            for node in (one, other)
        )
        return variable, (one_high, other_high), (one_low, other_low)

"""Work on many items at once, for as long as they are alike. Where they differ, the batch is split."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
K = TypeVar("K", bound=Hashable)

FEWEST = 10  # for which a batch is worth setting up


class DifferenceError(Exception):
    """The items cannot go on together. Each has a key, and those with equal keys may try again."""

    def __init__(self, keys: Iterable[Hashable]) -> None:
        self.keys = keys


def agreed(keys: Iterable[K]) -> K:
    """The key that every item of the batch has."""
    listed = list(keys)
    if listed.count(listed[0]) < len(listed):
        raise DifferenceError(listed)
    return listed[0]


def in_batches(
    items: Sequence[T], together: Callable[[list[T]], Iterable[R]], alone: Callable[[T], R]
) -> list[R]:
    """What `alone` gives for each item. `together` gives the same for a batch, or raises DifferenceError."""
    results: dict[int, R] = dict.fromkeys(range(len(items)))  # type: ignore[assignment]  # for their order
    waiting = [list(results)]
    while waiting:
        places = waiting.pop()
        batch = [items[at] for at in places]
        try:
            done = together(batch) if len(batch) >= FEWEST else map(alone, batch)
        except DifferenceError as difference:
            groups: dict[Hashable, list[int]] = {}
            for at, key in zip(places, difference.keys, strict=True):
                groups.setdefault(key, []).append(at)
            waiting += groups.values() if len(groups) > 1 else [[at] for at in places]
        else:
            results.update(zip(places, done, strict=True))
    return list(results.values())

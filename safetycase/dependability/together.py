"""Runs many calculations side by side, so that their chains are solved in batches.

A job is a coroutine that awaits `solved` before it reads a course. There is no event loop and no thread, and
a job that forgets to wait is only slower.
"""

from collections.abc import Callable, Coroutine, Generator, Iterable, Sequence
from types import coroutine
from typing import Any, TypeVar

from safetycase.dependability.course import Course, solve
from safetycase.model import progress

T = TypeVar("T")
Item = TypeVar("Item")
Job = Coroutine[Any, Any, T]

_MOST_AT_ONCE = 4096


@coroutine
def solved(courses: Iterable[Course]) -> Generator[list[Course], None, None]:
    if waiting := [each for each in courses if each.outcome is None]:
        yield waiting


def together(
    work: Callable[[Item], Job[T]],
    items: Sequence[Item],
    step: str | None = None,
    weight: Callable[[Item], float] = lambda _: 1,
) -> list[T]:
    """The result of the work on each item. Progress is reported under the name of the `step`.

    A job that holds much memory weighs more than one, and fewer then run at once.
    """
    results: dict[int, T] = {}
    running: dict[int, Job[T]] = {}
    started, room = 0, float(_MOST_AT_ONCE)
    while len(results) < len(items):
        if step:
            progress.report(step, len(results) / len(items))
        numbers, courses = [*running], list[Course]()
        while started < len(items) and (room > 0 or not numbers):
            numbers.append(started)
            room, started = room - weight(items[started]), started + 1
        for number in numbers:
            job = running.pop(number, None) or work(items[number])
            try:
                courses += job.send(None)
                running[number] = job
            except StopIteration as end:
                results[number] = end.value
                room += weight(items[number])
        solve(courses)
    return [results[number] for number in range(len(items))]

"""A chain's mean hazard rate in each year of service, with tests and rates that change with age."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

import numpy as np

from safetycase.dependability.batch import batch_hazards
from safetycase.dependability.calendar import Calendar, year_lengths
from safetycase.dependability.chain import Chain
from safetycase.dependability.crossings import cut_at_crossings
from safetycase.dependability.driven import DrivenChain, Drivers
from safetycase.dependability.steps import Counts
from safetycase.dependability.timeline import cumulative_hazards
from safetycase.life.laws import Floats
from safetycase.model.problems import RefusalError

TOLERANCE = 1e-5  # relative, on each year's PFH with ageing

_MAX_STEPS = 2**21
_MAX_STEPS_IN_SEGMENT = 2**12
_MOST_REMEMBERED = 2**14
_MOST_REMEMBERED_STATES = 16  # a result keeps its chain in memory

_Outcome = Floats | RefusalError
_remembered: dict[Hashable, _Outcome] = {}


class Course:
    """It is solved when its figures are first asked for, unless `solve` took it with others.

    With no tolerance it is the first and coarsest solution. Its error is not known, so that one only steers.
    """

    __slots__ = ("calendar", "driven", "outcome", "tolerance")

    def __init__(self, driven: DrivenChain, calendar: Calendar, tolerance: float | None = TOLERANCE) -> None:
        self.driven, self.calendar = driven, cut_at_crossings(driven, calendar)
        self.tolerance = tolerance if driven.blends else None  # constant rates need only one solution
        self.outcome: _Outcome | None = None

    @classmethod
    def of(cls, chain: Chain, drivers: Drivers, calendar: Calendar, tolerance: float = TOLERANCE) -> "Course":
        return cls(DrivenChain.of(chain, drivers), calendar, tolerance)

    def yearly_hazard(self) -> Floats:
        """ln(S(t0)/S(t1)) / (t1 - t0) for each year."""
        if self.outcome is None:
            solve([self])
        if isinstance(self.outcome, RefusalError):
            raise RefusalError(self.outcome.what, self.outcome.remedy)
        assert self.outcome is not None
        return self.outcome


def solve(courses: Iterable[Course]) -> None:
    """Equal ones are solved once, whichever blocks they stem from."""
    equal: dict[Hashable, list[Course]] = {}
    for course in dict.fromkeys(courses):
        key = _key(course)
        if (known := _remembered.get(key)) is None:
            equal.setdefault(key, []).append(course)
        else:
            course.outcome = known
    if len(_remembered) > _MOST_REMEMBERED:
        _remembered.clear()
    for (key, alike), outcome in zip(
        equal.items(), _outcomes([each[0] for each in equal.values()]), strict=True
    ):
        for course in alike:
            course.outcome = outcome
        if len(course.driven.chain.in_service) <= _MOST_REMEMBERED_STATES:
            _remembered[key] = outcome


def _key(course: Course) -> Hashable:
    driven = course.driven
    return (
        driven.chain,
        driven.blends,
        driven.table.tobytes(),
        driven.firsts,
        course.calendar,
        course.tolerance,
    )


def _outcomes(courses: Sequence[Course]) -> list[_Outcome]:
    """The steps are halved until no year moves by more than the tolerance.

    The last change is then added, so that what error remains is on the safe side.
    """
    outcomes: dict[Course, _Outcome] = {}
    coarser: dict[Course, Floats] = {}
    unsettled = {each: _first_counts(each) for each in courses}
    while unsettled:
        asked, unsettled = unsettled, {}
        for alike, found in _hazards(asked, outcomes):
            finest, counts = found[:, -1], asked[alike[0]]
            before = np.array([coarser[each] for each in alike]) if alike[0] in coarser else found[:, 0]
            change, tolerances = np.abs(finest - before), [[each.tolerance or 0.0] for each in alike]
            settled = np.all(change <= finest * tolerances, axis=1).tolist()
            rates = (finest + change) / year_lengths(alike[0].calendar.life)
            rates.flags.writeable = False
            for course, is_settled, hazards, yearly in zip(alike, settled, finest, rates, strict=True):
                if is_settled:
                    outcomes[course] = yearly
                elif counts[-1] < _MAX_STEPS_IN_SEGMENT and course.tolerance:
                    coarser[course], unsettled[course] = hazards, (2 * counts[-1],)
                else:
                    outcomes[course] = _too_sharp()
    return [outcomes[each] for each in courses]


def _first_counts(course: Course) -> Counts:
    return (1,) if not course.driven.blends else (2, 4) if course.tolerance else (2,)


def _hazards(
    asked: Mapping[Course, Counts], refused: dict[Course, _Outcome]
) -> Iterator[tuple[list[Course], Floats]]:
    """Courses with the same counts and life, and their cumulative hazards: [course, count, year]."""
    courses, left = [*asked], set(range(len(asked)))
    for numbers, found in batch_hazards(
        (each.driven, each.calendar, counts) for each, counts in asked.items()
    ):
        left.difference_update(numbers)
        if numbers:
            yield [courses[each] for each in numbers], found
    for course in (courses[each] for each in sorted(left)):
        try:
            yield [course], np.array([_alone(course, asked[course])])
        except RefusalError as refusal:
            refused[course] = refusal.with_traceback(None)


def _alone(course: Course, counts: Counts) -> list[Floats]:
    segments = course.calendar.segments(course.driven.laws)
    if counts[-1] * len(segments.starts) > _MAX_STEPS:
        raise _too_sharp()
    return cumulative_hazards(course.driven, segments, counts)


def _too_sharp() -> RefusalError:
    return RefusalError(
        "the rates change too sharply to be followed", "check the shape and scale of its ageing laws"
    )

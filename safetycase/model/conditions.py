"""Where equipment serves, and how hard a project allows its parts to be driven."""

from collections.abc import Iterator
from typing import Annotated

from safetycase.model.document import Entries
from safetycase.model.fields import POSITIVE, Environment, Interval, Share, Temperature, check_whole
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.quantities import YEAR
from safetycase.model.record import Record, exactly_one
from safetycase.model.shapes import AfterValidator

MAX_SERVICE_YEARS = 200


class Phase(Record):
    share: Annotated[Share, POSITIVE]  # of the time in service
    ambient: Temperature
    environment: Environment | None = None


def _whole_profile(phases: tuple[Phase, ...]) -> tuple[Phase, ...]:
    check_whole([phase.share for phase in phases])
    return phases


def _believable_life(hours: float) -> float:
    if not 1 <= hours <= MAX_SERVICE_YEARS * YEAR:
        raise RefusalError("the service life is out of range", f"give 1 h to {MAX_SERVICE_YEARS} years")
    return hours


class Surroundings(Record):
    environment: Environment | None = None
    ambient: Temperature | None = None
    mission_profile: Annotated[tuple[Phase, ...], AfterValidator(_whole_profile)] = ()

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        if "ambient" in given:
            yield from exactly_one(given, ("ambient", "mission_profile"))


class Conditions(Surroundings):
    service_life: Annotated[Interval, AfterValidator(_believable_life)]


class Derating(Record):
    """The most that the project allows a family's parts."""

    stress: Share | None = None
    temperature: Temperature | None = None

"""What a project declares of evidence from service and from trials."""

from collections.abc import Iterator
from typing import Annotated

from safetycase.model import quantities
from safetycase.model.document import Entries
from safetycase.model.fields import AS_LIST, Interval, PositiveRate, Prose, Word, one_of, parsed
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.record import Record, exactly_one, no_entries

_OF_RECORDS = ("date_format", "as_of", "sheet", "columns", "law", "replace_every")


def _failures(text: str) -> int:
    return 0 if quantities.parse_number(text) == 0 else quantities.parse_count(text)


def parse_confidence(text: str) -> float:
    if not 0.5 <= (share := quantities.parse_share(text)) <= 0.9999:
        raise RefusalError(f"'{text}' is no usable confidence", "give 50 % to 99.99 %")
    return share


Confidence = Annotated[float, parsed(parse_confidence)]


class FieldData(Record):
    """Of a unit, and of all its failures: dangerous or not."""

    records: Word | None = None
    hours: Interval | None = None
    failures: Annotated[int, parsed(_failures)] | None = None
    confidence: Confidence = 0.9
    target: PositiveRate | None = None
    date_format: Word | None = None
    as_of: Word | None = None
    sheet: Word | None = None
    columns: dict[Word, Annotated[tuple[Word, ...], AS_LIST]] = no_entries()  # the headers of each role
    law: Annotated[str, one_of("exponential", "weibull", "gamma", "lognormal")] | None = None
    replace_every: Interval | None = None
    source: Prose | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        yield from exactly_one(given, ("records", "hours"))
        if ("hours" in given) != ("failures" in given):
            yield Problem(
                given.location, "'hours' and 'failures' go together", "give both, or 'records' alone"
            )
        for key in () if "records" in given else _OF_RECORDS:
            if key in given:
                yield Problem(
                    given.key_location(key), f"'{key}' has no effect without 'records'", "remove it"
                )


class AxleTrial(Record):
    title: Prose | None = None
    log: Word
    consists: Word
    sensor_distance: Annotated[float, parsed(quantities.parse_length)]
    confidence: Confidence = 0.9
    source: Prose | None = None

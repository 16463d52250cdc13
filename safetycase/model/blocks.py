"""Blocks: units in a voting structure, with their diagnostics and repair, or a chain of their own."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

from safetycase.model import quantities
from safetycase.model.document import Entries
from safetycase.model.fields import (
    AS_LIST,
    NOT_EMPTY,
    POSITIVE,
    Flag,
    Interval,
    Number,
    PositiveRate,
    Prose,
    Share,
    Time,
    UnitCounts,
    UnitName,
    Word,
    Words,
    above_zero,
    check_name,
    name_in,
    one_of,
    parsed,
    text_of,
)
from safetycase.model.frozen import frozen
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.record import Record, exactly_one, keyed
from safetycase.model.shapes import PlainValidator, Scope

MAX_CHANNELS = 8
MARKOV, STEADY_STATE, EN50129, IEC61508 = METHODS = ("markov", "steady_state", "en50129", "iec61508")


@frozen
class Structure:
    """Railway notation: `needed` of the channels must agree to permit, so that many must fail."""

    needed: int
    channels: int
    isolates: bool = False
    groups: int = 1  # each votes for itself, and any one of them can drive the outputs

    def __str__(self) -> str:
        if self.groups > 1:
            return f"{self.groups}x{self.needed}oo{self.group_size}"
        return f"{self.needed}oo{self.channels}{'R' if self.isolates else ''}"

    @property
    def group_size(self) -> int:
        return self.channels // self.groups

    @cached_property
    def members(self) -> tuple[range, ...]:
        """The channels of each group."""
        size = self.group_size
        return tuple(range(first, first + size) for first in range(0, self.channels, size))

    @property
    def iec_name(self) -> str:
        """IEC 61508 counts the channels needed to trip."""
        name = f"{self.group_size - self.needed + 1}oo{self.group_size}"
        return f"{self.groups}x{name}" if self.groups > 1 else name


def parse_structure(text: str) -> Structure:
    remedy = f"write MooN with up to {MAX_CHANNELS} channels, such as 2oo2 or 2oo3, or write 2oo3R or 2x2oo2"
    if text.lower() == "2oo3r":
        return Structure(2, 3, isolates=True)
    if re.fullmatch(r"2 ?[x×х] ?2oo2", text.lower()):
        return Structure(2, 4, isolates=True, groups=2)
    found = re.fullmatch(r"([1-9])oo([1-9])", text.lower())
    if not found or not int(found[1]) <= int(found[2]) <= MAX_CHANNELS:
        raise RefusalError(f"'{text}' is not a voting structure", remedy)
    return Structure(int(found[1]), int(found[2]))


def _repair(node: object, scope: Scope) -> str | float:
    text = text_of(node)
    if text[0] in "0123456789.-" and text not in scope.names.get("repairs", ()):
        return above_zero(quantities.parse_time(text, scope.language))
    return check_name(text, "repairs", scope)


FailSafety = Annotated[str, one_of("inherent", "reactive")]


class Diagnostic(Record):
    title: Prose | None = None
    period: Interval
    coverage: Share
    prevents_hazard: Flag = False
    reason: Prose | None = None


class Repair(Record):
    title: Prose | None = None
    notify: Time | None = None
    travel: Time | None = None
    locate: Time | None = None
    fix: Interval

    @property
    def steps(self) -> dict[str, float]:
        times = {"notify": self.notify, "travel": self.travel, "locate": self.locate, "fix": self.fix}
        return {step: time for step, time in times.items() if time is not None}


class OwnTransition(Record):
    source: Word = keyed("from")
    to: Word
    rate: PositiveRate | None = None
    mean_time: Interval | None = None
    unit: UnitName | None = None
    times: Annotated[Number, POSITIVE] = 1.0

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        return exactly_one(given, ("rate", "mean_time", "unit"))


class OwnChain(Record):
    initial: Word
    dangerous: Words
    protective: Annotated[tuple[Word, ...], AS_LIST] = ()
    transitions: Annotated[tuple[OwnTransition, ...], NOT_EMPTY]


class Block(Record):
    title: Prose | None = None
    structure: Annotated[Structure, parsed(parse_structure)] | None = None
    channel: UnitCounts | None = None
    channels: tuple[UnitCounts, ...] | None = None
    diagnostics: Annotated[tuple[Annotated[str, name_in("diagnostics")], ...], AS_LIST] = ()
    on_detection: Annotated[str, one_of("continue", "shutdown")] = "continue"
    negation_time: Time = 0.0
    proof_test: Interval | None = None
    proof_test_coverage: Share = 1.0
    overhaul: Interval | None = None
    repair: Annotated[str | float, PlainValidator(_repair, scoped=True)] | None = None
    common_cause: Share = 0.0
    common_cause_detected: Share | None = None
    method: Annotated[str, one_of(*METHODS)] = MARKOV
    markov: OwnChain | None = None
    fail_safety: FailSafety | None = None
    element_type: Annotated[str, one_of("A", "B")] = "B"  # of IEC 61508-2

    @property
    def channel_units(self) -> tuple[dict[str, int], ...]:
        """The units of each channel; none for a block with its own chain."""
        if self.structure and self.channel:
            return (self.channel,) * self.structure.channels
        return self.channels or ()

    @property
    def beta_detected(self) -> float:
        """The common-cause share of the faults that a diagnostic covers."""
        return self.common_cause if self.common_cause_detected is None else self.common_cause_detected

    @property
    def unit_names(self) -> tuple[str, ...]:
        driving = [each.unit for each in self.markov.transitions if each.unit] if self.markov else []
        return tuple(dict.fromkeys([*driving, *(name for units in self.channel_units for name in units)]))

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        yield from exactly_one(given, ("structure", "markov"))
        if "markov" not in given:
            yield from _voting_conflicts(given)
            return
        if str(given.get("method")).strip().lower() in METHODS[1:]:
            what = "a closed form needs a voting structure, and this block has a chain of its own"
            yield Problem(given.key_location("method"), what, "remove 'method'")
        for key in given:
            if key in cls.declared_keys and key not in (
                "markov",
                "structure",
                "title",
                "method",
                "fail_safety",
            ):
                yield Problem(
                    given.key_location(key),
                    f"'{key}' has no effect on a block with its own chain",
                    "remove it, and model it with transitions",
                )


_NEEDS = {
    "negation_time": "diagnostics",
    "proof_test_coverage": "proof_test",
    "overhaul": "proof_test_coverage",
}


def _voting_conflicts(given: Entries) -> Iterator[Problem]:
    yield from exactly_one(given, ("channel", "channels"))
    if given.get("diagnostics") and "repair" not in given:
        yield Problem(
            given.location, "a block with diagnostics needs 'repair'", "add a time, or a name from repairs"
        )
    for key, needed in _NEEDS.items():
        if key in given and not given.get(needed):
            what = f"'{key}' has no effect without '{needed}'"
            yield Problem(given.key_location(key), what, f"add '{needed}', or remove '{key}'")
    try:
        structure = parse_structure(text_of(given.get("structure")))
    except RefusalError:
        return  # reported with the value
    if structure.channels > 1 and "common_cause" not in given:
        yield Problem(
            given.location,
            f"a {structure} block needs 'common_cause'",
            "add the share of one channel's rate that fails all channels at once, such as 2 %",
        )
    listed = given.get("channels")
    if isinstance(listed, list) and any(isinstance(each, str) for each in listed):
        # One letter apart from 'channel', which would put all these units in every channel.
        yield Problem(
            given.key_location("channels"),
            "'channels' takes a list for each channel",
            "write [[a, b], [c, d]], or use 'channel' where all are alike",
        )
    elif isinstance(listed, list) and len(listed) != structure.channels:
        yield Problem(
            given.key_location("channels"),
            f"{structure} has {structure.channels} channels but the list has {len(listed)}",
            "list the units of each channel, or use 'channel' where all are alike",
        )

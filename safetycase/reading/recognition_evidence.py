"""A row's texts as the rules of recognition see them, and the trials that are run on them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from safetycase.model.letters import latin
from safetycase.reading.patterns import Pattern
from safetycase.reading.recognition_rules import rules

T = TypeVar("T")

LONGEST_TEXT = 300
REMEMBERED = 2**12

# The texts of the evidence. The first three are its tiers, the most telling first; the rest are made of them.
IDENTITY, DESCRIPTION, FOOTPRINT, VALUE, PACKAGE, WHOLE = range(6)
TIERS = (IDENTITY, DESCRIPTION, FOOTPRINT)
WITH_FOOTPRINT = (6, 7, 8)  # each tier, followed by the footprint
_MADE_OF = (*([tier] for tier in TIERS), [IDENTITY], TIERS, TIERS, *([tier, FOOTPRINT] for tier in TIERS))

_PURPOSE = re.compile(r"\b(?:for|для) [^,;]*", re.IGNORECASE)  # it names what the part serves


class Wording(NamedTuple):
    value: str
    part_number: str
    library: str
    description: str
    heading: str
    footprint: str
    notes: str


class Evidence:
    def __init__(self, wording: Wording, mixed: bool) -> None:
        value, number, library, description, heading, footprint, _ = wording
        identity = value = value and _plain(value)
        if not mixed:  # where a row groups several kinds, its part number may be another part's
            identity = _with(identity, number) if number else identity
            identity = _with(identity, _with_standard_library(library)) if library else identity
        description = description and _plain(_without_purpose(description))
        description = _with(description, heading) if heading else description
        footprint, in_footprint = _footprint(footprint)
        self.texts = (
            identity,
            description,
            footprint,
            value,
            f"{footprint} | {description} | {value}",
            f"{identity} | {description} | {footprint}",
            f"{identity} | {footprint}",
            f"{description} | {footprint}",
            f"{footprint} | {footprint}",
        )
        # The patterns that each tier may hold, in one number.
        possible = rules().sieve.possible
        self.possible = possible(identity) | in_footprint
        if description:
            self.possible |= _for_tier(DESCRIPTION, possible(description))


def _plain(text: str) -> str:
    return latin(text[:LONGEST_TEXT].lower()).replace("_", " ")


def _with(plain: str, more: str) -> str:
    return f"{plain} | {_plain(more)}" if plain and more else plain or _plain(more)


def _without_purpose(description: str) -> str:
    lowered = description.lower()
    return _PURPOSE.sub("", description) if "for " in lowered or "для " in lowered else description


@lru_cache(maxsize=REMEMBERED)
def _footprint(name: str) -> tuple[str, int]:
    """With its share of Evidence.possible."""
    text = _plain(_with_standard_library(name))
    return text, _for_tier(FOOTPRINT, rules().sieve.possible(text))


def _for_tier(tier: int, bits: int) -> int:
    return bits << tier * len(rules().sieve.patterns)


def _with_standard_library(name: str) -> str:
    """KiCad's own libraries say what a part is. Any other is often named after the board, and misleads."""
    library, _, item = name.rpartition(":")
    return f"{item} | {library}" if library and rules().standard_libraries.search(library.lower()) else item


class Condition(NamedTuple):
    pattern: Pattern
    text: int
    wanted: bool
    bits: int  # of Evidence.possible; without any of them the text lacks the pattern


def holds(text: int, pattern: Pattern, *, wanted: bool = True) -> Condition:
    bits = sum({_for_tier(tier, pattern.bit) for tier in _MADE_OF[text]})
    return Condition(pattern, text, wanted, bits)


Trial = tuple[Sequence[Condition], T]  # and its outcome
_Search = tuple[Pattern, int, bool]  # a condition that the sieve leaves open


class Trials(Generic[T]):
    """Trials in their order. Which of them are worth running is settled once for rows with the same clues."""

    def __init__(self, trials: Iterable[Trial[T]]) -> None:
        self._trials = list(trials)
        self._bits = 0
        for conditions, _ in self._trials:
            for each in conditions:
                self._bits |= each.bits
        self._worth_running = lru_cache(REMEMBERED)(self._sifted)

    def _sifted(self, possible: int) -> list[tuple[list[_Search], T]]:
        left = []
        for conditions, outcome in self._trials:
            for each in conditions:
                if each.wanted and not each.bits & possible:
                    break
            else:
                left.append(([each[:3] for each in conditions if each.bits & possible], outcome))
        return left

    def passed(self, evidence: Evidence) -> Iterator[T]:
        texts = evidence.texts
        for searches, outcome in self._worth_running(evidence.possible & self._bits):
            for pattern, text, wanted in searches:
                if (pattern.search(texts[text]) is None) is wanted:
                    break
            else:
                yield outcome

    def first(self, evidence: Evidence, otherwise: T) -> T:
        return next(self.passed(evidence), otherwise)

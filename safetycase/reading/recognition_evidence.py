"""A row's texts as the rules of recognition see them, and the trials that are run on them."""

import re
from collections.abc import Iterable, Sequence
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
        footprint = footprint and _footprint(footprint)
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
        self.possible = rules().sieve.possible((identity, description, footprint))


def _plain(text: str) -> str:
    return latin(text[:LONGEST_TEXT].lower()).replace("_", " ")


def _with(plain: str, more: str) -> str:
    return f"{plain} | {_plain(more)}" if plain and more else plain or _plain(more)


def _without_purpose(description: str) -> str:
    lowered = description.lower()
    return _PURPOSE.sub("", description) if "for " in lowered or "для " in lowered else description


@lru_cache(maxsize=REMEMBERED)
def _footprint(name: str) -> str:
    return _plain(_with_standard_library(name))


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
    bits = sum({rules().sieve.shifted(pattern.bit, tier) for tier in _MADE_OF[text]})
    return Condition(pattern, text, wanted, bits)


Trial = tuple[Sequence[Condition], T]  # and its outcome


class Trials(Generic[T]):
    """Trials in their order. Which of them are worth running is settled once for rows with the same clues."""

    def __init__(self, trials: Iterable[Trial[T]]) -> None:
        self._trials = list(trials)
        self._bits = 0
        for conditions, _ in self._trials:
            for each in conditions:
                self._bits |= each.bits
        self._worth_running = lru_cache(REMEMBERED)(self._sifted)

    def _sifted(self, possible: int) -> list[Trial[T]]:
        left: list[Trial[T]] = []
        for conditions, outcome in self._trials:
            for each in conditions:
                if each.wanted and not each.bits & possible:
                    break
            else:
                left.append(([each for each in conditions if each.bits & possible], outcome))
        return left

    def passed(self, evidence: Evidence, *, first_only: bool = False) -> list[T]:
        outcomes, texts = [], evidence.texts
        for conditions, outcome in self._worth_running(evidence.possible & self._bits):
            for pattern, text, wanted, _ in conditions:
                if (pattern.search(texts[text]) is None) is wanted:
                    break
            else:
                outcomes.append(outcome)
                if first_only:
                    break
        return outcomes

    def first(self, evidence: Evidence, otherwise: T) -> T:
        outcomes = self.passed(evidence, first_only=True)
        return outcomes[0] if outcomes else otherwise

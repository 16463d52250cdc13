"""Recognises a part from its reference, value, footprint and description, by recognition.toml."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

from safetycase.model import markings
from safetycase.model.parts import Attribute, Basis, Kind
from safetycase.model.problems import Location
from safetycase.reading.ratings import rating_in

_LONGEST_TEXT = 400
_ALTERNATIVES = re.compile(r"\b(?:alternative|alt\.|replacement|substitute).*", re.IGNORECASE)


@dataclass(frozen=True)
class Wording:
    value: str
    description: str
    footprint: str
    part_number: str
    notes: str


@dataclass(frozen=True)
class Recognition:
    kind: Kind
    attributes: dict[str, Attribute]
    not_a_part: str | None


@dataclass(frozen=True)
class _Rule:
    """Holds where the reference's class or the family is among `scope`, and each pattern is found."""

    scope: frozenset[str]
    words: re.Pattern[str] | None
    package: re.Pattern[str] | None
    unless: re.Pattern[str] | None
    gives: dict[str, Any]

    def holds(self, scope: set[str], words: str, package: str) -> bool:
        return bool(
            (not self.scope or self.scope & scope)
            and (not self.words or self.words.search(words))
            and (not self.package or self.package.search(package))
            and not (self.unless and self.unless.search(words))
        )


@dataclass(frozen=True)
class _Rules:
    class_of_prefix: dict[str, str]
    kinds: tuple[_Rule, ...]
    features: tuple[_Rule, ...]
    pin_counts: tuple[re.Pattern[str], ...]
    ratings: dict[str, list[str]]


@cache
def _rules() -> _Rules:
    data = tomllib.loads(resources.files(__package__).joinpath("recognition.toml").read_text("utf-8"))

    def pattern(text: str | None) -> re.Pattern[str] | None:
        return re.compile(text.format_map(data["patterns"]), re.IGNORECASE) if text else None

    def rule(entry: dict[str, Any]) -> _Rule:
        patterns = [pattern(entry.pop(key, None)) for key in ("words", "package", "unless")]
        return _Rule(frozenset(entry.pop("for", "").split()), patterns[0], patterns[1], patterns[2], entry)

    return _Rules(
        {prefix: name for name, prefixes in data["classes"].items() for prefix in prefixes.split()},
        tuple(map(rule, data["kind"])),
        tuple(map(rule, data["feature"])),
        tuple(re.compile(text, re.IGNORECASE) for text in data["pin_counts"]),
        data["ratings"],
    )


def recognise(prefix: str, wording: Wording, location: Location, *, mixed: bool) -> Recognition:
    """`mixed` says that the row groups several prefixes, so its part number may be another part's."""
    rules = _rules()
    # The name of the library, before the colon, is often the board's and says nothing of the part.
    footprint = wording.footprint.rpartition(":")[2][:_LONGEST_TEXT]
    value = wording.value[:_LONGEST_TEXT]
    prose = f"{value} | {wording.description} | {_ALTERNATIVES.sub('', wording.notes)}"[: 2 * _LONGEST_TEXT]
    part_number = "" if mixed else wording.part_number[:_LONGEST_TEXT]
    words = f"{prose} | {part_number} | {footprint}".replace("_", " ")
    package = f"{footprint} | {prose}".replace("_", " ")
    part_class = {rules.class_of_prefix.get(prefix, "unknown")}
    rule = next((each for each in rules.kinds if each.holds(part_class, words, package)), None)
    gives = rule.gives if rule else {"doubt": "its family was not recognised"}
    kind = Kind(
        families=tuple(gives.get("families", ())),
        styles=tuple(gives.get("styles", ())),
        # Words such as "tantalum" are the BOM's own statement; a prefix or a package is an inference.
        basis=Basis.BOM if rule and rule.words and not rule.package else Basis.INFERRED,
        doubt=gives.get("doubt", ""),
        bounding_family=gives.get("bounding_family", ""),
    )
    inferred: dict[str, float | str] = {}
    for feature in rules.features:
        if feature.holds({*kind.families, *part_class}, words, package):
            inferred = feature.gives | inferred
    if pins := _pin_count(rules, package):
        inferred["pins"] = pins
    stated: dict[str, float | str] = {}
    for name, families in rules.ratings.items():
        if set(families) & set(kind.families) and (rating := rating_in(name, prose)) is not None:
            stated[name] = rating
    if marked := _marked_value(kind, value, wording.description[:_LONGEST_TEXT]):
        stated["value"] = marked
    attributes = {name: Attribute(each, location, Basis.INFERRED) for name, each in inferred.items()}
    attributes |= {name: Attribute(each, location, Basis.BOM) for name, each in stated.items()}
    return Recognition(kind, attributes, gives.get("not_a_part"))


def _pin_count(rules: _Rules, package: str) -> int | None:
    found = next(filter(None, (pattern.search(package) for pattern in rules.pin_counts)), None)
    return int(found[1]) if found else None


def _marked_value(kind: Kind, value: str, description: str) -> str:
    """The value cell, or the description where only that holds a capacitance or a frequency."""
    for family, read in (("capacitor", markings.capacitance), ("crystal", markings.frequency)):
        if family in kind.families and read(value) is None:
            return description if read(description, bare=False) else ""
    return value

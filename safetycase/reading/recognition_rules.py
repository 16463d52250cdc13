"""Loads recognition.toml, whose head explains the keys."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pkgutil import get_data
from typing import Any, NamedTuple

from safetycase.model.letters import latin
from safetycase.reading.patterns import Pattern, Sieve


class Rule(NamedTuple):
    scope: frozenset[str]
    words: Pattern | None
    value: Pattern | None
    package: Pattern | None
    unless: Pattern | None
    anywhere: bool
    gives: Mapping[str, Any]


class Rules(NamedTuple):
    classes: Mapping[str, frozenset[str]]  # by reference letters
    eskd_classes: Mapping[str, frozenset[str]]
    class_words: Mapping[str, Pattern]
    class_packages: Mapping[str, Pattern]
    standard_libraries: Pattern
    kinds: tuple[Rule, ...]
    features: tuple[Rule, ...]
    pin_counts: tuple[Pattern, ...]
    memory_size: Pattern
    ratings: Mapping[str, Mapping[str, list[str]]]
    sieve: Sieve  # of all these patterns


@cache
def rules() -> Rules:
    data = tomllib.loads((get_data(__name__, "recognition.toml") or b"").decode())
    sieve = Sieve()

    def filled(text: str) -> str:
        # A pattern may be wrapped over several lines, and may name one of [patterns] as <name>.
        joined = "".join(line.lstrip(" ") for line in text.lstrip().split("\n"))
        return re.sub(r"<([a-z_]{3,})>", lambda name: f"(?:{filled(data['patterns'][name[1]])})", joined)

    def pattern(text: str) -> Pattern:
        return sieve.pattern(latin(filled(text)))

    def rule(entry: dict[str, Any]) -> Rule:
        words, value, package, unless = (
            pattern(entry.pop(key)) if key in entry else None
            for key in ("words", "value", "package", "unless")
        )
        return Rule(
            frozenset(entry.pop("for").split()),
            words,
            value,
            package,
            unless,
            entry.pop("anywhere", False),
            entry,
        )

    def by_letters(table: Mapping[str, str]) -> dict[str, frozenset[str]]:
        found: dict[str, frozenset[str]] = {}
        for name, listed in table.items():
            for letters in listed.split():
                found[letters] = found.get(letters, frozenset()) | {name}
        return found

    classes = by_letters(data["classes"])
    return Rules(
        classes=classes,
        eskd_classes=classes | by_letters(data["eskd_classes"]),
        class_words={name: pattern(text) for name, text in data["class_words"].items()},
        class_packages={name: pattern(text) for name, text in data["class_packages"].items()},
        standard_libraries=pattern(data["standard_libraries"]),
        kinds=tuple(map(rule, data["kind"])),
        features=tuple(map(rule, data["feature"])),
        pin_counts=tuple(map(pattern, data["pin_counts"])),
        memory_size=pattern(data["memory_size"]),
        ratings=data["ratings"],
        sieve=sieve,
    )

"""Recognises a part from its reference and the words of its row, by the rules in recognition.toml."""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

from safetycase.model import markings, references
from safetycase.model.language import term
from safetycase.model.letters import unmixed
from safetycase.model.parts import Attribute, Basis, Kind, attribute_of
from safetycase.model.problems import Location
from safetycase.reading.patterns import Pattern, outline
from safetycase.reading.ratings import contact_form, contacts_in, rating_in
from safetycase.reading.recognition_evidence import (
    FOOTPRINT,
    IDENTITY,
    LONGEST_TEXT,
    PACKAGE,
    REMEMBERED,
    TIERS,
    VALUE,
    WHOLE,
    WITH_FOOTPRINT,
    Condition,
    Evidence,
    Trial,
    Trials,
    Wording,
    holds,
)
from safetycase.reading.recognition_rules import Rule, rules

Classes = frozenset[str]
Finding = tuple[str, float | str, Basis]  # an attribute's name and value

UNKNOWN, _IC = frozenset({"unknown"}), frozenset({"ic"})

_BOM, _INFERRED = Basis.BOM, Basis.INFERRED
# By tier. What the value or the description says is the BOM's statement. A footprint gives an inference.
_BASES = (_BOM, _BOM, _INFERRED)
_NUMBER = re.compile(r"\d+")
_ALTERNATIVES = re.compile(r"\b(?:alternative|alt\.|replacement|substitute|заміна|замена).*", re.IGNORECASE)
_VALUE_READERS: dict[str, Callable[[str], float | None]] = {
    "capacitor": markings.capacitance,
    "crystal": markings.frequency,
    "resistor": markings.resistance,
}


def letters_of(ref: str) -> str:
    return _letters_of(outline(ref))


@lru_cache(maxsize=1024)
def _letters_of(outlined: bytes) -> str:
    # In a channel's reference, R1_CH2, CH2_R1 or 2R1, the part's own is the word with known letters.
    shape = _NUMBER.sub("1", references.canonical(outlined.decode()))
    words = (re.fullmatch(r"1?([A-Z]+)\$?1[A-Z]?", word) for word in re.split(r"[-_.]", shape))
    known = dict.fromkeys(word[1] for word in words if word and word[1] in rules().classes)
    return " ".join(known) or references.prefix(shape)


def recognise(
    letters: str, wording: Wording, location: Location, *, mixed: bool, eskd: bool
) -> tuple[Kind, dict[str, Attribute], str | None]:
    """The kind, the attributes that the words give, and what it is if it is no part."""
    kind, not_a_part, findings = _recognised(letters, wording, mixed, eskd)
    attributes: dict[str, Attribute] = {}
    for name, value, basis in findings:
        if name not in attributes:
            attributes[name] = attribute_of((value, location, basis, False))
    kind = kind._replace(doubt=term(kind.doubt)) if kind.doubt else kind
    return kind, attributes, not_a_part and term(not_a_part)


_Verdict = tuple[Kind, str | None]  # and what it is if it is no part; still in English
_NO_RULE: _Verdict = Kind(), None


@lru_cache(maxsize=256)  # an export that does not group its parts repeats their words
def _recognised(
    letters: str, wording: Wording, mixed: bool, eskd: bool
) -> tuple[Kind, str | None, list[Finding]]:
    evidence = Evidence(wording, mixed)
    classes = _classes_of(letters, eskd)
    if " " in letters:  # as in LED1_K1, where the letters cannot say which is the channel
        classes = narrowed if len(narrowed := _by_words(classes).first(evidence, classes)) == 1 else UNKNOWN
    elif len(classes) > 1 and "unknown" not in classes:
        classes = _by_words(classes).first(evidence, classes)
    elif classes == _IC:  # some tools give every part from their shop the letter U
        classes = _by_footprint().first(evidence, classes)
    verdict = _kinds(classes).first(evidence, _NO_RULE)
    if verdict is _NO_RULE and "unknown" in classes:
        verdict = _kinds(_by_words(classes).first(evidence, classes)).first(evidence, _NO_RULE)
    kind, not_a_part = verdict
    sought = _sought(kind.families)
    return kind, not_a_part, sought.stated(wording) + sought.features(evidence)


@lru_cache(maxsize=REMEMBERED)
def _classes_of(letters: str, eskd: bool) -> Classes:
    table = rules().eskd_classes if eskd else rules().classes
    return frozenset().union(*(table.get(each, UNKNOWN) for each in letters.split(" ")))


@lru_cache(maxsize=256)
def _by_words(among: Classes) -> Trials[Classes]:
    return Trials(
        ([holds(tier, words)], frozenset({name}))
        for tier in TIERS
        for name, words in rules().class_words.items()
        if name in among or "unknown" in among
    )


@cache
def _by_footprint() -> Trials[Classes]:
    return Trials(
        ([holds(FOOTPRINT, each)], frozenset({name})) for name, each in rules().class_packages.items()
    )


def _conditions(rule: Rule, words_in: int = WHOLE, unless_in: int = WHOLE) -> list[Condition]:
    wanted = (words_in, rule.words), (VALUE, rule.value), (PACKAGE, rule.package)
    conditions = [holds(text, pattern) for text, pattern in wanted if pattern]
    return [*conditions, holds(unless_in, rule.unless, wanted=False)] if rule.unless else conditions


def _verdict(rule: Rule, basis: Basis = _INFERRED) -> _Verdict:
    gives = rule.gives
    families, styles = tuple(gives.get("families", ())), tuple(gives.get("styles", ()))
    kind = Kind(families, styles, basis, gives.get("doubt", ""), gives.get("bounding_family", ""))
    return kind, gives.get("not_a_part")


@lru_cache(maxsize=256)
def _kinds(classes: Classes) -> Trials[_Verdict]:
    """In the rounds that the head of recognition.toml describes."""
    own = [rule for rule in rules().kinds if rule.scope & classes]
    first = [(_conditions(rule), _verdict(rule)) for rule in own if rule.anywhere]
    worded = [
        (
            _conditions(rule, tier, WITH_FOOTPRINT[tier]),
            _verdict(rule, _INFERRED if rule.package else _BASES[tier]),
        )
        for tier in TIERS
        for rule in own
        if rule.words and not rule.anywhere
    ]
    last = [(_conditions(rule), _verdict(rule)) for rule in own if not rule.words and not rule.anywhere]
    return Trials([*first, *worded, *last])


def _feature_trials(rule: Rule) -> Iterator[Trial[list[Finding]]]:
    for tier in TIERS if rule.words else (FOOTPRINT,):
        basis = _BASES[tier] if "channels" in rule.gives else _INFERRED
        yield _conditions(rule, tier), [(name, value, basis) for name, value in rule.gives.items()]


@cache
def _pin_counts() -> Trials[Pattern | None]:
    return Trials(([holds(PACKAGE, pattern)], pattern) for pattern in rules().pin_counts)


class _Sought:
    """The attributes that the words may give a part of these families. Of two findings the first stands.

    Where no family is known, a rule may yet give one, so the words of every family are read.
    """

    def __init__(self, families: tuple[str, ...]) -> None:
        self._ratings = [
            (name, pick == "highest")
            for pick, table in rules().ratings.items()
            for name, readers in table.items()
            if set(readers) & set(families) or (not families and name != "rated_voltage")
        ]
        self._read_value = next(filter(None, map(_VALUE_READERS.get, families)), None)
        self._features = Trials(
            trial
            for rule in rules().features
            if rule.scope.intersection(families) or (rule.words and not families)
            for trial in _feature_trials(rule)
        )
        self._has_contacts = not families or "relay" in families or "switch" in families
        self._has_bits = "memory" in families
        self._has_pins = "resistor" not in families and "capacitor" not in families

    def stated(self, wording: Wording) -> list[Finding]:
        value, _, library, description, _, _, notes = wording
        value = value and unmixed(value[:LONGEST_TEXT])
        description = description and unmixed(description[:LONGEST_TEXT])
        library = library and unmixed(library[:LONGEST_TEXT])
        notes = notes and _ALTERNATIVES.sub("", notes)[:LONGEST_TEXT]
        prose = f"{value} | {description} | {library} | {notes}".replace("_", " ")
        found: list[Finding] = []
        for name, highest in self._ratings:
            if rating := rating_in(name, prose, highest=highest):
                found.append((name, rating, _BOM))
        # The value cell, or else the text in which the value is packed.
        if (description or library) and (read := self._read_value) and not read(value):
            value = next(filter(read, (description, library)), value)
        if value:
            found.append(("value", value, _BOM))
        return found

    def features(self, evidence: Evidence) -> list[Finding]:
        found: list[Finding] = []
        for findings in self._features.passed(evidence):
            found += findings
        if self._has_contacts:
            contacts, basis = max((contacts_in(evidence.texts[tier]), _BASES[tier]) for tier in TIERS)
            if contacts[0]:
                found.append(("contact_form", contact_form(*contacts), basis))
        if self._has_bits and (size := rules().memory_size.search(evidence.texts[IDENTITY])):
            found.append(("bits", int(size[1] or size[2]) * (2**20 if size[1] else 2**10), _INFERRED))
        pattern = self._has_pins and _pin_counts().first(evidence, None)
        if pattern and (pins := pattern.search(evidence.texts[PACKAGE])):
            found.append(("pins", int(pins[1]), _INFERRED))
        return found


_sought = cache(_Sought)

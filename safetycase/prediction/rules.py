"""Applies `parts` rules to BOM lines.

A rule that names references or a part number wins over the BOM. A broader one fills only what the BOM
does not state. Among equals, the later wins.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from safetycase.model.parts import Attribute, Basis, BomLine, PartRule
from safetycase.model.problems import InputError, Location, Problem, suggest
from safetycase.model.references import canonical
from safetycase.prediction.mil217f import FAMILIES, SYNONYMS
from safetycase.prediction.worksheet import look_up, normalised


def family_named(word: str) -> str:
    return SYNONYMS.get(normalised(word), normalised(word))


def unknown_family(word: str, location: Location) -> Problem:
    return Problem(location, f"the family '{word}' is not known", suggest(word, FAMILIES))


def rule_problems(rule: PartRule) -> Iterator[Problem]:
    """Unknown words in a rule, whether or not a part meets it. With a rate, `family` is only a label."""
    if rule.match.family and family_named(rule.match.family) not in FAMILIES:
        yield unknown_family(rule.match.family, rule.match.location_of("family"))
    if rule.family and rule.rate is None and family_named(rule.family) not in FAMILIES:
        yield unknown_family(rule.family, rule.location_of("family"))
    family = family_named(rule.family or rule.match.family or "")
    if rule.style and family in FAMILIES:
        try:
            look_up("style", rule.stated(rule.basis)["style"], FAMILIES[family].styles, family)
        except InputError as error:
            yield from error.problems


@dataclass(frozen=True)
class _Rule:
    number: int
    rule: PartRule
    refs: frozenset[str]
    family: str
    attributes: Mapping[str, Attribute]

    def fits(self, unit: str, line: BomLine) -> bool:
        match = self.rule.match
        texts = (
            (match.part_number, line.part_number or line.value),
            (match.value, line.value),
            (match.footprint, line.footprint),
        )
        return match.unit in (None, unit) and all(
            wanted is None or wanted.casefold() == found.casefold() for wanted, found in texts
        )


@dataclass(frozen=True)
class Part:
    """References of one line that the same rules meet, with their attributes under each possible family."""

    line: BomLine
    refs: tuple[str, ...]
    quantity: int
    readings: Mapping[str | None, Mapping[str, Attribute]]


class RuleBook:
    """The project's rules, and the record of which of them met a part."""

    def __init__(self, rules: Iterable[PartRule] = ()) -> None:
        self._rules = [
            _Rule(
                number,
                rule,
                frozenset(map(canonical, rule.match.refs or ())),
                family_named(rule.match.family or ""),
                rule.stated(rule.basis),
            )
            for number, rule in enumerate(rules)
        ]
        self._met: dict[int, set[str]] = {}

    def parts(self, unit: str, line: BomLine) -> Iterator[Part]:
        fitting = [rule for rule in self._rules if rule.fits(unit, line)]
        groups: dict[tuple[int, ...], list[str]] = {}
        for ref in line.refs:
            name = canonical(ref)
            groups.setdefault(tuple(rule.number for rule in fitting if name in rule.refs), []).append(ref)
        unnamed = line.quantity - len(line.refs)
        if unnamed:
            groups.setdefault((), [])
        for naming, refs in groups.items():
            rules = [rule for rule in fitting if not rule.refs or rule.number in naming]
            quantity = len(refs) + (0 if naming else unnamed)
            yield Part(line, tuple(refs), quantity, self._readings(line, rules, refs))

    def _readings(
        self, line: BomLine, rules: Sequence[_Rule], refs: Sequence[str]
    ) -> dict[str | None, Mapping[str, Attribute]]:
        # A rule that sets the family is matched on the family that the BOM gives.
        own = _families(line, line.attributes)
        setters = [rule for rule in rules if rule.rule.family and (not rule.family or rule.family in own)]
        readings: dict[str | None, Mapping[str, Attribute]] = {}
        for family in _families(line, _merged(line, setters)) or (None,):
            met = [
                rule
                for rule in rules
                if rule in setters or (not rule.rule.family and rule.family in ("", family))
            ]
            for rule in met:
                self._met.setdefault(rule.number, set()).update(map(canonical, refs))
            readings[family] = _merged(line, met, family)
        return readings

    def unused(self) -> Iterator[Problem]:
        for each in self._rules:
            met = self._met.get(each.number)
            if met is None:
                yield Problem(
                    each.rule.location, "the rule applies to no part", "correct its match, or remove it"
                )
            elif missed := [ref for ref in each.rule.match.refs or () if canonical(ref) not in met]:
                what = f"the rule does not apply to {', '.join(missed)}"
                yield Problem(each.rule.location, what, "correct its refs")


def _families(line: BomLine, attributes: Mapping[str, Attribute]) -> tuple[str, ...]:
    stated = attributes.get("family")
    if stated and (stated.basis >= line.kind.basis or not line.kind.families):
        return (family_named(str(stated.value)),)
    return line.kind.families


def _merged(line: BomLine, rules: Sequence[_Rule], family: str | None = None) -> dict[str, Attribute]:
    merged = dict(line.attributes)
    if line.value and not line.kind.families:
        merged.setdefault("value", Attribute(line.value, line.location, Basis.BOM))
    for rule in rules:
        overruled = rule.rule.family and family_named(rule.rule.family) != family
        for name, attribute in rule.attributes.items():
            if name == "style" and overruled:
                continue  # it is a style of another family
            if name not in merged or attribute.basis >= merged[name].basis:
                merged[name] = attribute
    return merged

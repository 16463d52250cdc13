"""Applies `parts` rules and library entries to BOM lines.

A rule that names references or a part number wins over the BOM. A broader one fills only what the BOM
does not state. Among equals, the later wins, and a project's rules come after its libraries.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from safetycase.model.frozen import frozen_unique
from safetycase.model.language import tr
from safetycase.model.letters import normalised
from safetycase.model.markings import comparable
from safetycase.model.parts import Attribute, BomLine, PartRule
from safetycase.model.problems import InputError, Location, Problem, suggest
from safetycase.model.references import canonical, compact
from safetycase.prediction.mil217f import FAMILIES, SYNONYMS
from safetycase.prediction.names import keys
from safetycase.prediction.worksheet import Input, look_up

# Each of these is a way to a part's rate that sets the others aside.
_OWN_RATES = ("rate", "lambda0")
# A rating matters only once a load is stated, and a source is for the reader.
_NEVER_IDLE = ("source", "rated_", "value")
_TEXTS = ("part_number", "value", "footprint")

_Key = tuple[str, str | None, str]  # a key of `match`, the unit, and the comparable text


@lru_cache(maxsize=1024)
def family_named(word: str) -> str:
    name = normalised(word).replace(" ", "_")
    name = name[:-1] if name.endswith("s") and name[:-1] in FAMILIES else name
    return SYNONYMS.get(name, name)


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


@frozen_unique
class _Rule:
    number: int
    rule: PartRule
    refs: frozenset[str]
    family: str
    attributes: Mapping[str, Attribute]

    @property
    def keys(self) -> list[_Key]:
        """What a line must have, of these, for the rule to be worth a look."""
        match = self.rule.match
        if self.refs:
            return [("refs", match.unit, ref) for ref in self.refs]
        named = [(key, text) for key in _TEXTS if (text := getattr(match, key)) is not None]
        return [(named[0][0], match.unit, comparable(named[0][1])) if named else ("", match.unit, "")]

    def fits(self, texts: Mapping[str, str]) -> bool:
        wanted = ((key, getattr(self.rule.match, key)) for key in _TEXTS)
        return all(text is None or comparable(text) == texts[key] for key, text in wanted)


@dataclass(slots=True)
class Part:
    """References of one line that the same rules meet, with their attributes under each possible family."""

    line: BomLine
    refs: tuple[str, ...]
    quantity: int
    readings: Mapping[str | None, Mapping[str, Attribute]]


class RuleBook:
    """The rules, and the record of what each of them has done."""

    def __init__(self, rules: Sequence[PartRule] = (), library: Sequence[PartRule] = ()) -> None:
        self._index: dict[_Key, list[_Rule]] = {}
        self._own: list[_Rule] = []
        for number, rule in enumerate([*library, *rules]):
            match = rule.match
            refs = frozenset(map(canonical, match.refs or ()))
            each = _Rule(number, rule, refs, family_named(match.family or ""), rule.stated(rule.basis))
            for key in each.keys:
                self._index.setdefault(key, []).append(each)
            if number >= len(library):
                self._own.append(each)
        self._met: dict[_Rule, set[str]] = {}
        self._used: set[tuple[str, Location | None]] = set()

    def _meeting(self, texts: Mapping[str, str], keys: Iterable[_Key]) -> list[_Rule]:
        return [rule for key in keys for rule in self._index.get(key, ()) if rule.fits(texts)]

    def parts(self, line: BomLine, unit: str | None, within: Sequence[str]) -> Iterable[Part]:
        if self._index:
            return self._ruled_parts(line, unit, within)
        readings = dict.fromkeys(_families(line, line.attributes) or (None,), line.attributes)
        return [Part(line, line.refs, line.quantity, readings)] if line.quantity else []

    def _ruled_parts(self, line: BomLine, unit: str | None, within: Sequence[str]) -> Iterator[Part]:
        found = line.part_number or line.value, line.value, line.footprint
        texts = dict(zip(_TEXTS, map(comparable, found), strict=True))
        # A rule for a unit reaches the units inside it, unless it names that unit's own references.
        own, around = {None, unit}, {None, unit, *within}
        broad = self._meeting(
            texts, ((key, each, text) for key, text in (*texts.items(), ("", "")) for each in around)
        )
        groups: dict[frozenset[_Rule], list[str]] = {}
        for ref in line.refs:
            named = self._meeting(texts, (("refs", each, canonical(ref)) for each in own))
            groups.setdefault(frozenset(named), []).append(ref)
        # Parts beyond the references go with them where all are treated alike, unless that takes them out.
        unnamed = line.quantity - len(line.refs)
        alike = next(iter(groups)) if len(groups) == 1 else frozenset()
        host = frozenset() if any(rule.rule.fitted is False for rule in alike) else alike
        if unnamed:
            groups.setdefault(host, [])
        for naming, refs in groups.items():
            rules = sorted([*broad, *naming], key=lambda rule: rule.number)
            quantity = len(refs) + (unnamed if naming == host else 0)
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
                self._met.setdefault(rule, set()).update(map(canonical, refs))
            readings[family] = _merged(line, met, family)
        return readings

    def note_use(self, each_parts_inputs: Iterable[Mapping[str, Input]]) -> None:
        for inputs in each_parts_inputs if self._own else ():
            self._used.update((name, each.location) for name, each in inputs.items())

    def unused(self) -> Iterator[Problem]:
        """A library serves many projects, so only the project's own rules are expected to take effect."""
        for each in self._own:
            met, location = self._met.get(each), each.rule.location
            if met is None:
                yield Problem(
                    location, tr("the rule applies to no part"), tr("correct its match, or remove it")
                )
                continue
            if missed := [ref for ref in each.rule.match.refs or () if canonical(ref) not in met]:
                yield Problem(
                    location,
                    tr("the rule does not apply to {refs}", refs=compact(missed)),
                    tr("correct its refs"),
                )
            idle = [
                name
                for name, attribute in each.attributes.items()
                if (name, attribute.location) not in self._used and not name.startswith(_NEVER_IDLE)
            ]
            if idle:
                yield Problem(
                    location,
                    tr(
                        "no rate rests on the rule's {keys}: the model has no use for it, the part "
                        "is left out, or the BOM or another rule wins",
                        keys=keys(idle),
                    ),
                    tr("name the parts by refs, or remove it"),
                )


def _families(line: BomLine, attributes: Mapping[str, Attribute]) -> tuple[str, ...]:
    stated = attributes.get("family")
    if stated and (stated.basis >= line.kind.basis or not line.kind.families):
        family = family_named(str(stated.value))
        if family in FAMILIES or not stated.tentative:  # or else it is a supplier's product family
            return (family,)
    return line.kind.families


def _merged(line: BomLine, rules: Iterable[_Rule], family: str | None = None) -> dict[str, Attribute]:
    merged = dict(line.attributes)
    for rule in rules:
        offered = dict(rule.attributes)
        if rule.rule.family and family_named(rule.rule.family) != family:
            offered.pop("style", None)  # a style goes with its family
        outranking = {name for name, each in merged.items() if each.basis > rule.rule.basis}
        if not offered.keys().isdisjoint(_OWN_RATES):
            # A rate and its source win or lose as one, against any other way to the rate.
            loser = merged if outranking.isdisjoint(_OWN_RATES) else offered
            for name in (*_OWN_RATES, "source"):
                loser.pop(name, None)
            outranking.discard("source")
        merged |= {name: each for name, each in offered.items() if name not in outranking}
    return merged

"""A unit's dangerous rate and whole rate, down to its parts, and the ageing entries that reach it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from safetycase.assessment.explanation.derivation import HOURS, PER_HOUR, Derivation, declared, figure, summed
from safetycase.assessment.explanation.parts import exclusion_step, modes_step, part_step
from safetycase.assessment.results import Results
from safetycase.life.entries import EntryResult
from safetycase.model.aging import Law
from safetycase.model.project import Project
from safetycase.model.references import canonical
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.rules import family_named
from safetycase.prediction.unit_rate import UnitRate

_OF_A_LAW = {
    "wear_out": "its hazard is added to the constant rate",
    "life": "its hazard stands for the whole rate, and never below the constant one",
    "compare": "it is only shown, and changes no figure",
}


class Units:
    """A unit goes by its name among the results, which for a copy under other conditions is rack/cpu."""

    def __init__(self, project: Project, results: Results) -> None:
        self._project, self._results = project, results
        self._steps: dict[str, Derivation] = {}
        self._reached: dict[str, frozenset[str]] = {}

    def unit(self, name: str, count: int = 1) -> Derivation:
        if name not in self._steps:
            self._steps[name] = self._dangerous(name, self._results.units[name])
        return replace(self._steps[name], count=count)

    def with_aging(self, name: str) -> Derivation:
        step = self.unit(name)
        return replace(step, children=(*step.children, *self.aging([name])))

    def part(self, name: str, index: int, ref: str) -> Derivation:
        """One part by itself, with its failure modes and its ageing."""
        unit = self._results.units[name]
        part = unit.parts[index]
        step = part_step(part, unit, ("units", name, "parts", index))
        modes = [
            replace(modes_step(row, part), name=ref, count=1) for row in unit.failure_modes if ref in row.refs
        ]
        aging = [
            self._entry(number)
            for number, entry in enumerate(self._results.aging)
            if self._ages(number, entry, self._declared_name(name), part, ref)
        ]
        return replace(
            step,
            name=f"{name}.{ref}",
            count=1,
            children=(
                *step.children,
                *self._conditions(name, unit, part),
                *(modes if unit.dangerous_share is None else [self._share(name, unit)]),
                *aging,
            ),
        )

    def aging(self, names: Iterable[str]) -> tuple[Derivation, ...]:
        reached = frozenset[str]().union(*map(self._inside, names))
        return tuple(
            self._entry(number) for number, each in enumerate(self._results.aging) if each.unit in reached
        )

    def _declared_name(self, name: str) -> str:
        while name not in self._project.units:
            name = name.partition("/")[2]
        return name

    def _inside(self, name: str) -> frozenset[str]:
        """The declared names of a unit and of all that it contains."""
        if name not in self._reached:
            inner = (self._inside(each.unit) for each in self._results.units[name].contains)
            self._reached[name] = frozenset([self._declared_name(name)]).union(*inner)
        return self._reached[name]

    def _dangerous(self, name: str, unit: UnitRate) -> Derivation:
        step = Derivation(
            "unit",
            name,
            unit.dangerous_rate,
            PER_HOUR,
            title=", ".join(filter(None, (unit.title, "dangerous rate"))),
            formula="Σ n · λD",
            location=unit.location,
            complete=unit.complete,
            result=("units", name, "dangerous_rate"),
            notes=tuple(f"assumed: {each}" for each in unit.assumed),
        )
        inner = [self.unit(each.unit, each.count) for each in unit.contains]
        return summed(
            step,
            [*self._own_dangerous(name, unit), *inner],
            *self._conditions(name, unit),
            self._whole(name, unit),
        )

    def _own_dangerous(self, name: str, unit: UnitRate) -> Iterator[Derivation]:
        if unit.dangerous_share is None:
            parts = {ref: part for part in unit.parts for ref in part.refs or [part.value]}
            for row in unit.failure_modes:
                yield modes_step(row, parts.get(row.refs[0] if row.refs else row.value))
        elif unit.parts or unit.stated_rate is not None:
            own = unit.parts_rate if unit.stated_rate is None else unit.stated_rate
            yield Derivation(
                "dangerous",
                "part of its own rate",
                unit.dangerous_share * own,
                PER_HOUR,
                formula="dangerous_share · λ",
                numbers=f"{figure(unit.dangerous_share)} · {figure(own)}",
                complete=all(part.rate is not None for part in unit.parts),
                children=(self._share(name, unit),),
            )

    def _share(self, name: str, unit: UnitRate) -> Derivation:
        record = self._project.units[self._declared_name(name)]
        share = declared(record, "dangerous_share", unit.dangerous_share)
        return replace(
            share, clause=None if share.assumed else unit.source, result=("units", name, "dangerous_share")
        )

    def _whole(self, name: str, unit: UnitRate) -> Derivation:
        terms = [part_step(each, unit, ("units", name, "parts", n)) for n, each in enumerate(unit.parts)]
        if unit.stated_rate is not None:
            stated = declared(
                self._project.units[self._declared_name(name)], "rate", unit.stated_rate, PER_HOUR
            )
            terms.append(replace(stated, clause=unit.source, result=("units", name, "stated_rate")))
        # Each unit inside ends with its own whole rate.
        terms += [replace(self.unit(each.unit).children[-1], count=each.count) for each in unit.contains]
        step = Derivation(
            "rate",
            f"of {name}",
            unit.rate,
            PER_HOUR,
            title="all failures",
            formula="Σ n · λ",
            location=unit.location,
            complete=unit.complete,
            result=("units", name, "rate"),
        )
        return summed(step, terms, *map(exclusion_step, unit.excluded))

    def _conditions(self, name: str, unit: UnitRate, part: PartRate | None = None) -> Iterator[Derivation]:
        """Each from the nearest that states it: the unit, those that hold this copy, or the project."""
        if not unit.parts or (part and not part.formula):
            return
        hosts = [name[:end] for end in range(len(name), 0, -1) if name[end : end + 1] in ("", "/")]
        units = [
            self._project.units[self._declared_name(each)] for each in hosts if each in self._results.units
        ]
        records = [*(each.conditions for each in units if each.conditions), self._project.conditions]
        profile = "; ".join(
            f"{each.share * 100:.4g} % in {each.environment} at {each.ambient:g} °C"
            for each in unit.mission_profile
        )
        for key, value, symbol in (
            ("environment", unit.environment, ""),
            ("ambient", unit.ambient, "°C"),
            ("mission_profile", profile or None, ""),
        ):
            if value is not None and not (part and key in part.inputs):
                record = next((each for each in records if each.node(key)), records[-1])
                yield replace(declared(record, key, value, symbol), title="of the unit" if part else None)

    def _ages(self, number: int, entry: EntryResult, unit: str, part: PartRate, ref: str) -> bool:
        if unit not in self._inside(entry.unit):
            return False
        if entry.fitted:
            return True
        stated = self._project.aging[number]
        named = not stated.refs or (entry.unit == unit and canonical(ref) in map(canonical, stated.refs))
        return named and (not stated.family or family_named(stated.family) == part.family)

    def _entry(self, number: int) -> Derivation:
        entry = self._results.aging[number]
        stated = None if entry.fitted else self._project.aging[number]
        law = (stated.wear_out or stated.life or stated.compare) if stated else None
        inputs = [
            replace(_parameter(law, key, value), result=("aging", number, "parameters", key))
            for key, value in entry.parameters.items()
        ]
        if law:
            inputs += [
                Derivation("input", key, str(law.node(key)), location=law.location_of(key))
                for key in type(law).declared_keys
                if law.node(key) and key not in ("law", *entry.parameters)
            ]
        for key, value, unit in (("margin", entry.margin, ""), ("replace_every", entry.replace_every, HOURS)):
            if value is not None and (key, value) != ("margin", 1):
                place = stated.location_of(key) if stated else entry.location
                inputs.append(
                    Derivation("input", key, value, unit, location=place, result=("aging", number, key))
                )
        fitted = ", fitted to the service records" if entry.fitted else ""
        return Derivation(
            "entry",
            entry.subject,
            title=f"{entry.law} law{fitted}: {_OF_A_LAW[entry.kind]}" if entry.kind else None,
            clause=entry.source,
            location=entry.location,
            notes=tuple(f"assumed: {each}" for each in entry.assumed),
            children=tuple(inputs),
        )


def _parameter(law: Law | None, key: str, value: float) -> Derivation:
    unit = "" if key in ("shape", "sigma") else HOURS
    if law and (law.node(key) or key == "shape"):  # only a datasheet's law may leave out its shape
        return declared(law, key, value, unit)
    return Derivation("input", key, value, unit, title="derived from the law's inputs" if law else "fitted")

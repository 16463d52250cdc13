"""Finds what a name stands for: a hazard, a function, a block, a unit or a part."""

from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import partial

from safetycase.assessment.explanation.blocks import Blocks
from safetycase.assessment.explanation.derivation import Derivation
from safetycase.assessment.explanation.functions import Functions
from safetycase.assessment.explanation.parts import exclusion_step
from safetycase.assessment.explanation.units import Units
from safetycase.assessment.results import Results
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError, first_few
from safetycase.model.project import Project
from safetycase.model.references import canonical

_NEAREST = 5
_SEPARATORS = ".:/"


@frozen
class _Subject:
    name: str
    within: str  # its kind, or a part's unit
    is_part: bool
    derive: Callable[[], Derivation]

    @property
    def in_full(self) -> str:
        return f"{self.within}{'.' if self.is_part else ':'}{self.name}"

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.name, *(f"{self.within}{each}{self.name}" for each in _SEPARATORS))


def explain(project: Project, results: Results, name: str) -> Derivation:
    """The results must be in English. Raises a RefusalError for a name that is unknown or ambiguous."""
    subjects, name = list(_subjects(project, results)), name.strip()
    found = (
        [each for each in subjects if name == each.in_full]
        # A name that the project declares goes before a reference: H1 may be a hazard and a mounting hole.
        or [each for each in subjects if name == each.name and not each.is_part]
        or [each for each in subjects if name in each.spellings]
        or [each for each in subjects if _loosely(name) in map(_loosely, each.spellings)]
    )
    if not found:
        raise RefusalError(f"'{name}' is no hazard, function, block, unit or part", _nearest(name, subjects))
    if len(names := dict.fromkeys(each.in_full for each in found)) > 1:
        raise RefusalError(f"'{name}' stands for several things", f"name one of: {first_few(list(names))}")
    steps = tuple(each.derive() for each in found)
    if len(steps) == 1:
        return steps[0]
    complete = all(each.complete for each in steps)
    return Derivation(
        "lines", found[0].in_full, title="it is listed more than once", complete=complete, children=steps
    )


def _loosely(name: str) -> str:
    return canonical(name).casefold()


def _subjects(project: Project, results: Results) -> Iterator[_Subject]:
    units = Units(project, results)
    blocks = Blocks(project, results, units)
    functions = Functions(project, results, blocks, units)
    for name in results.hazards:
        yield _Subject(name, "hazard", False, partial(functions.hazard, name))
    for name in results.functions:
        yield _Subject(name, "function", False, partial(functions.function, name))
    for name, block in results.blocks.items():
        yield _Subject(name, "block", False, partial(blocks.block, name, block.worst_year))
    for name, unit in results.units.items():
        yield _Subject(name, "unit", False, partial(units.with_aging, name))
        for index, part in enumerate(unit.parts):
            for ref in dict.fromkeys(part.refs):
                yield _Subject(ref, name, True, partial(units.part, name, index, ref))
        for line in unit.excluded:
            yield from (_Subject(ref, name, True, partial(exclusion_step, line)) for ref in line.refs)


def _nearest(name: str, subjects: list[_Subject]) -> str:
    known: dict[str, list[str]] = {}
    for each in subjects:
        for spelling in (each.name, each.in_full):
            known.setdefault(_loosely(spelling), []).append(each.in_full)
    close = get_close_matches(_loosely(name), known, _NEAREST, cutoff=0.5)
    if names := list(dict.fromkeys(each for word in close for each in known[word])):
        return f"the nearest names are: {', '.join(names[:_NEAREST])}"
    return f"name a part like UNIT.C12, or one of: {first_few([e.name for e in subjects if not e.is_part])}"

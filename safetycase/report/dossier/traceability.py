"""From each hazard through its functions and their blocks to the checks and the evidence."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from safetycase.assessment.results import Results
from safetycase.compliance.checks import WORST_FIRST, Check, Status
from safetycase.model.frozen import frozen
from safetycase.model.project import Project

# What a rule's subject may be, by the start of its id. A unit and a block may have the same name.
_SUBJECTS = {
    "hazard": ("hazard.", "sil.", "method.decisive", "tree."),
    "block": ("block.", "fault.", "iec61508.", "method.validity", "method.below_markov", "unused.block"),
    "function": ("target.", "service.", "tree.", "sil.", "method.decisive", "fault.single", "iec61508."),
    "unit": ("part.", "rate.", "fmeda.", "unit.", "aging.", "field.", "table.", "unused.unit"),
    "diagnostic": ("diagnostic.",),
}

Subject = tuple[str, str]  # its kind and name


@frozen
class Trace:
    hazard: str | None
    function: str | None
    block: str | None
    checks: Sequence[Check]
    repeated: bool = False  # an earlier row has these checks

    @property
    def by_status(self) -> dict[Status, list[str]]:
        """The checks' ids, the worst first. One that is not the row's own names its subject."""
        own = self.block or self.function or self.hazard
        ids: dict[Status, dict[str, None]] = {status: {} for status in WORST_FIRST}
        for each in self.checks:
            name = each.subject.partition(": ")[0]
            ids[each.status][each.id if name == own else f"{each.id} ({name})"] = None
        return {status: list(each) for status, each in ids.items() if each}

    @property
    def evidence(self) -> list[str]:
        return list(dict.fromkeys(name for check in self.checks for name in check.evidence))


def subject_of(check: Check, project: Project) -> Subject | None:
    named: dict[str, Mapping[str, object]] = {
        "hazard": project.hazards,
        "block": project.blocks,
        "function": project.functions,
        "unit": project.units,
        "diagnostic": project.diagnostics,
    }
    for name in (check.subject, check.subject.partition(": ")[0]):
        for kind, starts in _SUBJECTS.items():
            if check.id.startswith(starts) and name in named[kind]:
                return kind, name
    return None


def matrix(project: Project, results: Results) -> list[Trace]:
    checks: dict[Subject | None, list[Check]] = defaultdict(list)
    for check in results.checks:
        checks[subject_of(check, project)].append(check)
    seen: set[Subject] = set()

    def trace(hazard: str | None, function: str | None, block: str | None, *subjects: Subject) -> Trace:
        repeated = subjects[0] in seen
        seen.add(subjects[0])
        # Of the units and diagnostics, only what an assessor must follow up.
        below = [
            each for key in subjects[1:] for each in checks[key] if each.status != "pass" or each.evidence
        ]
        return Trace(hazard, function, block, [*checks[subjects[0]], *below], repeated)

    def of_function(hazard: str | None, name: str) -> Iterator[Trace]:
        function = project.functions[name]
        yield trace(hazard, name, None, ("function", name), *_units(function.unit_names, project))
        for key in function.block_counts:
            block = project.blocks[key]
            diagnostics = (("diagnostic", each) for each in block.diagnostics)
            yield trace(hazard, name, key, ("block", key), *diagnostics, *_units(block.unit_names, project))

    rows = []
    for name, hazard in results.hazards.items():
        rows.append(trace(name, None, None, ("hazard", name)))
        rows += [row for each in hazard.functions for row in of_function(name, each)]
    loose = [name for name, each in results.functions.items() if not each.hazards]
    return rows + [row for each in loose for row in of_function(None, each)]


def _units(names: Sequence[str], project: Project) -> list[Subject]:
    reached = list(dict.fromkeys(names))
    for name in reached:
        reached += [each for each in project.units[name].contains if each not in reached]
    return [("unit", name) for name in reached]

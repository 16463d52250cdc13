"""Rules on the case itself: its application conditions, and the sections that only its author can write."""

from collections.abc import Iterator

from safetycase.compliance.checks import OWN_RULE, Check
from safetycase.model.case import Condition
from safetycase.model.dossier import EN_50129, NARRATIVE, REQUIRED_SECTIONS
from safetycase.model.language import tr
from safetycase.model.project import Project

CONDITIONS_CLAUSE = "EN 50129:2018, 5.3.13"


def condition_checks(name: str, condition: Condition) -> Iterator[Check]:
    place = condition.location
    if missing := [f"'{key}'" for key in ("receiver", "hazards") if not getattr(condition, key)]:
        message = tr("an application condition needs a receiver and at least one hazard")
        remedy = tr("add {keys}", keys=", ".join(missing))
        yield Check("condition.addressed", name, "open", CONDITIONS_CLAUSE, message, remedy, place)
    else:
        message = tr("it has its receiver and its hazards")
        yield Check("condition.addressed", name, "pass", CONDITIONS_CLAUSE, message, location=place)
    if condition.passed_on:
        message = tr("it is inherited from a related case, and passed on")
        yield Check("condition.inherited", name, "pass", CONDITIONS_CLAUSE, message, location=place)
    elif condition.inherited_from:
        message = tr("it is inherited from a related case, and is to be closed here")
        remedy = tr("name the evidence that closes it, or add 'passed_on: true'")
        yield Check("condition.inherited", name, "open", CONDITIONS_CLAUSE, message, remedy, place)


def section_checks(project: Project) -> Iterator[Check]:
    """A project that names no layout and has no prose is a calculation, and owes no sections."""
    dossier, written = project.dossier, project.dossier_files.narrative
    if not written and "layout" not in dossier.stated_keys:
        return
    clause = "EN 50129:2018, 7" if dossier.layout == EN_50129 else OWN_RULE
    for section in REQUIRED_SECTIONS[dossier.layout]:
        if section not in written:
            message = tr("the project holds no text for this section")
            file = f"{NARRATIVE}/{section}.md"
            remedy = tr("write {file}, or name the document that holds it as evidence", file=file)
            yield Check("case.section", section, "open", clause, message, remedy, dossier.location)

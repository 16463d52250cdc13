"""A project folder becomes a project."""

import posixpath
from pathlib import Path

from safetycase.model.blocks import Block, Diagnostic, Repair
from safetycase.model.document import Entries, Items, Node, Scalar, location_of
from safetycase.model.fields import Text
from safetycase.model.parts import Bom, PartRule
from safetycase.model.problems import InputError, Problem, RefusalError
from safetycase.model.project import Aging, Conditions, Function, Identity, Project, Standards, Unit
from safetycase.model.quantities import YEAR
from safetycase.model.record import Scope
from safetycase.reading.bom import parse_bom
from safetycase.reading.files import read_text
from safetycase.reading.sections import Sections, inside, read_sections
from safetycase.reading.validation import R, validate

_NAMING_SECTIONS = ("units", "diagnostics", "repairs", "blocks")


def read_project(folder: Path, root: Path | None = None) -> tuple[Project, list[Problem]]:
    """The project and its problems.

    With any problem, the project lacks the entries at fault. It is then fit only for finding the
    problems that later stages see, so that one run reports them all.
    """
    problems: list[Problem] = []
    sections = read_sections(folder, root or folder, problems)
    nodes = sections.nodes
    scope = Scope(_language(nodes.get("project")), _names(sections), problems)
    project = Project(
        identity=_single(Identity, "project", nodes, scope) or Identity.model_construct(title=Text("", "")),
        conditions=_single(Conditions, "conditions", nodes, scope)
        or Conditions.model_construct(service_life=YEAR),
        units=_named(Unit, "units", nodes, scope),
        boms=_boms(nodes.get("units"), folder, root or folder, scope),
        parts=_listed(PartRule, "parts", nodes, scope),
        diagnostics=_named(Diagnostic, "diagnostics", nodes, scope),
        repairs=_named(Repair, "repairs", nodes, scope),
        blocks=_named(Block, "blocks", nodes, scope),
        aging=_listed(Aging, "aging", nodes, scope),
        functions=_named(Function, "functions", nodes, scope),
        standards=_single(Standards, "standards", nodes, scope) or Standards(),
        unread_files=sections.unread_files,
    )
    return project, problems


def _language(identity: Node | None) -> str:
    return str(identity.get("language", "en")).lower() if isinstance(identity, Entries) else "en"


def _names(sections: Sections) -> dict[str, list[str]]:
    found = {name: sections.nodes.get(name, Entries()) for name in _NAMING_SECTIONS}
    return {
        name: [str(key) for key in node]
        for name, node in found.items()
        if isinstance(node, Entries) and name not in sections.broken
    }


def _single(record: type[R], section: str, nodes: dict[str, Node], scope: Scope) -> R | None:
    return validate(record, nodes[section], section, scope) if section in nodes else None


def _named(record: type[R], section: str, nodes: dict[str, Node], scope: Scope) -> dict[str, R]:
    node = nodes.get(section) or Entries()
    if not isinstance(node, Entries):
        scope.problems.append(
            Problem(node.location, f"{section} must hold named entries", "write name: {...}")
        )
        return {}
    records = {str(name): validate(record, entry, name, scope) for name, entry in node.items()}
    return {name: each for name, each in records.items() if each}


def _listed(record: type[R], section: str, nodes: dict[str, Node], scope: Scope) -> tuple[R, ...]:
    node = nodes.get(section) or Items()
    if not isinstance(node, Items):
        scope.problems.append(
            Problem(node.location, f"{section} must be a list", "start each entry with '- '")
        )
        return ()
    return tuple(filter(None, (validate(record, entry, section, scope) for entry in node)))


def _boms(units: Node | None, folder: Path, root: Path, scope: Scope) -> dict[str, Bom]:
    """Works from the tree, so that a unit with another problem still has its BOM checked."""
    boms = {}
    for name, unit in units.items() if isinstance(units, Entries) else ():
        path = unit.get("bom") if isinstance(unit, Entries) else None
        if not isinstance(path, Scalar) or not path.strip():
            continue
        file = posixpath.normpath(path.strip().replace("\\", "/"))
        try:
            if posixpath.isabs(file) or Path(file).is_absolute() or "\0" in file:
                raise RefusalError(f"{file!r} is not a relative path", "give it from the project folder")
            text = read_text(inside(folder / file, root, file), file)
            boms[str(name)] = parse_bom(text, file, scope.language)
        except RefusalError as refusal:
            scope.problems.append(refusal.at(location_of(path, unit.location)))
        except InputError as error:
            scope.problems.extend(error.problems)
    return boms

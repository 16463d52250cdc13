"""A project folder becomes a project."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from safetycase.model.aging import Aging
from safetycase.model.axle_trial import Consists, SensorLog
from safetycase.model.blocks import Block, Diagnostic, Repair
from safetycase.model.case import Condition, Evidence, Hazard, Waiver
from safetycase.model.conditions import Conditions, Derating
from safetycase.model.digests import digest
from safetycase.model.document import Entries, Items, Node, Scalar
from safetycase.model.dossier import NARRATIVE, Dossier
from safetycase.model.failure_modes import ModeEntry
from safetycase.model.field_evidence import AxleTrial
from safetycase.model.fields import LANGUAGES, Text
from safetycase.model.functions import Function
from safetycase.model.language import ENGLISH, speaking
from safetycase.model.parts import Bom, PartRule
from safetycase.model.problems import InputError, Problem, RefusalError, collecting
from safetycase.model.project import Identity, Project, Standards, Unit
from safetycase.model.quantities import YEAR
from safetycase.model.record import Scope
from safetycase.model.service_records import ServiceRecords
from safetycase.reading.bom import read_bom
from safetycase.reading.dossier_files import read_dossier_files
from safetycase.reading.fmeda_sheet import read_fmeda_sheet
from safetycase.reading.library import read_library
from safetycase.reading.sections import Sections, read_sections
from safetycase.reading.sources import Source
from safetycase.reading.validation import R, validate

T = TypeVar("T")

_NAMING_SECTIONS = ("units", "diagnostics", "repairs", "blocks", "functions", "hazards")


def read_project(files: Source, language: str | None = None) -> tuple[Project, list[Problem]]:
    """The project and its problems.

    With any problem, the project lacks the entries at fault. It is then fit only for finding the
    problems that later stages see, so that one run reports them all.
    """
    problems: list[Problem] = []
    sections = read_sections(files, problems)
    read = _Reader(files, sections, problems)
    with speaking(language or read.language):
        project = _project(read, files, sections, problems)
    if language:
        project = replace(project, identity=project.identity.changed(language=language))
    return project, problems


def _project(read: "_Reader", files: Source, sections: Sections, problems: list[Problem]) -> Project:
    units = read.named(Unit, "units")
    modes = read.listed(ModeEntry, "failure_modes")
    trials = read.named(AxleTrial, "axle_trials")
    evidence = read.named(Evidence, "evidence")
    dossier = read.single(Dossier, "dossier") or Dossier()
    return Project(
        identity=read.single(Identity, "project") or Identity(title=Text("", "")),
        conditions=read.single(Conditions, "conditions") or Conditions(service_life=YEAR),
        units=units,
        boms=dict(read.boms(units)),
        library=tuple(read.libraries()),
        parts=read.listed(PartRule, "parts"),
        derating=read.named(Derating, "derating"),
        failure_modes=(*modes, *read.sheets(modes)),
        diagnostics=read.named(Diagnostic, "diagnostics"),
        repairs=read.named(Repair, "repairs"),
        blocks=read.named(Block, "blocks"),
        aging=read.listed(Aging, "aging"),
        service_records=dict(read.service_records(units)),
        axle_trials=trials,
        trial_records=dict(read.trial_records(trials)),
        functions=read.named(Function, "functions"),
        standards=read.single(Standards, "standards") or Standards(),
        hazards=read.named(Hazard, "hazards"),
        evidence=evidence,
        evidence_digests=dict(read.digests(evidence)),
        application_conditions=read.named(Condition, "application_conditions"),
        waivers=read.listed(Waiver, "waivers"),
        dossier=dossier,
        dossier_files=read_dossier_files(files, dossier, problems),
        inputs=dict(sorted(files.files_read.items())),
        unread_files=tuple(
            file
            for file in (*sections.other_files, *files.listing(NARRATIVE, ".md"))
            if file not in files.files_read
        ),
    )


class _Reader:
    def __init__(self, folder: Source, sections: Sections, problems: list[Problem]) -> None:
        self._folder = folder
        self._nodes = sections.nodes
        identity = sections.nodes.get("project")
        language = str(identity.get("language", "en")).lower() if isinstance(identity, Entries) else "en"
        found = {name: sections.nodes.get(name, Entries()) for name in _NAMING_SECTIONS}
        names = {
            name: dict.fromkeys(map(str, node))
            for name, node in found.items()
            if isinstance(node, Entries) and name not in sections.broken
        }
        self.language = language if language in LANGUAGES else ENGLISH
        self._scope = Scope(language, names, problems)

    def single(self, record: type[R], section: str) -> R | None:
        return (
            validate(record, self._nodes[section], section, self._scope) if section in self._nodes else None
        )

    def named(self, record: type[R], section: str) -> dict[str, R]:
        node = self._nodes.get(section) or Entries()
        if not isinstance(node, Entries):
            self._refuse(node, f"{section} must hold named entries", "write name: {...}")
            return {}
        records = {str(name): validate(record, entry, name, self._scope) for name, entry in node.items()}
        return {name: each for name, each in records.items() if each}

    def listed(self, record: type[R], section: str) -> tuple[R, ...]:
        node = self._nodes.get(section) or Items()
        if not isinstance(node, Items):
            self._refuse(node, f"{section} must be a list", "start each entry with '- '")
            return ()
        return tuple(filter(None, (validate(record, entry, section, self._scope) for entry in node)))

    def boms(self, units: dict[str, Unit]) -> Iterator[tuple[str, Bom]]:
        """Works from the tree, so that a unit with another problem still has its BOM checked."""
        nodes = self._nodes.get("units")
        for name, node in nodes.items() if isinstance(nodes, Entries) else ():
            if not isinstance(node, Entries) or ("columns" in node and name not in units):
                continue
            mapping = units[name].columns if name in units else {}
            if bom := self._from_file(node.get("bom"), read_bom, mapping, self._scope.language):
                yield str(name), bom

    def libraries(self) -> Iterator[PartRule]:
        node = self._nodes.get("libraries") or Items()
        for path in node if isinstance(node, Items) else [node]:
            if not isinstance(path, Scalar) or not path:
                self._refuse(path, "libraries must list files", "write libraries: [library.yaml]")
            yield from self._from_file(path, read_library, self._scope) or ()

    def sheets(self, modes: tuple[ModeEntry, ...]) -> Iterator[ModeEntry]:
        for entry in modes:
            path, unit = entry.node("sheet"), entry.node("unit")
            yield from self._from_file(path, read_fmeda_sheet, unit, self._scope) or ()

    def service_records(self, units: dict[str, Unit]) -> Iterator[tuple[str, ServiceRecords]]:
        for name, unit in units.items():
            if (data := unit.field_data) and data.records:
                from safetycase.reading.field_evidence import read_field_data  # few projects need its tables

                if records := self._from_file(
                    data.node("records"), read_field_data, data, self._scope.language
                ):
                    yield name, records

    def trial_records(self, trials: dict[str, AxleTrial]) -> Iterator[tuple[str, tuple[SensorLog, Consists]]]:
        for name, trial in trials.items():
            from safetycase.reading.axle_trial import read_consists, read_sensor_log  # few projects have one

            log = self._from_file(trial.node("log"), read_sensor_log)
            consists = self._from_file(trial.node("consists"), read_consists)
            if log is not None and consists is not None:
                yield name, (log, consists)

    def digests(self, evidence: dict[str, Evidence]) -> Iterator[tuple[str, str]]:
        """A missing file is a finding, not unusable input."""
        for name, each in evidence.items():
            with collecting(self._scope.problems, each.location_of("file")):
                if each.file and self._folder.holds(each.file):
                    yield name, digest(self._folder.read(each.file).data)

    def _from_file(self, path: Node | None, read: Callable[..., T], *more: object) -> T | None:
        if not isinstance(path, Scalar) or not path.strip():
            return None
        try:
            return read(self._folder.read(path), *more)
        except RefusalError as refusal:
            self._scope.problems.append(refusal.at(path.location))
        except InputError as error:
            self._scope.problems.extend(error.problems)
        return None

    def _refuse(self, node: Node, what: str, remedy: str) -> None:
        self._scope.problems.append(Problem(node.location, what, remedy))

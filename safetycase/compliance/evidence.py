"""Documents that the project names, and the open claims that they close."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from safetycase.compliance.checks import OWN_RULE, Check, subjects_of
from safetycase.model.case import Evidence
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.model.problems import Location

# Claims that a document can settle. Any other check only lists the documents that are tied to it.
CLAIMS = (
    "block.common_cause", "block.prevents_hazard", "case.section", "condition.inherited", "diagnostic.reason",
    "fault.single", "fmeda.reason", "iec61508.route_1h", "rate.source", "tree.block_down_time",
    "tree.independence", "tree.source",
)  # fmt: skip


@frozen
class EvidenceResult:
    title: str
    reference: str | None
    location: Location
    file: str | None
    sha256: str | None  # of the file as it was found
    pinned: str | None
    supports: Mapping[str, tuple[str, ...]]

    @property
    def intact(self) -> bool:
        return self.file is None or (self.sha256 is not None and self.pinned in (None, self.sha256))


def evidence_result(evidence: Evidence, digest: str | None, language: str) -> EvidenceResult:
    reference = evidence.reference.into(language) if evidence.reference else None
    return EvidenceResult(
        evidence.title.into(language),
        reference,
        evidence.location,
        evidence.file,
        digest,
        evidence.sha256,
        evidence.supports,
    )


def with_evidence(checks: Sequence[Check], documents: Mapping[str, EvidenceResult]) -> Iterator[Check]:
    """The checks, with the claims closed that a sound document supports; then those on the documents."""
    used = set()
    tied: dict[tuple[str, str], list[tuple[int, str]]] = {}
    for number, (name, each) in enumerate(documents.items()):
        for pair in ((key, subject) for key, subjects in each.supports.items() for subject in subjects):
            tied.setdefault(pair, []).append((number, name))
    for check in checks:
        ties = sorted((*tie, key) for key in subjects_of(check) for tie in tied.get((check.id, key), ()))
        used |= {(name, check.id, subject) for _, name, subject in ties}
        names = tuple(dict.fromkeys(name for _, name, _ in ties if documents[name].intact))
        if names and check.status == "open" and check.id in CLAIMS:
            message = tr(
                "{claim}; see the evidence {documents}", claim=check.message, documents=", ".join(names)
            )
            yield replace(check, status="pass", message=message, remedy=None, evidence=names)
        else:
            yield replace(check, evidence=names) if names else check
    for name, each in documents.items():
        yield from _file_checks(name, each)
        for key, subjects in each.supports.items():
            if unused := [subject for subject in subjects if (name, key, subject) not in used]:
                message = tr(
                    "there is no check {check} of {subjects} for it to support",
                    check=key,
                    subjects=", ".join(unused),
                )
                remedy = tr("take the id and the subject from the list of checks")
                yield Check("evidence.unused", name, "warn", OWN_RULE, message, remedy, each.location)


def _file_checks(name: str, document: EvidenceResult) -> Iterator[Check]:
    if not (file := document.file):
        return
    remedy: str | None = None
    if not document.sha256:
        message, remedy = tr("the file {file} is missing", file=file), tr("restore it, or correct its path")
    elif not document.intact:
        message = tr(
            "{file} is not the file that was pinned: its SHA-256 is {digest}",
            file=file,
            digest=document.sha256,
        )
        remedy = tr("restore it, or review the change and pin the new hash")
    elif document.pinned:
        message = tr("{file} has the pinned SHA-256", file=file)
    else:
        message = tr("{file} is there; its SHA-256 is recorded, and not pinned", file=file)
    yield Check(
        "evidence.file", name, "fail" if remedy else "pass", OWN_RULE, message, remedy, document.location
    )

"""JUnit XML: a suite for each folder, and a case for each check and each regression."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from xml.etree import ElementTree

from safetycase.assessment.folders import Outcome
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


@frozen
class _Case:
    name: str
    place: Location
    tag: str | None = None  # None where it passes
    message: str = ""
    remedy: str | None = None


def _cases(outcome: Outcome, failing: Container[str]) -> Iterator[_Case]:
    for problem in outcome.problems:
        yield _Case("input", problem.location, "error", problem.what, problem.remedy)
    for check in outcome.results.checks if outcome.results else ():
        tag = "failure" if check.status in failing else None if check.status == "pass" else "skipped"
        message = f"{check.status}: {check.message}"
        yield _Case(f"{check.id}: {check.subject}", outcome.place(check.location), tag, message, check.remedy)
    if gate := outcome.gate:
        for each in gate.regressions:
            name = f"regression.{each.check or each.kind}: {each.subject}"
            yield _Case(name, outcome.place(each.location), "failure", each.text)
        if not gate.regressions:
            yield _Case("baseline", Location(str(gate.baseline)))


def _text(text: object) -> str:
    return _NOT_XML.sub("\ufffd", str(text))


def _add(parent: ElementTree.Element, tag: str, **attributes: object) -> ElementTree.Element:
    return ElementTree.SubElement(parent, tag, {key: _text(each) for key, each in attributes.items()})


def _count(element: ElementTree.Element) -> None:
    for attribute, tag in {"tests": "testcase", **_COUNTS}.items():
        element.set(attribute, str(sum(1 for _ in element.iter(tag))))


def render(outcomes: Iterable[Outcome], failing: Container[str]) -> bytes:
    """A finding whose status is not among the failing ones counts as skipped."""
    root = ElementTree.Element("testsuites", name="safetycase")
    for outcome in outcomes:
        suite = _add(root, "testsuite", name=outcome.folder)
        seen: Counter[str] = Counter()
        for case in _cases(outcome, failing):
            seen[case.name] += 1  # GitLab shows only the first case of a name
            name = case.name + (f" ({seen[case.name]})" if seen[case.name] > 1 else "")
            element = _add(
                suite,
                "testcase",
                classname=outcome.folder,
                name=name,
                file=case.place.file,
                line=case.place.line,
            )
            if case.tag:
                details = "; ".join(filter(None, [f"{case.place}: {case.message}", case.remedy]))
                _add(element, case.tag, message=case.message).text = _text(details)
        _count(suite)
    _count(root)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"

"""Results that the author's prose quotes by name, as {{ functions.throw_point.pfh_assessed }}."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass

from safetycase.assessment.results import FunctionResult, Results
from safetycase.compliance.checks import Check
from safetycase.model.dossier import QUOTE
from safetycase.model.fields import Text
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location, Problem, RefusalError, suggest
from safetycase.model.project import Project
from safetycase.model.record import Record


@frozen
class Quoted:
    field: str
    value: str | float | bool | None
    complete: bool  # false where the figure leaves out parts that have no rate
    function: FunctionResult | None  # that it belongs to


def quoted(path: str, project: Project, results: Results) -> Quoted:
    rest, field, complete = path.strip(), "", True
    found: object = _members(results) | {"diagnostics": project.diagnostics}
    function = None
    while rest:
        members = _members(found)
        # A name may hold dots itself, so the longest that fits is taken.
        fitting = [each for each in members if rest == each or rest.startswith(f"{each}.")]
        if not fitting:
            step = rest.partition(".")[0]
            remedy = suggest(step, members) if members else f"end the name at '{field}'"
            raise RefusalError(f"{{{{ {path.strip()} }}}}: there is no '{step}' in the results", remedy)
        key, complete = max(fitting, key=len), complete and members.get("complete") is not False
        function = found if isinstance(found, FunctionResult) else function
        field = field if key.isdigit() else key  # an item of a list has the list's unit
        found, rest = members[key], rest[len(key) + 1 :]
    if isinstance(found, Text):
        found = found.into(results.project.language)
    if not (found is None or isinstance(found, str | float | int)):
        raise RefusalError(f"{{{{ {path.strip()} }}}} is no single value", suggest("", _members(found)))
    return Quoted(field, found, complete, function)


def _members(value: object) -> dict[str, object]:
    if isinstance(value, Mapping):
        return {str(key): each for key, each in value.items()}
    if isinstance(value, Record):
        return dict(value)
    if is_dataclass(value):
        return {each.name: getattr(value, each.name) for each in fields(value)}
    if isinstance(value, tuple):
        keys = [_key(each, index) for index, each in enumerate(value)]
        counts = Counter(keys)  # of two checks with one name, the better must not stand for both
        return {key: each for key, each in zip(keys, value, strict=True) if counts[key] == 1}
    return {}


def _key(item: object, index: int) -> str:
    return f"{item.id}.{item.subject}" if isinstance(item, Check) else str(getattr(item, "id", index))


def quote_problems(project: Project, results: Results) -> Iterator[Problem]:
    for written in project.dossier_files.narrative.values():
        for markdown in written.values():
            for found in QUOTE.finditer(markdown.text):
                try:
                    quoted(found[1], project, results)
                except RefusalError as refusal:
                    yield refusal.at(Location(markdown.file, markdown.text.count("\n", 0, found.start()) + 1))

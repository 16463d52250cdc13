"""What a project states, in a form that can be compared: free of file names, order, spelling and language."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import field, replace
from itertools import chain

from safetycase.model.blocks import Block, OwnTransition
from safetycase.model.digests import digest
from safetycase.model.document import Entries, Node, Scalar, location_of
from safetycase.model.dossier import Revision
from safetycase.model.fields import Text
from safetycase.model.frozen import frozen
from safetycase.model.functions import Function
from safetycase.model.parts import Bom, BomLine
from safetycase.model.problems import Location
from safetycase.model.project import Project, Unit
from safetycase.model.record import Record

Value = bool | int | float | str

BOM, RECORDS, TRIAL_RECORDS, NARRATIVE, TEMPLATES = (
    "bom",
    "records",
    "trial_records",
    "narrative",
    "templates",
)
NAMED = (
    "units", "derating", "diagnostics", "repairs", "blocks", "axle_trials", "functions", "hazards",
    "evidence", "application_conditions",
)  # fmt: skip
# The keys that say what an entry of a list applies to.
LISTED = {
    "library": ("match",),
    "parts": ("match",),
    "failure_modes": ("unit", "refs", "family", "mode"),
    "aging": ("unit", "refs", "family"),
    "waivers": ("check", "subject"),
}
DIGEST = "sha256:"  # starts a value that stands for prose or for a file's content
_PATHS = ("bom", "records", "log", "consists", "file", "logo", "templates")
_QUANTITY = re.compile(r"(?<![\w.,])(\d+(?:[.,]\d+)?) ?([pnuµμmkM]?)([FHVWA]|Hz)\b")


@frozen
class Statement:
    """One entry of a section, one line of a BOM, or one file that is read whole."""

    section: str
    name: str
    file: str
    line: int
    values: Mapping[str, Value]  # as read, without the defaults; nested keys are joined by dots
    written: Mapping[str, str] = field(default_factory=dict)  # the quantities, as the author wrote them
    lines: Mapping[str, int] = field(default_factory=dict)  # of the values that are not on `line`
    match: Mapping[str, str] = field(default_factory=dict)  # what it applies to, besides `refs`
    refs: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()  # as section/name
    number: int = 0  # its place in a list

    def location(self, key: str = "") -> Location:
        return Location(self.file, self.lines.get(key, self.line))


def statements_of(project: Project) -> tuple[Statement, ...]:
    found = [
        _of_record("project", "", project.identity, skip=("language",)),  # an edition may choose another
        _of_record("conditions", "", project.conditions),
        _of_record("standards", "", project.standards),
        _of_record("dossier", "", project.dossier),
    ]
    for section in NAMED:
        for name, record in getattr(project, section).items():
            found.append(replace(_of_record(section, name, record), uses=_uses(record)))
    for section, keys in LISTED.items():
        records = enumerate(getattr(project, section))
        found += [_listed(section, keys, *each) for each in records if not getattr(each[1], "sheet", None)]
    for unit, bom in project.boms.items():
        found += _of_bom(unit, bom)
    return (*found, *_of_files(project))


def _digest(content: str | bytes) -> str:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    return DIGEST + digest(data)[:12]


def plain(value: object) -> Value:
    if isinstance(value, Text):
        return _digest(f"{value.en}\n{value.uk}")
    if isinstance(value, float):
        return float(f"{value:.14g}")  # 12 months are a year to the last bit
    if isinstance(value, tuple):
        return ", ".join(
            sorted("=".join(map(str, each)) if isinstance(each, tuple) else each for each in value)
        )
    return value if isinstance(value, int) else str(value)


def spelt(value: str) -> str:
    """A part's value with its quantities written one way: 470uF is 470 µF."""
    return _QUANTITY.sub(lambda found: f"{found[1]} {re.sub('[uμ]', 'µ', found[2])}{found[3]}", value)


_Leaf = tuple[str, Value, Node | None]


def _leaves(key: str, value: object, node: Node | None, group: int = 1) -> Iterator[_Leaf]:
    """A list is sorted, but each `group` of its items stays together, as the pairs of a 2x2oo2 must."""
    if isinstance(value, Record):
        size = value.structure.group_size if isinstance(value, Block) and value.structure else 1
        for name, declared in type(value).declared_keys.items():
            word = declared.alias or name
            if (each := getattr(value, name)) != declared.default and name not in _PATHS:
                yield from _leaves(f"{key}.{word}".lstrip("."), each, value.node(word), size)
    elif isinstance(value, dict):
        for name, each in value.items():
            inner = node.get(str(name), node) if isinstance(node, Entries) else node
            yield from _leaves(f"{key}.{name}", each, inner)
    elif isinstance(value, tuple) and value and isinstance(value[0], Record | dict):
        seen: Counter[str] = Counter()
        groups = [sorted(value[first : first + group], key=_content) for first in range(0, len(value), group)]
        for each in chain(*sorted(groups, key=lambda items: [*map(_content, items)])):
            label = _label(each)
            seen[label] += 1
            number = "" if label and seen[label] == 1 else str(seen[label])
            yield from _leaves(f"{key}[{f'{label} {number}'.strip()}]", each, node)
    else:
        yield key, plain(value), node


def _content(item: object) -> list[str]:
    return sorted(str(leaf[:2]) for leaf in _leaves("", item, None))


def _label(item: object) -> str:
    if isinstance(item, OwnTransition):
        return f"{item.source} > {item.to}"
    return item.version if isinstance(item, Revision) else ""


def _of_record(section: str, name: str, record: Record, skip: Iterable[str] = ()) -> Statement:
    place = record.location
    leaves = [each for each in _leaves("", record, None) if each[0].partition(".")[0] not in skip]
    lines = {key: location_of(node, place).line for key, _, node in leaves}
    return Statement(
        section,
        name,
        place.file,
        place.line,
        values={key: value for key, value, _ in leaves},
        written={
            key: " ".join(node.split())
            for key, value, node in leaves
            if isinstance(value, float) and isinstance(node, Scalar)
        },
        lines={key: line for key, line in lines.items() if line != place.line},
    )


def _listed(section: str, keys: tuple[str, ...], number: int, record: Record) -> Statement:
    selector = getattr(record, "match", record)
    match = {
        key: str(value)
        for key, value, _ in _leaves("", selector, None)
        if selector is not record or key in keys
    }
    match.pop("refs", None)
    statement = _of_record(section, "", record, skip=keys)
    return replace(statement, match=match, refs=getattr(selector, "refs", None) or (), number=number)


def _uses(record: Record) -> tuple[str, ...]:
    used: dict[str, Iterable[str]] = {}
    if isinstance(record, Unit):
        used = {"units": record.contains}
    elif isinstance(record, Function):
        used = {"units": record.unit_names, "blocks": record.block_counts}
    elif isinstance(record, Block):
        repairs = [record.repair] if isinstance(record.repair, str) else []
        used = {"units": record.unit_names, "diagnostics": record.diagnostics, "repairs": repairs}
    return tuple(sorted({f"{section}/{name}" for section, names in used.items() for name in names}))


def line_name(line: BomLine) -> str:
    """What parts without a reference go by."""
    return spelt(line.value or line.part_number or line.description)


def _of_bom(unit: str, bom: Bom) -> Iterator[Statement]:
    unnamed: dict[str, Statement] = {}
    for line in bom.lines:
        texts = {
            "value": spelt(line.value),
            "part_number": line.part_number,
            "footprint": line.footprint,
            "description": line.description,
        }
        values = {key: plain(each.value) for key, each in line.attributes.items()}
        values |= {key: text for key, text in texts.items() if text}
        values |= {} if line.fitted else {"fitted": False}
        whole = Statement(BOM, "", line.location.file, line.location.line, values, match={"unit": unit})
        if line.refs:
            yield replace(whole, refs=line.refs)
        if (count := line.quantity - len(line.refs)) > 0:
            first = unnamed.get(key := str(sorted(values.items())), whole)
            count += int(first.values.get("quantity", 0))
            unnamed[key] = replace(first, name=line_name(line), values=values | {"quantity": count})
    yield from unnamed.values()


def _of_files(project: Project) -> Iterator[Statement]:
    def whole(section: str, name: str, file: str | None, content: str | bytes, **more: Value) -> Statement:
        return Statement(section, name, file or "", 1, {"content": _digest(content), **more})

    for unit, records in project.service_records.items():
        lives: Counter[str] = Counter()
        for each in records.lives:
            lives[str(each[:2])] += each.units
        failures = sum(each.units for each in records.lives if each.failed_by is not None)
        yield whole(
            RECORDS, unit, records.file, str(sorted(lives.items())), units=lives.total(), failures=failures
        )
    for name, (log, consists) in project.trial_records.items():
        trial = project.axle_trials[name]
        wheels = [(each.sensor, each.time.seconds, each.place, each.train) for each in log]
        trains = [
            (each.train, each.time and each.time.seconds, each.place, each.direction, each.vehicles)
            for each in consists
        ]
        yield whole(TRIAL_RECORDS, f"{name}, log", trial.log, str(sorted(wheels)))
        yield whole(TRIAL_RECORDS, f"{name}, consists", trial.consists, str(sorted(map(str, trains))))
    for name, content in project.evidence_digests.items():
        yield whole("evidence_file", name, project.evidence[name].file, content)
    files = project.dossier_files
    for section, texts in files.narrative.items():
        for language, text in texts.items():
            pictures = sorted(_digest(each.data) for each in text.pictures.values())
            statement = whole(NARRATIVE, section, text.file, text.text)
            shown = {"pictures": _digest(str(pictures))} if pictures else {}
            yield replace(statement, values={**statement.values, **shown}, match={"language": language})
    if files.logo:
        yield whole("logo", "", files.logo.file, files.logo.data)
    for name, template in files.templates.items():
        yield whole(TEMPLATES, name, template.file, template.text)

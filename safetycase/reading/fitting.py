"""Whether a BOM row is fitted. Only a plain marker takes a part out; any doubt leaves it in."""

import re

from safetycase.model.language import tr
from safetycase.model.problems import Problem
from safetycase.reading.entries import Entry

_MARKER = (
    r"DNP|DNF|DNI|DNM|NO ?(?:FIT|POP|STUFF)|NOLOAD|do[ _-]not[ _-](?:populate|fit|place|install|mount|stuff)"
    r"|not[ _-](?:fitted|populated|mounted|installed)|не (?:встановлю|устанавлива|монту|монтир)[а-яє]+"
)
_WHOLE_CELL = re.compile(rf"[(\[*]*(?:{_MARKER})[)\]*!.]*", re.IGNORECASE)
# 0R-DNP, DNP 10k, 10k (DNP), NA(1k) and NA/R0603. NP0, a relay's NC and a bare N/A are not markers.
_IN_VALUE = re.compile(rf"(?i:^(?:{_MARKER})[ _/(:-]|[ _/(\[-](?:{_MARKER})[)\]]?$)|^NA[(/]")
_CONDITIONAL = re.compile(
    r"\b(?:if|for|when|unless|on|in|except|or|для|якщо|если|при)\b|[,;] ", re.IGNORECASE
)
_ANYWHERE = re.compile(rf"\b(?:{_MARKER})\b", re.IGNORECASE)
_ANY_SIGN = re.compile(rf"{_MARKER.lower()}|na[(/]")  # in lower case, which is sought far more quickly
_TEXTS = ("value", "name", "footprint", "description", "part_number", "notes", "variant")

_YES = ("yes", "y", "true", "1", "x", "✓", "так", "да")
_NO = ("no", "n", "false", "0", "ні", "нет")


def may_be_a_marker(cell: str) -> bool:
    """No digit has a say in it."""
    return bool(_ANY_SIGN.search(cell.lower()))


def is_fitted(entry: Entry, warnings: list[Problem], *, may_be_marked: bool) -> bool:
    """`may_be_marked` is false only where no cell of the row `may_be_a_marker`."""
    row, columns = entry.row, entry.columns
    has_column = "fitted" in columns.indices or "not_fitted" in columns.indices
    if not may_be_marked and not (has_column and entry.has("not_fitted", "fitted")):
        return True
    says_out = [_says_out(cell, _YES, _NO) for cell in columns.cells(row, "not_fitted")]
    says_out += [
        _says_out(cell, _NO, (*_YES, "fitted", "top", "bottom")) for cell in columns.cells(row, "fitted")
    ]
    texts = [cell for role in _TEXTS for cell in columns.cells(row, role)]
    value = entry.cell("value") or entry.cell("name")
    # "10k (R10 DNP)" speaks of one part among several.
    partly = _CONDITIONAL.search(value) or set(re.findall(r"\w+", value)) & set(
        re.findall(r"\w+", entry.cell("refs"))
    )
    in_text = _IN_VALUE.search(entry.cell("quantity")) or (_IN_VALUE.search(value) and not partly)
    if in_text or any(map(_WHOLE_CELL.fullmatch, texts)):
        says_out.append(True)
    if says_out and all(says_out):
        return False
    elsewhere = any(map(_ANYWHERE.search, texts)) or any(map(_WHOLE_CELL.fullmatch, row.cells))
    if True in says_out or None in says_out or elsewhere:
        what = tr("it is unclear whether the row is fitted, so it is counted")
        warnings.append(Problem(row.location, what, tr("mark it plainly with DNP, or remove the remark")))
    return True


def _says_out(cell: str, out: tuple[str, ...], fitted: tuple[str, ...]) -> bool | None:
    if cell.lower() in out or _WHOLE_CELL.fullmatch(cell):
        return True
    return False if cell.lower() in fitted else None

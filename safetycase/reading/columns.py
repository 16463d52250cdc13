"""Which column of a BOM holds what, by the names in columns.toml and the project's own `columns`."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pkgutil import get_data
from typing import NamedTuple

from safetycase.model.language import tr
from safetycase.model.letters import latin
from safetycase.model.parts import ATTRIBUTE_COLUMNS, IGNORED
from safetycase.model.problems import Problem, nearest, suggest
from safetycase.reading.rows import Row, is_damaged

_UNIT_IN_BRACKETS = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]{1,12})[)\]]$|, ?(шт|В|Вт)\.?$")
_TEXT_ROLES = ("value", "name", "description", "part_number", "library", "family")
_SUPPLIERS_TOO = (
    "family", "style", "quality", "environment", "contact", "contact_form", "encapsulation", "pins",
    "channels", "bits", "poles", "operating_frequency",
)  # fmt: skip
NOTHING = frozenset(("", "~", "-", "–", "—"))
_BARE_NUMBER = re.compile(r"[-+]?[\d.,]+(?: \d{3}[\d.,]*)*(?:[eE][-+]?\d+)?")
_LONGEST_HEADER = 60

Meaning = tuple[str, int]  # a role or an attribute, and the rank of the name within it


@lru_cache(maxsize=4096)
def _name(header: str) -> str:
    joined = re.sub(r"(?<=[а-яії])- ?(?=[а-яії]{3})", "", _UNIT_IN_BRACKETS.sub("", header).lower())
    return " ".join(re.findall(r"[^\W_]+", latin(joined)))


def _is_reference(cell: str) -> bool:
    """Stricter than usual, to tell R12 from a part's name such as LM358N."""
    return bool(re.match(r"(?:[^\W\d]{1,2}\$?\d{1,4}[A-Z]?|[^\W\d]{3,8}\d{1,2})(?![^\W_])", cell))


class _Vocabulary(NamedTuple):
    meanings: dict[str, Meaning]
    likely: dict[str, re.Pattern[str]]
    suspect: re.Pattern[str]


@cache
def _vocabulary() -> _Vocabulary:
    data = tomllib.loads((get_data(__name__, "columns.toml") or b"").decode())
    meanings = {_name(name): (name, 0) for name in ATTRIBUTE_COLUMNS}
    for meaning, names in (data["roles"] | data["attributes"]).items():
        meanings |= {_name(name): (meaning, rank) for rank, name in enumerate(names.split(","))}
    likely = {role: re.compile(latin(text)) for role, text in data["likely"].items()}
    return _Vocabulary(meanings, likely, re.compile(latin(data["suspect"])))


@dataclass(frozen=True, slots=True)
class Columns:
    indices: Mapping[str, tuple[int, ...]]  # by role or attribute, the best column first
    units: Mapping[int, str]  # from a header such as "rate (FIT)"
    width: int
    unread: tuple[str, ...]
    loosely_named: frozenset[str]  # attributes under a header that a supplier may have meant otherwise
    eskd: bool  # a Cyrillic header: reference letters may be those of ЄСКД

    def is_tentative(self, attribute: str) -> bool:
        """Whether a cell that cannot be read may be passed over. A load or a rate never may."""
        return attribute in self.loosely_named and attribute in _SUPPLIERS_TOO

    def cells(self, row: Row, role: str) -> list[str]:
        """The role's cells that hold something."""
        if role not in self.indices:
            return []
        return [cell for index in self.indices[role] if (cell := row.at(index)) not in NOTHING]

    def cell(self, row: Row, role: str) -> str:
        if role in (indices := self.indices):
            cells = row.cells
            for index in indices[role]:
                if index < len(cells) and cells[index] not in NOTHING:
                    return cells[index]
        return ""

    def quantity(self, row: Row, role: str, usual_unit: str = "") -> str:
        """The cell, with the header's unit or else the usual one after a bare number."""
        return self.with_unit(self.cell(row, role), role, usual_unit)

    def with_unit(self, cell: str, role: str, usual_unit: str = "") -> str:
        if not cell or not _BARE_NUMBER.fullmatch(cell):
            return cell
        return f"{cell} {self.units.get(self.indices[role][0], usual_unit)}".strip()


class Headers:
    """Reads header rows. `mapping` gives a role or an attribute the headers that the user names for it."""

    def __init__(self, mapping: Mapping[str, Sequence[str]]) -> None:
        self._named = {header: role for role, headers in mapping.items() for header in headers}
        named = {_name(header): (role, -1) for header, role in self._named.items()}
        self._meanings = _vocabulary().meanings | named

    def _found(self, cells: Sequence[str], below: Sequence[Row] = ()) -> dict[str, tuple[int, ...]]:
        names = {index: _name(cell) for index, cell in enumerate(cells) if 0 < len(cell) <= _LONGEST_HEADER}
        ranked: dict[str, list[tuple[int, int]]] = {}
        for index in [index for index, name in names.items() if name in self._meanings]:
            role, rank = self._meanings[names.pop(index)]
            ranked.setdefault(role, []).append((rank, index))
        found = {role: tuple(index for _, index in sorted(each)) for role, each in ranked.items()}
        for role, likely in _vocabulary().likely.items() if found else ():
            if role not in found and (
                fitting := [index for index, name in names.items() if likely.search(name)]
            ):
                found[role] = (fitting[0],)
        for index in found.pop("perhaps_refs", ()):
            filled = [row.at(index) for row in below if row.at(index)]
            if "refs" not in found and 2 * sum(map(_is_reference, filled)) >= len(filled):
                found["refs"] = (index,)
            elif _name(cells[index]) in ("part", "component"):
                found["value"] = (*found.get("value", ()), index)
        return found

    def score(self, cells: Sequence[str]) -> int:
        """How many columns are known, provided that they can say which parts there are, and how many."""
        found = self._found(cells)
        counted = "refs" in found or ("quantity" in found and any(role in found for role in _TEXT_ROLES))
        return len(found) if counted and len(found) > 1 else 0

    def read(
        self, header: Row, below: Sequence[Row], problems: list[Problem], warnings: list[Problem]
    ) -> Columns:
        cells, location = header.cells, header.location
        found = self._found(cells, below)
        for name in self._named:
            if _name(name) not in map(_name, cells):
                problems.append(
                    Problem(location, f"there is no column '{name}'", suggest(name, filter(None, cells)))
                )
        for role in (*ATTRIBUTE_COLUMNS, "refs"):
            if len({_name(cells[index]) for index in found.get(role, ())}) < len(found.get(role, ())):
                problems.append(Problem(location, f"the column for '{role}' is repeated", "keep one of them"))
        if "refs" not in found:
            what = tr("no column of references was found, so the parts are counted by quantity alone")
            warnings.append(Problem(location, what, tr("if there is one, name it under 'columns'")))
        taken = {index for indices in found.values() for index in indices}
        for index, cell in enumerate(cells):
            if cell and index not in taken:
                close = nearest(_name(cell).replace(" ", "_"), (*ATTRIBUTE_COLUMNS, "quantity"), likeness=0.8)
                if close or is_damaged(cell) or _vocabulary().suspect.search(_name(cell)):
                    remedy = tr(
                        "name it under 'columns', as '{role}' or the like, or as '{ignored}'",
                        role=close or "rate",
                        ignored=IGNORED,
                    )
                    warnings.append(
                        Problem(location, tr("the column '{column}' is not read", column=cell), remedy)
                    )
        ignored = found.pop(IGNORED, ())
        units = {
            index: unit[1] or unit[2]
            for index, cell in enumerate(cells)
            if (unit := _UNIT_IN_BRACKETS.search(cell))
        }
        return Columns(
            indices=found,
            units=units,
            width=len(cells),
            unread=tuple(
                cell for index, cell in enumerate(cells) if cell and (index not in taken or index in ignored)
            ),
            loosely_named=frozenset(
                role
                for role in ATTRIBUTE_COLUMNS
                if role in found and cells[found[role][0]] not in (role, *self._named)
            ),
            eskd=any(re.search("[а-я]", cells[index].lower()) for index in found.get("refs", ())),
        )

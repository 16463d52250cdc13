"""Which column of a BOM holds what."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from safetycase.model.parts import PartAttributes
from safetycase.model.problems import Problem, nearest
from safetycase.reading.table import Row

# Within a role, the earlier name is the better one.
_ROLES = {
    "refs": (
        "refs", "reference", "references", "reference s", "ref", "designator", "designators", "refdes",
        "ref des", "reference designator", "reference designators", "part reference",
    ),
    "quantity": ("quantity", "qty", "qnty", "quantity per pcb", "qty per board", "count", "cant"),
    "value": ("value", "val", "part value", "designation", "comment", "name", "cmp name"),
    "footprint": ("footprint", "package", "pcb footprint", "foot", "package footprint"),
    "description": ("description", "desc", "part description"),
    "part_number": (
        "part number", "partnumber", "mpn", "manufacturer part number", "manufacturer part", "mfg part",
        "mfr part number", "mfr part", "part no", "pn", "libref",
    ),
    "notes": ("remarks", "remark", "notes", "note", "comments"),
    "not_fitted": (
        "dnp", "dnf", "dni", "do not populate", "do not fit", "do not place", "not fitted",
        "exclude from board",
    ),
    "fitted": ("fitted", "populate", "populated", "fit", "place", "mount", "assemble"),
    "variant": ("config", "fit field"),
    # A CAD export's Voltage, Power and Temperature are ratings, never operating values.
    "voltage_rating": ("voltage", "voltage rated", "voltage rating"),
    "power_rating": ("power", "power rating", "power watts", "wattage"),
    "current_rating": ("current", "current rating"),
    "temperature_rating": ("temperature", "temperature rating", "temperature range"),
}  # fmt: skip
_ROLE_OF = {name: (role, rank) for role, names in _ROLES.items() for rank, name in enumerate(names)}
_ATTRIBUTES = tuple(name for name in PartAttributes.model_fields if name not in ("value", "fitted"))
_UNIT_IN_BRACKETS = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]{1,12})[)\]]$")


@dataclass(frozen=True)
class Columns:
    roles: Mapping[str, tuple[int, ...]]  # the best column first
    attributes: Mapping[str, int]
    units: Mapping[int, str]  # from a header such as "rate (FIT)"
    width: int
    unread: tuple[str, ...]

    def cells(self, row: Row, role: str) -> list[str]:
        """The role's cells that hold something. KiCad writes ~ for nothing."""
        cells = (row.cells[index] for index in self.roles.get(role, ()) if index < len(row.cells))
        return [cell for cell in cells if cell not in ("", "~")]

    def cell(self, row: Row, role: str) -> str:
        return next(iter(self.cells(row, role)), "")


def _name(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", _UNIT_IN_BRACKETS.sub("", header).lower()))


def _attribute(header: str) -> str:
    return _name(header).replace(" ", "_")


def header_score(cells: Sequence[str]) -> int:
    """How many columns are known, provided that one holds the references and it is not alone."""
    roles = [_ROLE_OF[name][0] for name in map(_name, cells) if name in _ROLE_OF]
    score = len(roles) + sum(_attribute(cell) in _ATTRIBUTES for cell in cells)
    return score if "refs" in roles and score > 1 else 0


def read_header(header: Row, problems: list[Problem], warnings: list[Problem]) -> Columns:
    ranked: dict[str, list[tuple[int, int]]] = {}
    attributes: dict[str, int] = {}
    units, unread = {}, []
    for index, cell in enumerate(header.cells):
        if unit := _UNIT_IN_BRACKETS.search(cell):
            units[index] = unit[1]
        if _name(cell) in _ROLE_OF:
            role, rank = _ROLE_OF[_name(cell)]
            ranked.setdefault(role, []).append((rank, index))
        elif _attribute(cell) in attributes:
            problems.append(Problem(header.location, f"the column '{cell}' is repeated", "keep one of them"))
        elif _attribute(cell) in _ATTRIBUTES:
            attributes[_attribute(cell)] = index
        elif cell:
            unread.append(cell)
            if close := nearest(_attribute(cell), (*_ATTRIBUTES, "quantity"), likeness=0.8):
                what = f"the column '{cell}' is not read"
                warnings.append(Problem(header.location, what, f"if it means '{close}', rename it"))
    roles = {role: tuple(index for _, index in sorted(found)) for role, found in ranked.items()}
    return Columns(roles, attributes, units, len(header.cells), tuple(unread))

"""An FMEDA sheet becomes statements about failure modes, as if each row stood in `failure_modes`."""

from collections.abc import Iterator, Sequence

from safetycase.model.document import Node, Scalar, entries, scalar
from safetycase.model.failure_modes import EFFECTS, SHEET_COLUMNS, SheetStatement
from safetycase.model.problems import Location, Problem, nearest
from safetycase.model.record import Scope
from safetycase.model.references import looks_like_references
from safetycase.reading.files import File
from safetycase.reading.rows import Row, is_damaged, too_wide
from safetycase.reading.table import read_table
from safetycase.reading.validation import validate

_REQUIRED = ("refs", "mode", "effect")
_UKRAINIAN = "reason_uk"
_READ = (*(name for name in SHEET_COLUMNS if name in SheetStatement.declared_keys), _UKRAINIAN)
_JUDGEMENT = ("effect", "diagnostic", "coverage")


def _names(cells: Sequence[str]) -> list[str]:
    return [cell.lower().strip("* ").replace("reason uk", _UKRAINIAN) for cell in cells]


def _header_score(cells: Sequence[str]) -> int:
    return int(set(_REQUIRED) <= set(_names(cells)))


def read_fmeda_sheet(file: File, unit: Scalar, scope: Scope) -> list[SheetStatement]:
    statements = []
    header: list[str] = []
    for sheet in read_table(file, _header_score):
        start = next((at for at, row in enumerate(sheet) if _header_score(row.cells)), len(sheet))
        if unread := next(filter(_is_judgement, sheet[:start]), None):
            what = "this row states an effect, but no header stands above it"
            scope.problems.append(Problem(unread.location, what, "put the header above it"))
        for row in sheet[start:]:
            if _header_score(row.cells):
                header = _names(row.cells)
                scope.problems.extend(_header_problems(header, row.location))
            elif statement := _statement(row, header, unit, scope):
                statements.append(statement)
    if not header:
        remedy = f"it needs the columns {', '.join(_REQUIRED)}; 'safetycase fmeda' writes one"
        scope.problems.append(Problem(Location(file.name), "no header of an FMEDA sheet was found", remedy))
    return statements


def _is_judgement(row: Row) -> bool:
    return any(cell.lower() in EFFECTS for cell in row.cells) and any(map(looks_like_references, row.cells))


def _header_problems(header: list[str], location: Location) -> Iterator[Problem]:
    for name in dict.fromkeys(header):
        if name in _READ and header.count(name) > 1:
            yield Problem(location, f"the column '{name}' is repeated", "keep one of them")
        elif is_damaged(name.upper()):
            yield Problem(location, f"the spreadsheet has put {name.upper()} in the header", "type it again")
        elif (
            name not in (*SHEET_COLUMNS, _UKRAINIAN)
            and (close := nearest(name, _READ, likeness=0.7))
            and close not in header
        ):
            yield Problem(location, f"the column '{name}' would not be read", f"did you mean '{close}'?")


def _statement(row: Row, header: list[str], unit: Scalar, scope: Scope) -> SheetStatement | None:
    """A row without a judgement states nothing: its mode stays dangerous and undetected."""
    cells = {name: cell for name, cell in zip(header, row.cells, strict=False) if name in _READ and cell}
    if any(row.cells[len(header) :]):
        what, remedy = too_wide().args
    elif not any(name in cells for name in _JUDGEMENT):
        return None
    elif damaged := next(filter(is_damaged, cells.values()), None):
        what, remedy = (
            f"the spreadsheet has put {damaged} in place of a value",
            "type it again, and save the file",
        )
    elif missing := [name for name in _REQUIRED if name not in cells]:
        what, remedy = f"'{missing[0]}' is blank", "fill it in on every row that makes a statement"
    else:
        given: dict[str, Node] = {name: scalar(cell, row.location) for name, cell in cells.items()}
        if _UKRAINIAN in given:
            ukrainian = given.pop(_UKRAINIAN)
            given["reason"] = entries({"en": given.get("reason", ukrainian), "uk": ukrainian}, row.location)
        return validate(SheetStatement, entries(given | {"unit": unit}, row.location), "row", scope)
    scope.problems.append(Problem(row.location, what, remedy))
    return None

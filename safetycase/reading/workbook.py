"""An XLSX, XLS or ODS workbook becomes sheets of rows, with each cell as the text that was meant."""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from html import unescape

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from safetycase.model.problems import Location, RefusalError
from safetycase.reading.files import File
from safetycase.reading.rows import MAX_ROWS, Row, Sheet, cleaned, too_many_rows

MAX_UNPACKED_BYTES = 300 * 2**20
MAX_CELLS = 10_000_000

_CELL = re.compile(r"<(?:\w+:)?c\s([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(r"<(?:\w+:)?f[\s>/]")
_RESULT = re.compile(r"<(?:\w+:)?v>[^<]")

Place = tuple[int, int]  # row and column, from zero


def read_workbook(file: File) -> list[Sheet]:
    """A location names its sheet only where more than one holds anything."""
    try:
        failed = _failed_cells(file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        sheets = {name: sheet for name in names if (sheet := book.get_sheet_by_name(name)).end}
        read = []
        for name, sheet in sheets.items():
            place = f"{file.name}[{name}]" if len(sheets) > 1 else file.name
            rows, columns = sheet.end or (0, 0)
            if rows >= MAX_ROWS or (rows + 1) * (columns + 1) > MAX_CELLS:
                raise too_many_rows(Location(place, rows + 1))
            read.append(list(_rows(sheet.to_python(skip_empty_area=False), failed.get(name, set()), place)))
    except (CalamineError, zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError) as error:
        raise RefusalError(
            f"{file.name} cannot be read as a workbook ({error})", "save it again, without a password"
        ) from None
    return read


def _rows(table: Sequence[Sequence[object]], failed: set[Place], place: str) -> Iterator[Row]:
    width = max([*map(len, table), *(column + 1 for _, column in failed)])
    for row, values in enumerate(table):
        cells = [*map(_text, values), *[""] * (width - len(values))]
        if failed:
            cells = ["#ERROR!" if (row, column) in failed else cell for column, cell in enumerate(cells)]
        yield Row(cleaned(cells), Location(place, row + 1))


def _text(value: object) -> str:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"#DATE {value}"
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _failed_cells(file: File) -> dict[str, set[Place]]:
    """By sheet, an XLSX file's error cells and formulas without a result. Calamine gives them as blank."""
    if not file.data.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise RefusalError(f"{file.name} unpacks to over {MAX_UNPACKED_BYTES // 2**20} MB", "split it")
    if "xl/workbook.xml" not in archive.namelist():
        return {}

    def elements(member: str, tag: str) -> Iterator[dict[str, str]]:
        for found in re.findall(rf"<(?:\w+:)?{tag}\s([^>]*)>", archive.read(member).decode(errors="replace")):
            yield {name: unescape(value) for name, value in re.findall(r'(\w+)="([^"]*)"', found)}

    members = {each["Id"]: each["Target"] for each in elements("xl/_rels/workbook.xml.rels", "Relationship")}
    return {
        sheet["name"]: set(
            _failed_in(archive.read(posixpath.join("xl", target).lstrip("/")).decode(errors="replace"))
        )
        for sheet in elements("xl/workbook.xml", "sheet")
        if (target := members.get(sheet["id"]))
    }


def _failed_in(xml: str) -> Iterator[Place]:
    if 't="e"' not in xml and not _FORMULA.search(xml):
        return
    for attributes, content in _CELL.findall(xml):
        no_result = _FORMULA.search(content) and not _RESULT.search(content) and 't="str"' not in attributes
        if ('t="e"' in attributes or no_result) and (at := re.search(r'\br="([A-Z]{1,3})(\d+)"', attributes)):
            column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(at[1])))
            yield int(at[2]) - 1, column - 1

"""A look at a zipped workbook before calamine reads it.

Calamine gives an error cell as blank, and takes memory for every cell up to the farthest one.
"""

import io
import posixpath
import zipfile
from collections.abc import Callable
from itertools import product
from xml.parsers import expat

from safetycase.model.problems import Location, RefusalError
from safetycase.reading.files import File
from safetycase.reading.rows import check_size, too_long

MAX_UNPACKED_BYTES = 300 * 2**20
_CHUNK = 2**21  # more bytes than the longest cell can take

Place = tuple[int, int]  # row and column, from zero
Attributes = dict[str, str]


class Survey:
    """Takes note of the cells that hold something, and refuses the first that lies past a limit."""

    def __init__(self, file: str) -> None:
        self._file = file
        self.failed: list[set[Place]] = []  # in each sheet: errors, and formulas without a result
        self._rows = self._columns = self._earlier_rows = self._earlier_cells = 0

    def next_sheet(self) -> None:
        self.failed.append(set())
        self._earlier_rows += self._rows
        self._earlier_cells += self._rows * self._columns
        self._rows = self._columns = 0

    def reach(self, row: int, column: int) -> None:
        if row >= self._rows or column >= self._columns:
            self._rows, self._columns = max(self._rows, row + 1), max(self._columns, column + 1)
            cells = self._earlier_cells + self._rows * self._columns
            check_size(Location(self._file, row + 1), self._earlier_rows + self._rows, self._columns, cells)

    def fail(self, row: int, column: int) -> None:
        self.reach(row, column)
        self.failed[-1].add((row, column))


def survey_archive(file: File) -> Survey:
    survey, archive = Survey(file.name), zipfile.ZipFile(io.BytesIO(file.data))
    if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise RefusalError(f"{file.name} unpacks to over {MAX_UNPACKED_BYTES // 2**20} MB", "split it")
    for member in archive.namelist():
        if member.endswith(".xml"):
            _refuse_huge_text(archive, member, file.name)
    if "xl/workbook.xml" in archive.namelist():
        links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
        targets = {each["Id"]: each["Target"] for each in links}
        settings = _elements(archive, "xl/workbook.xml", "calcPr")
        calculated = not any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)
        for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
            survey.next_sheet()
            if target := targets.get(sheet["id"]):
                _XlsxSheet(survey, calculated).read(archive, posixpath.join("xl", target).lstrip("/"))
    elif "content.xml" in archive.namelist():
        _OdsTables(survey).read(archive)
    else:
        raise RefusalError(f"{file.name} is no XLSX or ODS workbook", "save it as one of them, or as CSV")
    return survey


def _refuse_huge_text(archive: zipfile.ZipFile, member: str, file: str) -> None:
    with archive.open(member) as stream:
        while len(chunk := stream.read(_CHUNK)) == _CHUNK:
            if b"<" not in chunk:
                raise too_long(Location(file))


def _parse(
    archive: zipfile.ZipFile,
    member: str,
    parser: expat.XMLParserType,
    start: Callable[[str, Attributes], None],
) -> None:
    def refuse(*_: object) -> None:
        raise expat.ExpatError("it defines XML entities")

    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK):
            parser.Parse(chunk)
    parser.Parse(b"", True)


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _elements(archive: zipfile.ZipFile, member: str, tag: str) -> list[Attributes]:
    found = []

    def start(name: str, attributes: Attributes) -> None:
        if _local(name) == tag:
            found.append({_local(key): value for key, value in attributes.items()})

    _parse(archive, member, expat.ParserCreate(), start)
    return found


class _XlsxSheet:
    """A program that does not calculate asks for that on loading, and stores zero or a blank meanwhile."""

    def __init__(self, survey: Survey, calculated: bool) -> None:
        self._survey, self._calculated = survey, calculated
        self._parser = expat.ParserCreate()
        self._row = self._column = -1
        self._type = ""
        self._awaits_result = False

    def read(self, archive: zipfile.ZipFile, member: str) -> None:
        _parse(archive, member, self._parser, self._start)

    def _start(self, name: str, attributes: Attributes) -> None:
        name = _local(name)
        if name == "c":
            self._column += 1
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self._row, self._column = int(place[len(letters) :]) - 1, _column_of(letters)
            self._type, self._awaits_result = attributes.get("t", ""), False
            self._parser.CharacterDataHandler = None
            if self._type == "e":
                self._survey.fail(self._row, self._column)
        elif name in ("v", "is"):
            self._survey.reach(self._row, self._column)
            if self._awaits_result:
                self._parser.CharacterDataHandler = self._result
        elif name == "f" and self._type != "e" and self._row >= 0:
            if self._type == "str" and self._calculated:  # a text's result may be blank
                return
            self._survey.fail(self._row, self._column)
            self._awaits_result = True
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif name == "extLst":  # its rules of validation have formulas too
            self._parser.StartElementHandler = None

    def _result(self, text: str) -> None:
        if text.strip() and (self._calculated or text.strip() != "0"):
            self._survey.failed[-1].discard((self._row, self._column))


def _column_of(letters: str) -> int:
    column = 0
    for letter in letters[:8].upper():
        column = 26 * column + ord(letter) - 64
    return column - 1


class _OdsTables:
    """Rows and cells that are alike are written once, with a count."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._rows = self._columns = range(0)
        self._awaits_result = False
        self._parser = expat.ParserCreate()

    def read(self, archive: zipfile.ZipFile) -> None:
        _parse(archive, "content.xml", self._parser, self._start)

    def _fail(self) -> None:
        self._survey.failed[-1].update(product(self._rows, self._columns))

    def _start(self, name: str, attributes: Attributes) -> None:
        if name == "text:p" and self._awaits_result:  # a blank result is an empty paragraph
            self._survey.failed[-1].difference_update(product(self._rows, self._columns))
            self._parser.CharacterDataHandler = lambda text: self._fail() if text.strip() else None
        elif not name.startswith("text:"):
            self._parser.CharacterDataHandler = None
        self._awaits_result = False
        if name == "table:table":
            self._survey.next_sheet()
            self._rows = range(0)
        elif name == "table:table-row":
            self._rows, self._columns = _following(self._rows, attributes, "rows"), range(0)
        elif name in ("table:table-cell", "table:covered-table-cell"):
            self._columns = _following(self._columns, attributes, "columns")
            filled = any(key.startswith("office:") for key in attributes)
            kind = attributes.get("calcext:value-type")
            self._awaits_result = "table:formula" in attributes and not filled and kind is None
            failed = kind == "error" or self._awaits_result
            if filled or failed:
                self._survey.reach(self._rows.stop - 1, self._columns.stop - 1)
            if failed:
                self._fail()


def _following(last: range, attributes: Attributes, what: str) -> range:
    return range(last.stop, last.stop + max(1, int(attributes.get(f"table:number-{what}-repeated", 1))))

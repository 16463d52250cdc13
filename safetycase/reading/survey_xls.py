"""The survey of an XLS workbook: records of [MS-XLS] inside a compound file of [MS-CFB]."""

from collections.abc import Iterator, Sequence
from struct import iter_unpack, unpack_from

from safetycase.model.problems import RefusalError
from safetycase.reading.files import File
from safetycase.reading.survey import Survey

_NO_SECTOR = 0xFFFFFFFA  # and above: the marks that end a chain
_SMALL_SECTOR, _SMALL_STREAM = 64, 4096

_SHEET, _PASSWORD, _END = 0x85, 0x2F, 0x0A
_CALCULATED_BY, _FORMULAS_TEXT = 0x1C1, 0x207  # RecalcId and String
_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
_CELLS = (_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS, 0x203, 0x204, 0x27E, 0xFD, 0xD6)
_TEXT, _ERROR, _BLANK = 0, 2, 3  # results of a formula, other than a number


def survey_xls(file: File) -> Survey:
    survey, stream = Survey(file.name), _workbook_stream(file.data)
    opening = list(_records(stream, 0)) if stream else []
    if not stream or any(kind == _PASSWORD for kind, _ in opening):
        what = f"{file.name} cannot be read as a workbook (it has a password, or holds no workbook)"
        raise RefusalError(what, "save it again, without a password")
    calculated = any(kind == _CALCULATED_BY for kind, _ in opening)
    for start in [unpack_from("<I", body)[0] for kind, body in opening if kind == _SHEET]:
        survey.next_sheet()
        _survey_sheet(survey, _records(stream, start), calculated)
    return survey


def _survey_sheet(survey: Survey, records: Iterator[tuple[int, bytes]], calculated: bool) -> None:
    """A program that does not calculate gives each formula a blank result. One that does names itself."""
    awaiting_text = None
    for kind, body in records:
        if kind in _CELLS:
            row, column = unpack_from("<HH", body)
            survey.reach(row, column + (len(body) - 12) // 6 if kind == _NUMBERS else column)
            result = body[6] if kind == _FORMULA and body[12:14] == b"\xff\xff" else None
            awaiting_text = (row, column) if result == _TEXT else None
            error = result == _ERROR or (kind == _BOOLEAN_OR_ERROR and body[7] == 1)
            if error or awaiting_text or (result == _BLANK and not calculated):
                survey.fail(row, column)
        elif kind == _FORMULAS_TEXT and awaiting_text and (calculated or unpack_from("<H", body)[0]):
            survey.failed[-1].discard(awaiting_text)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that starts there. A stream that was cut short raises struct.error."""
    while (head := unpack_from("<HH", stream, at))[0] != _END:
        yield head[0], stream[at + 4 : at + 4 + head[1]]
        at += 4 + head[1]


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in iter_unpack("<I", data[: len(data) // 4 * 4])]


def _chain(sectors: bytes, size: int, table: Sequence[int], at: int) -> bytes:
    found: dict[int, bytes] = {}
    while at < _NO_SECTOR:
        if at in found:
            raise ValueError("its sectors form a loop")
        found[at], at = sectors[at * size : (at + 1) * size], table[at]
    return b"".join(found.values())


def _workbook_stream(data: bytes) -> bytes | None:
    size = 4096 if data[30] == 12 else 512
    directory_at, _, _, small_table_at, _, more_at = unpack_from("<6I", data, 48)
    sectors, places = data[size:], _numbers(data[76:512])
    while more_at < _NO_SECTOR:
        *more, more_at = _numbers(sectors[more_at * size : (more_at + 1) * size])
        if len(places := places + more) * size > len(data) + size * size:
            raise ValueError("its sectors form a loop")
    table = _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in places))
    directory = _chain(sectors, size, table, directory_at)
    streams = {
        directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]: unpack_from(
            "<II", directory, at + 116
        )
        for at in range(0, len(directory), 128)
    }
    if not (found := streams.get("Workbook") or streams.get("Book")):
        return None
    start, length = found
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, table, start)[:length]
    small_sectors = _chain(sectors, size, table, unpack_from("<I", directory, 116)[0])
    small_table = _numbers(_chain(sectors, size, table, small_table_at))
    return _chain(small_sectors, _SMALL_SECTOR, small_table, start)[:length]

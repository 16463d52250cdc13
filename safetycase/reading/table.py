"""A table file becomes sheets of rows. Its content, not its name, says what kind of file it is."""

from safetycase.reading.files import File
from safetycase.reading.rows import HeaderScore, Sheet
from safetycase.reading.separated import read_separated

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_table(file: File, header_score: HeaderScore) -> list[Sheet]:
    if file.data.startswith(_WORKBOOK_SIGNATURES):
        from safetycase.reading.workbook import read_workbook  # most runs need no workbook library

        return read_workbook(file)
    return [read_separated(file.text(), file.name, header_score)]

"""The one place where bytes become text."""

import codecs
import re
from pathlib import Path

from safetycase.model.problems import RefusalError

MAX_FILE_BYTES = 50 * 2**20

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_text(path: Path, name: str) -> str:
    """The file's text, with \\n for every line end. `name` is what a message calls the file."""
    try:
        if not path.is_file():
            raise RefusalError(f"there is no file {name}", "check the path and its letter case")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise RefusalError(f"{name} is larger than {MAX_FILE_BYTES // 2**20} MB", "split it")
        data = path.read_bytes()
    except OSError as error:
        raise RefusalError(f"{name} cannot be read ({error.strerror})", "check its permissions") from None
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise RefusalError(f"{name} is a workbook or an archive, not text", "save it as CSV")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise RefusalError(f"{name} is not text in a known encoding", "save it as UTF-8")
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff")).removesuffix("\x1a")


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) // 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Cyrillic words are runs of high bytes; Western accents stand alone among ASCII letters.
        in_runs = sum(map(len, re.findall(rb"[\xc0-\xff]{2,}", data)))
        beside_latin = len(re.findall(rb"(?<=[a-z])[\xc0-\xff]", data))
        return "cp1251" if in_runs > 2 * beside_latin else "cp1252"
    return "utf-8"

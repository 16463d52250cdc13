"""The one place where paths become bytes, and bytes become text."""

import codecs
import re
from pathlib import Path

from safetycase.model.frozen import frozen
from safetycase.model.problems import InputError, Location, Problem, RefusalError

MAX_FILE_BYTES = 50 * 2**20

_SAMPLED_BYTES = 2**21
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@frozen
class File:
    name: str  # what locations and messages call it
    data: bytes

    def text(self) -> str:
        """With \\n for every line end."""
        encoding = _encoding(self.data)
        try:
            text = self.data.decode(encoding)
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            raise self._not_text(line, f"a byte that is not {encoding}") from None
        if "\0" in text:
            raise self._not_text(text.count("\n", 0, text.index("\0")) + 1, "a NUL byte")
        for line_end in ("\r\r\n", "\r\n", "\r"):
            text = text.replace(line_end, "\n")
        return text.lstrip("\ufeff").removesuffix("\x1a")

    def _not_text(self, line: int, what: str) -> InputError:
        return InputError(
            [Problem(Location(self.name, line), f"the line holds {what}", "save it as UTF-8 text")]
        )


def read_file(path: Path, name: str) -> File:
    try:
        if not path.is_file():
            raise RefusalError(f"there is no file {name}", "check the path and its letter case")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise RefusalError(f"{name} is larger than {MAX_FILE_BYTES // 2**20} MB", "split it")
        return File(name, path.read_bytes())
    except OSError as error:
        raise RefusalError(f"{name} cannot be read ({error.strerror})", "check its permissions") from None


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) // 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    # Damaged UTF-8 must be refused, not read as a code page: that would garble every µ.
    as_utf8 = data.decode("utf-8", "replace")
    damaged = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    if 2 * damaged <= len(as_utf8) - len(as_utf8.encode("ascii", "ignore")):
        return "utf-8"
    # Cyrillic words are runs of high bytes, and a lone letter stands by a figure: 50В, 10к, С1.
    # Western accents stand alone among ASCII letters.
    first = as_utf8.index("\ufffd")
    sample = data[max(first - 2, 0) : first + _SAMPLED_BYTES]
    cyrillic = re.findall(
        rb"[\xc0-\xff]{2,}|(?<=\d) ?[\xc0\xc2\xca\xcc\xea](?![\w\x80-\xff])|(?<!\w)[\xca\xd1\xd5]\d", sample
    )
    beside_latin = len(re.findall(rb"(?<=[a-z])[\xc0-\xff]", sample))
    return "cp1251" if sum(map(len, cyrillic)) > 2 * beside_latin else "cp1252"

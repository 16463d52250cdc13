"""Seeded properties of the readers of BOMs, libraries and FMEDA sheets, and a short fuzz run."""

import csv
import io
import json
import random
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import safetycase
from safetycase.model import quantities, references
from safetycase.model.document import scalar
from safetycase.model.problems import InputError, Location, RefusalError
from safetycase.model.record import Scope
from safetycase.prediction.rules import RuleBook
from safetycase.prediction.setting import Setting
from safetycase.prediction.unit_rate import rate_bom
from safetycase.reading.bom import read_bom
from safetycase.reading.files import File
from safetycase.reading.fmeda_sheet import read_fmeda_sheet
from safetycase.reading.library import read_library
from tests.helpers import EXAMPLES
from tests.workbooks import edited, ods, xls, xlsx

BOMS = sorted(path for path in (Path(__file__).parent / "boms").iterdir() if path.suffix != ".md")
ROWS = [
    ["refs", "Qty", "value", "Voltage", "operating_voltage", "stress", "rate", "source"],
    ["R1-R3", 3, "4k7", "", "2.5 V", "", "", ""],
    ["C1", 1, "2.2uF", 50, "", 0.3, "", ""],
    ["U1", 1, "Модуль", "", "", "", "1.5 FIT", "Звіт"],
]
SHEET = b"refs,mode,share,effect,diagnostic,coverage,reason,reason_uk\nR1-R3,open,0.59,dangerous,d,90 %,a,b\n"
PIECES = [
    *(
        word.encode()
        for word in ("NaN", "-1", "1e999", "9" * 30, "0", "#REF!", "DNP", "R1-R9", "²", "٣", "µ", "İ")
    ),
    *(bytes([byte]) for byte in b"\"',;:\t\n\r {}[]<>&*/\x00\xff"),
]

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=50)


def rated(content):
    return rate_bom(read_bom(File("f", content)), RuleBook(), Setting())


def separated(rows, separator=",", line_end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    return text.getvalue()


def damaged(content, chance):
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(content))
        content = content[:at] + chance.choice(PIECES) + content[at + chance.choice((0, 1, 1, 5)) :]
    return content


def overwritten(content, chance):
    changed = bytearray(content)
    for at in chance.sample(
        [at for at, byte in enumerate(content) if byte not in b"\0 \xff"], chance.randint(1, 2)
    ):
        changed[at] = chance.randrange(256)
    return bytes(changed)


def damaged_inside(workbook, member):
    return lambda chance: edited(workbook, member, lambda xml: damaged(xml, chance))


BOOKS = {write: write({"S": ROWS}) for write in (xlsx, xls, ods)}
LIBRARY = (EXAMPLES / "interlocking" / "library.yaml").read_bytes()[:600]
CASES = {
    "exports": (lambda chance: damaged(chance.choice(BOMS).read_bytes(), chance), rated),
    "attributes": (lambda chance: damaged(separated(ROWS).encode(), chance), rated),
    "xlsx": (damaged_inside(BOOKS[xlsx], "xl/worksheets/sheet2.xml"), rated),
    "ods": (damaged_inside(BOOKS[ods], "content.xml"), rated),
    "xls": (lambda chance: overwritten(BOOKS[xls], chance), rated),
    "zip directory": (lambda chance: BOOKS[ods][:-200] + overwritten(BOOKS[ods][-200:], chance), rated),
    "library": (
        lambda chance: damaged(LIBRARY, chance),
        lambda content: RuleBook(library=read_library(File("f", content), Scope())),
    ),
    "fmeda": (
        lambda chance: damaged(SHEET, chance),
        lambda content: read_fmeda_sheet(File("f", content), scalar("u", Location("p")), Scope()),
    ),
}


@pytest.mark.parametrize("kind", CASES)
def test_a_damaged_file_is_read_or_refused(kind):
    make, read = CASES[kind]
    usable = 0
    for seed in range(120):
        with suppress(InputError, RefusalError):
            read(make(random.Random(seed)))
            usable += 1
    assert usable  # or the damage would never get past the first check


@seeded
@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]),
    separator=st.sampled_from(",;\t|"),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    title=st.sampled_from([[], [["Test board, issue 2"]], [[], ["Плата"], []]]),
    padding=st.sampled_from(["", " ", "\xa0"]),
    mark=st.sampled_from(".,"),
    case=st.sampled_from([str, str.upper, str.title]),
)
def test_how_a_bom_is_saved_changes_no_rate(encoding, separator, line_end, title, padding, mark, case):
    body = [[f"{padding}{cell}{padding}".replace(".", mark) for cell in row] for row in ROWS[1:]]
    rows = [*title, [case(name) for name in ROWS[0]], body[0], [""] * 8, *body[1:], []]
    saved = rated(separated(rows, separator, line_end).encode(encoding))
    clean = rated(separated(ROWS).encode())
    assert [(part.refs, part.rate) for part in saved.parts] == [
        (part.refs, part.rate) for part in clean.parts
    ]


@seeded
@given(st.lists(st.tuples(st.sampled_from(["R", "C", "VD"]), st.integers(1, 12))))
def test_compact_references_read_back(numbered):
    refs = tuple(f"{letters}{number}" for letters, number in numbered)
    assert references.split(references.compact(refs)) == refs


@seeded
@given(st.decimals(0, 10**6, places=6))
def test_a_quantity_is_the_nearest_float_to_its_exact_value(number):
    assert quantities.parse_rate(f"{number:f} FIT") == float(Fraction(number) / 10**9)


def test_json_gives_each_part_one_line():
    unit = safetycase.predict(BOMS[0])
    text = unit.to_json()
    lines = [json.loads(line.rstrip(",")) for line in text.splitlines() if '"factors"' in line]
    assert json.loads(text) == unit.to_dict()
    assert lines == unit.to_dict()["parts"]

"""Tables as people save them, and past the stated limits."""

import io
import struct

import pytest
import xlsxwriter

from safetycase.model.document import scalar
from safetycase.model.problems import InputError, Location
from safetycase.model.record import Scope
from safetycase.reading import bom, files, survey
from safetycase.reading.axle_trial import read_consists, read_sensor_log
from safetycase.reading.fmeda_sheet import read_fmeda_sheet
from safetycase.reading.service_records import read_service_records
from tests.helpers import near, predict, problems_of
from tests.workbooks import ERROR, edited, ods, xls, xlsx

HEADER = ["refs", "value", "stress"]
SHEET = "xl/worksheets/sheet2.xml"
FORMULA = "=1/4"
TEXT_RESULT, BLANK_RESULT = (struct.pack("<B5xH", kind, 0xFFFF) for kind in (0, 3))


def read_bom(file):
    return bom.read_bom(file, {}, "en")


def read_sheet(file):
    scope = Scope()
    list(read_fmeda_sheet(file, scalar("u", Location("project.yaml")), scope))
    raise InputError(scope.problems)


def refusal(folder, content):
    (problem,) = problems_of(predict, folder, content)
    return problem.removeprefix("bom.csv:")


@pytest.mark.parametrize("write", [xlsx, xls, ods])
@pytest.mark.parametrize(
    ("row", "role"),
    [(["R2", "1k", ERROR], "stress"), ([ERROR, ERROR, ERROR], "refs")],
    ids=["cell", "last row"],
)
def test_an_error_cell_is_refused_in_every_kind_of_workbook(tmp_path, write, row, role):
    content = write({"BOM": [HEADER, ["R1", "1k", 0.2], row]})
    assert refusal(tmp_path, content).startswith(f"3: the spreadsheet has put #ERROR! in place of the {role}")


def in_small_sectors(workbook):
    """The same XLS file as [MS-CFB] stores a stream of under 4,096 bytes. xlwt pads its own to that size."""
    end, length = 0xFFFFFFFE, 2048

    def sector(*numbers):
        return struct.pack(f"<{len(numbers)}I", *numbers).ljust(512, b"\xff")

    def entry(name, kind, child, start, size):
        head = struct.pack("<64sHBB3i", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, -1, -1, child)
        return head.ljust(116, b"\0") + struct.pack("<IQ", start, size)

    header = workbook[:44] + struct.pack("<9I", 1, 1, 0, 4096, 2, 1, end, 0, 0)
    directory = entry("Root Entry", 5, 1, 3, length) + entry("Workbook", 2, -1, 0, length)
    tables = (
        sector(0xFFFFFFFD, end, end, 4, 5, 6, end),
        directory.ljust(512, b"\0"),
        sector(*range(1, 32), end),
    )
    return b"".join([header.ljust(512, b"\xff"), *tables, workbook[512 : 512 + length]])


def test_a_small_xls_file(tmp_path):
    rows = [HEADER, ["R1", "1k", 0.2]]
    assert predict(tmp_path, in_small_sectors(xls({"BOM": rows}))).parts[0].load_ratio == 0.2
    spoilt = in_small_sectors(xls({"BOM": [*rows, ["R2", "1k", ERROR]]}))
    assert refusal(tmp_path, spoilt).startswith("3: the spreadsheet has put #ERROR!")


@pytest.mark.parametrize("write", [xlsx, xls, ods])
@pytest.mark.parametrize(
    ("read", "rows"),
    [
        (read_bom, [HEADER, ["R1", "1k", 0.2], ["R2", "1k", FORMULA]]),
        (read_bom, [["refs", "value", "quantity"], ["R1", "1k", 1], ["R2", "1k", FORMULA]]),
        (read_sheet, [["refs", "mode", "effect"], ["R1", "open", "protective"], ["R2", "open", FORMULA]]),
        (read_service_records, [["hours", "failed", "count"], [100, 1, 1], [200, 1, FORMULA]]),
        (read_sensor_log, [["time", "sensor", "train"], [1, "A", "t"], [2, "B", FORMULA]]),
        (read_consists, [["train", "vehicles", "direction"], ["s", "4 4", "AB"], ["t", "4 4", FORMULA]]),
    ],
    ids=["stress", "quantity", "FMEDA", "service", "log", "consists"],
)
def test_every_reader_refuses_a_formula_without_a_result(write, read, rows):
    (problem,) = problems_of(read, files.File("t", write({"Table": rows})))
    assert problem.startswith("t:3: the spreadsheet has put #ERROR!")


def xls_with_result(result, *, calculated, text=None):
    """The formula's eight bytes of result, and the String record after it, are those of [MS-XLS]."""

    def change(stream):
        at = stream.index(BLANK_RESULT)
        end = at - 6 + struct.unpack_from("<H", stream, at - 8)[0]
        after = b"" if text is None else struct.pack("<3HB", 0x207, 3 + len(text), len(text), 0) + text
        stream = stream[:at] + result + stream[at + 8 : end] + after + stream[end:]
        # A RecalcId takes the place of as many bytes of the padded user name.
        name = stream.index(struct.pack("<HH", 0x5C, 112))
        records = struct.pack("<HH100x4HI", 0x5C, 100, 0x1C1, 8, 0x1C1, 0, 1)
        return stream[:name] + records + stream[name + 116 :] if calculated else stream

    return xls({"BOM": [HEADER, ["R1", "1k", FORMULA]]}, change)


@pytest.mark.parametrize("calculated", [False, True])
@pytest.mark.parametrize(("result", "text"), [(struct.pack("<d", 0.25), None), (TEXT_RESULT, b"25 %")])
def test_an_xls_formula_with_a_result_is_read(tmp_path, result, text, calculated):
    content = xls_with_result(result, calculated=calculated, text=text)
    assert predict(tmp_path, content).parts[0].load_ratio == 0.25


@pytest.mark.parametrize(("result", "text"), [(BLANK_RESULT, None), (TEXT_RESULT, b"")])
def test_a_blank_result_counts_only_in_an_xls_file_that_was_calculated(tmp_path, result, text):
    blank = predict(tmp_path, xls({"BOM": [HEADER, ["R1", "1k"]]}))
    assert predict(tmp_path, xls_with_result(result, calculated=True, text=text)) == blank
    assert "#ERROR!" in refusal(tmp_path, xls_with_result(result, calculated=False, text=text))


def test_an_xls_formula_whose_text_is_missing_is_refused(tmp_path):
    assert "#ERROR!" in refusal(tmp_path, xls_with_result(TEXT_RESULT, calculated=True))


def test_an_ods_formula_with_a_paragraph_and_no_value(tmp_path):
    """LibreOffice writes an empty one for a blank result."""

    def showing(text):
        book, end = ods({"BOM": [HEADER, ["R1", "1k", FORMULA]]}), b"</text:p></table:table-cell>"
        return edited(book, "content.xml", lambda xml: xml.replace(b'1/4"/>', b'1/4"><text:p>' + text + end))

    assert predict(tmp_path, showing(b"")) == predict(tmp_path, ods({"BOM": [HEADER, ["R1", "1k"]]}))
    assert "#ERROR!" in refusal(tmp_path, showing(b"0.25"))


def from_a_script(result):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["R1", "1k"])
        sheet.write_formula(1, 2, FORMULA, None, result)
    return content.getvalue()


@pytest.mark.parametrize("result", [0, "", " "])
def test_what_a_script_stores_in_place_of_a_result_is_refused(tmp_path, result):
    assert refusal(tmp_path, from_a_script(result)).startswith("2: the spreadsheet has put #ERROR!")


def test_a_result_that_a_script_gives_or_a_zero_that_was_calculated_is_read(tmp_path):
    assert predict(tmp_path, from_a_script(0.25)).parts[0].load_ratio == 0.25
    saved = edited(
        from_a_script(0), "xl/workbook.xml", lambda text: text.replace(b' fullCalcOnLoad="1"', b"")
    )
    assert predict(tmp_path, saved).parts[0].load_ratio == 0


def test_a_formula_with_a_result_is_read(tmp_path):
    content = xlsx({"BOM": [HEADER, ["R1", "1k", "=1/4"]]})
    computed = edited(
        content, SHEET, lambda xml: xml.replace(b"<v></v>", b"<v />").replace(b"<v />", b"<v>0.25</v>")
    )
    assert predict(tmp_path, computed).parts[0].load_ratio == 0.25


@pytest.mark.parametrize(
    "cell",
    [
        "04-Jan",
        "4.Jul",
        "Jan-50",
        "01.май",
        "04.лип",
        "04.07.2026",
        "1/4/2026",
        "2026-01-04",
        "#ЗНАЧ!",
        "#Н/Д",
        "####",
    ],
)
def test_a_value_that_became_a_date_or_an_error_in_a_text_export(tmp_path, cell):
    assert refusal(tmp_path, f"refs;value\nR1;{cell}\n").startswith(f"2: the spreadsheet has put {cell} in")


@pytest.mark.parametrize("value", ["MAR-6", "22-27-2021", "1/4W", "DEC-10"])
def test_a_name_that_is_only_like_a_date(tmp_path, value):
    assert predict(tmp_path, f"refs,value\nJ1,{value}\n").parts[0].value == value


@pytest.mark.parametrize(
    ("column", "cell"),
    [("Power", "04-Jan"), ("Voltage", "#N/A"), ("Footprint", "#REF!"), ("MPN", "8.85012E+11")],
)
def test_a_spoilt_rating_or_description_warns(tmp_path, column, cell):
    (warning,) = predict(tmp_path, f"refs,value,{column}\nR1,1k,{cell}\n").warnings
    assert (warning.location.line, cell in warning.what) == (2, True)


def test_a_lone_cyrillic_unit_shows_the_code_page(tmp_path):
    unit = predict(tmp_path, "refs,value,operating_voltage\nC1,1uF 50В,10 V\n".encode("cp1251"))
    assert unit.parts[0].load_ratio == near(0.2)
    unit = predict(tmp_path, "refs,value\nC1,1µF à côté\n".encode("cp1252"))
    assert unit.parts[0].value == "1µF à côté"


@pytest.mark.parametrize("cell", ["NaN", "inf", "-Infinity", "1e999", "-1"])
@pytest.mark.parametrize(
    ("column", "unit"),
    [("Qty", ""), ("stress", ""), ("rate", " FIT"), ("operating_power", " W"), ("duty_cycle", " %")],
)
def test_a_figure_that_cannot_be_is_refused_at_its_line(tmp_path, column, unit, cell):
    assert refusal(tmp_path, f"refs,value,{column}\nR1,1k,\nR2,1k,{cell}{unit}\n").startswith("3: ")


def test_marks_of_thousands(tmp_path):
    head = "refs;rate (FIT)\nU1;"
    assert predict(tmp_path, f"{head}1 250,5\n").rate == near(1250.5e-9)
    assert predict(tmp_path, f"{head}1.250\nU2;0.5\n").rate == near(1.75e-9)
    assert refusal(tmp_path, f"{head}1.250\nU2;0,5\n").startswith(
        "2: rate: the point in '1.250 FIT' may mark"
    )
    for cell in ("1,250.5", "1.250,5"):
        assert "more than one point or comma" in refusal(tmp_path, f"{head}{cell}\n")


def test_a_share_over_the_whole_is_refused(tmp_path):
    assert "more than 100 %" in refusal(tmp_path, "refs,value,duty_cycle\nR1,1k,101 %\n")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("\n" * 200_000, "200001: the table has over 200000 rows"),
        ("R1,1k" + "," * 16_383, "2: the table has over 16384 columns"),
        ("R1," + "k" * 100_001, "2: a cell has over 100000 characters"),
        ("R1," + "k" * 140_000, "2: a cell has over 100000 characters"),
        ("R1," + "k" * 1_000_000, "2: the line has over 1000000 characters"),
        (("," * 10_000 + "\n") * 1001, "1: the table has over 10000000 cells"),
        ("R1-R10001,1k", "2: the range R1-R10001 names over 10000 parts"),
        ("R1-R9999 " * 11 + ",1k", "2: the list names over 100000 parts"),
        ("R1-9999 " * 11 + ",1k", "2: the list names over 100000 parts"),
    ],
    ids=lambda text: text[:30],
)
def test_limits_of_text(tmp_path, rows, cause):
    assert refusal(tmp_path, f"refs,value\n{rows}".encode()).startswith(cause)


def test_a_far_away_cell_is_refused_before_memory_is_taken_for_it(tmp_path):
    rows = [HEADER, ["R1", "1k", 0.5]]
    far = edited(xlsx({"BOM": rows}), SHEET, lambda xml: xml.replace(b'r="C2"', b'r="XFD1048576"'))
    assert refusal(tmp_path, far).startswith("1048576: the table has over 200000 rows")
    many = b'<table:table-cell table:number-columns-repeated="99999999" office:value-type="float"'
    wide = edited(
        ods({"BOM": rows}),
        "content.xml",
        lambda xml: xml.replace(b'<table:table-cell office:value-type="float"', many),
    )
    assert refusal(tmp_path, wide).startswith("2: the table has over 16384 columns")
    old = xls({"BOM": [*rows, *[[]] * 65_000, [*[None] * 255, "x"]]})
    assert refusal(tmp_path, old).startswith("65003: the table has over 10000000 cells")


@pytest.mark.parametrize(("length", "line"), [(100_001, 2), (5_000_000, 1)])
def test_a_huge_cell_in_a_workbook(tmp_path, length, line):
    assert refusal(tmp_path, ods({"BOM": [HEADER, ["R1", "k" * length]]})).startswith(
        f"{line}: a cell has over"
    )


def test_limits_of_size(tmp_path, monkeypatch):
    monkeypatch.setattr(survey, "MAX_UNPACKED_BYTES", 2**20)
    padded = edited(xlsx({"BOM": [HEADER]}), SHEET, lambda xml: xml + b" " * 2**20)
    assert "unpacks to over 1 MB" in refusal(tmp_path, padded)
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**20)
    assert "larger than 1 MB" in refusal(tmp_path, b" " * (2**20 + 1))


def test_a_workbook_may_define_no_entities(tmp_path):
    content = edited(
        ods({"BOM": [HEADER]}), "content.xml", lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml
    )
    assert "it defines XML entities" in refusal(tmp_path, content)

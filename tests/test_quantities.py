import pytest

from safetycase.model import markings, references
from safetycase.model import quantities as q
from safetycase.model.problems import RefusalError
from tests.helpers import near


@pytest.mark.parametrize(
    ("parse", "text", "expected"),
    [
        (q.parse_time, "20 years", 175_200),
        (q.parse_time, "3 months", 2190),
        (q.parse_time, "200 ms", 0.2 / 3600),
        (q.parse_time, "1,5h", 1.5),
        (q.parse_time, "200 000 h", 200_000),
        (q.parse_time, "15 хв", 0.25),
        (q.parse_time, "2 роки", 17_520),
        (q.parse_rate, "10 FIT", 1e-8),
        (q.parse_rate, "2,5e-6 /h", 2.5e-6),
        (q.parse_rate, "3 /1e6h", 3e-6),
        (q.parse_rate, "1e-9 1/h", 1e-9),
        (q.parse_share, "99,9 %", 0.999),
        (q.parse_share, "0,125", 0.125),
        (q.parse_temperature, "−40 °C", -40),
        (q.parse_power, "1/4 W", 0.25),
        (q.parse_power, "500 mW", 0.5),
        (q.parse_bits, "128 Kbit", 131_072),
    ],
)
def test_quantities(parse, text, expected):
    assert parse(text) == near(expected, 1e-15)


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (q.parse_time, "4", "no unit"),
        (q.parse_rate, "1e-6", "no unit"),
        (q.parse_temperature, "40", "no unit"),
        (q.parse_time, "4 m", "does not fit"),
        (q.parse_rate, "4 h", "does not fit"),
        (q.parse_time, "200,000 h", "thousands or decimals"),
        (q.parse_time, "-1 h", "negative"),
        (q.parse_rate, "nan /h", "not a number"),
        (q.parse_rate, "inf /h", "not a number"),
        (q.parse_rate, "1e999 /h", "range"),
        (q.parse_rate, "1e-999 /h", "range"),
        (q.parse_share, "99", "more than 100"),
        (q.parse_count, "1.5", "whole"),
        (q.parse_time, "1 год", "year in Russian"),
        (q.parse_rate, "1e-6 1/год", "year in Russian"),
    ],
)
def test_refusals(parse, text, cause):
    with pytest.raises(RefusalError, match=cause):
        parse(text)


def test_the_ukrainian_hour_needs_the_language():
    assert q.parse_time("4 год", "uk") == 4
    assert q.parse_rate("1e-6 1/год", "uk") == 1e-6


@pytest.mark.parametrize(
    ("read", "text", "expected"),
    [
        (markings.resistance, "4k7", 4700),
        (markings.resistance, "0R5", 0.5),
        (markings.resistance, "R10 1W", 0.1),
        (markings.resistance, "RES-10K-1%-0603", 1e4),
        (markings.resistance, "RES SMD 2.2 OHM 1% 1/10W 0603", 2.2),
        (markings.resistance, "С2-33Н-0,125-4,7 кОм±5%", 4700),
        (markings.capacitance, "2 200uF", 2.2e-3),
        (markings.capacitance, "100u16V", 1e-4),
        (markings.capacitance, "К10-17б-Н90-0,1 мкФ", 1e-7),
        (markings.resistance, "49.9R/1%/R0402", 49.9),
        (markings.resistance, "1mOhm", 1e-3),
        (markings.resistance, "1MOhm", 1e6),
        (markings.resistance, "6,49k 1%", 6490),
        (markings.capacitance, "100nF/50V", 1e-7),
        (markings.capacitance, "2u2", 2.2e-6),
        (markings.capacitance, "4,7 µF", 4.7e-6),
        (markings.capacitance, "4,700uF", 4.7e-3),
        (markings.capacitance, ".1uF", 1e-7),
        (markings.capacitance, "CAP CER 0.1UF 50V X7R", 1e-7),
        (markings.frequency, "32.768KHZ", 32_768),
        (markings.frequency, "16M", 16e6),
    ],
)
def test_markings(read, text, expected):
    assert read(text) == near(expected)


@pytest.mark.parametrize("text", ["104", "X7R", "CL10B224KA8NNNC", ""])
def test_an_unclear_capacitance_is_not_guessed(text):
    assert markings.capacitance(text) is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("R1,R2, R3 R4;R5", "R1 R2 R3 R4 R5"),
        ("R37,R48-R51", "R37 R48 R49 R50 R51"),
        ("R8 ... R10", "R8 R9 R10"),
        ("C08–C10", "C08 C09 C10"),
        ("CH1-6", "CH1-6"),
        ("USB-UART1", "USB-UART1"),
    ],
)
def test_references(text, expected):
    assert references.split(text) == tuple(expected.split())


def test_compact_references_read_back():
    refs = ("R1", "R2", "R3", "R5", "R6", "C9", "C10", "C11")
    assert references.compact(refs) == "R1-R3, R5, R6, C9-C11"
    assert references.split(references.compact(refs)) == refs


@pytest.mark.parametrize("text", ["R5-R1", "R1-R999999"])
def test_impossible_ranges(text):
    with pytest.raises(RefusalError, match="range"):
        references.split(text)

"""The short cuts of reading a BOM lose nothing: each is held against the plain search that it spares."""

import re
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from safetycase.model import markings, quantities
from safetycase.model.problems import InputError, Location
from safetycase.reading.bom import read_bom
from safetycase.reading.files import File
from safetycase.reading.patterns import Sieve
from safetycase.reading.ratings import rating_in
from safetycase.reading.recognition_clues import clues
from safetycase.reading.recognition_rules import rules
from safetycase.reading.rows import checked_row, cleaned
from tests.helpers import EXAMPLES

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)
ITEMS = [
    "a",
    "bc",
    "4",
    "07",
    " ",
    "-",
    ".",
    r"\d",
    r"\b",
    r"\|",
    r"\.",
    "[a4]",
    "[^a]",
    "[a-c]",
    "[1-5]",
    "[| ]",
]
REPEATS = ["", "", "", "?", "*", "+", "{2}", "{0,2}", "{,1}", "+?", "??"]


def around(inner):
    repeated = st.builds("(?:{}){}".format, inner, st.sampled_from(REPEATS))
    looked_for = st.builds("({}{})".format, st.sampled_from(["?=", "?!", ""]), inner)
    return (
        repeated
        | looked_for
        | st.builds("".join, st.lists(inner, min_size=2, max_size=4))
        | st.builds("{}|{}".format, inner, inner)
    )


ITEM = st.builds(
    lambda item, times: item + times * (item != r"\b"), st.sampled_from(ITEMS), st.sampled_from(REPEATS)
)
SOURCES = st.recursive(ITEM, around, max_leaves=6)
TEXT = st.lists(st.sampled_from(["a", "bc", "c", "4", "07", "٥", " ", "-", "."]), max_size=6).map("".join)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\bto-?92|diode", {"to-11", "to11", "diode"}),
        (r"relays?\b", {"relays", "relay"}),
        (r"bd\d{3}", {"bd1"}),
        (r"x[5-8][rs]", {"x1r", "x1s"}),
        (r"(?=.*jack)(?!.*magnetics)", {"jack"}),
        (r"\w+|led", {"", "led"}),
    ],
)
def test_the_clues_of_a_pattern(source, expected):
    assert set(clues(source)) == expected


@pytest.mark.parametrize("source", ["(?i)led", "(?P<pins>1)", r"\u04af", r"(a)\1"])
def test_a_pattern_whose_clues_would_be_wrong_is_refused(source):
    with pytest.raises(ValueError, match="not provided for"):
        clues(source)


@seeded
@given(SOURCES, st.lists(st.tuples(TEXT, TEXT), min_size=10, max_size=10))
def test_no_pattern_of_any_form_is_ruled_out_where_it_is_found(source, texts):
    sieve = Sieve()
    pattern = sieve.pattern(source)
    for first, second in texts:
        if re.search(source, first):
            assert sieve.possible(first) == pattern.bit
        if re.search(source, f"{first} | {second}"):
            assert sieve.possible(first) | sieve.possible(second)


def test_the_sieve_keeps_each_rule_that_an_export_meets_and_few_others():
    exports = [*(Path(__file__).parent / "boms").glob("*.csv"), *EXAMPLES.glob("*/bom/*.csv")]
    lines = {line.lower() for path in exports for line in File("f", path.read_bytes()).text().split("\n")}
    sieve = rules().sieve
    pairs = [(pattern, line) for line in lines for pattern in sieve.patterns.values()]
    found = {(pattern, line) for pattern, line in pairs if pattern.search(line)}
    kept = {(pattern, line) for pattern, line in pairs if sieve.possible(line) & pattern.bit}
    assert len(found) > 500
    assert found <= kept
    assert len(kept) < len(pairs) / 8


def test_no_rule_is_met_by_an_empty_text():
    assert not [pattern.source for pattern in rules().sieve.patterns.values() if pattern.search("")]


def test_texts_of_one_outline_keep_their_own_ratings():
    texts = ["RES 1/10W", "RES 1/16W", "RES 0/10W", "RES 3/20W"]
    assert [rating_in("rated_power", text) for text in texts] == [0.1, 0.0625, 10, 0.15]


@pytest.mark.parametrize("cell", ["#DIV/0!", "Err:502", "4-Jul", "2021-03-04", "4.7.1999", "12 січ"])
def test_a_spoilt_cell_is_found_among_the_outlines(cell):
    with pytest.raises(InputError, match=r"b\.csv:3: the spreadsheet has put"):
        read_bom(File("b.csv", f"refs,value\nR1,1k\nR2,{cell}\n".encode()))


@seeded
@given(st.lists(st.text("a| \t\n\x1f\xa0\u200b１", max_size=4), max_size=4))
def test_a_row_that_is_taken_for_clean_is_clean(cells):
    assert checked_row(cells, Location("f")).cells == cleaned(cells)


@seeded
@given(st.decimals(0, 10**8, places=9))
def test_a_plain_figure_reads_as_a_fuller_spelling_does(number):
    assert quantities.parse_voltage(f"{number:f} V") == float(Fraction(number))
    assert markings.capacitance(f"{number:f}nF") == markings.capacitance(f"CAP {number:f}nF 50V")
    assert markings.resistance(f"{number:f}k") == markings.resistance(f"{number:f} kOhm")

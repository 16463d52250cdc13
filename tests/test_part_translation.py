"""In Ukrainian, what is said of parts holds no English, and every figure is the English run's."""

import csv
import io
import json
import re
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir

import safetycase
from safetycase.model.failure_modes import EFFECTS
from safetycase.model.language import TERM, catalogue, speaking
from safetycase.model.parts import PartAttributes
from safetycase.prediction import mil217f, part_rate
from safetycase.prediction.mil217f import FAMILIES, SYNONYMS
from safetycase.prediction.mode_shares import default_shares
from safetycase.prediction.names import family_name
from safetycase.prediction.worksheet import Worksheet, unit_of
from safetycase.reading.recognition_rules import rules
from tests.helpers import assess, one_part, predict

EXPORTS = sorted(path for path in (Path(__file__).parent / "boms").iterdir() if path.suffix != ".md")
PROSE = ("assumed", "doubts", "overstress", "unrated_reason", "reason", "what", "remedy", "shares_source")

# Each is unrated, overstressed or doubted, or rests on an assumption that a plain part does not.
TROUBLED = [
    {"refs": "Z900", "value": "?"},
    {"refs": "", "value": "?", "quantity": "2"},
    {"refs": "U900", "value": "ESP32-WROOM module"},
    {"refs": "U901", "value": "XQ17"},
    {"family": "resistor", "value": "?", "operating_voltage": "5 V"},
    {"family": "resistor", "operating_power": "2.5 W"},
    {"family": "resistor", "operating_power": "0.3 W", "rated_power": "0.25 W", "stress": "0.1"},
    {"family": "resistor", "stress": "1.205", "duty_cycle": "0.5", "write_cycles": "5"},
    {"family": "resistor", "stress": "0.05", "operating_temperature": "20.5 C"},
    {"family": "relay", "operating_current": "9 A", "rated_current": "1 mA"},
    {"family": "bipolar", "operating_voltage": "900 V", "rated_voltage": "1 V"},
    {"family": "capacitor", "operating_power": "0.9 W", "rated_power": "1 W", "rated_ambient": "35 C"},
    {"family": "capacitor", "operating_temperature": "160.5 C", "rated_temperature": "30 C"},
    {"family": "diode", "style": "stack"},
    {"family": "diode", "case_temperature": "60 C", "operating_temperature": "62 C"},
    {"family": "bipolar", "style": "linear", "operating_power": "1.5 W"},
    {"family": "mosfet", "operating_frequency": "900 MHz"},
    {"family": "relay", "load_type": "lamp", "stress": "0.9"},
    {"family": "relay", "environment": "CL"},
    {"family": "optocoupler", "channels": "3"},
    {"family": "logic", "gates": "90000", "operating_power": "0.1 W"},
    {"family": "memory"},
    {"family": "memory", "style": "flash", "bits": "4096", "write_cycles": "900000"},
    {"family": "rf_bipolar", "style": "low noise", "rated_power": "2 W"},
    {"family": "rf_diode", "operating_frequency": "40.5 GHz"},
    {"family": "gaas_fet", "output_power": "7 W"},
    {"family": "gaas_fet", "environment": "MF"},
    {"family": "rf_fet", "output_power": "1 W"},
    {"family": "crystal", "value": "32.768kHz"},
    {"family": "connector", "operating_current": "1 A"},
    {"family": "motor", "rated_power": "800 W"},
    {"family": "synchro", "brushes": "6"},
    *(
        {
            "family": "logic",
            "lambda0": "33 FIT",
            "source": "ДОВІДНИК",
            "environment": where,
            "coefficients": given,
        }
        for where in ("GF", "GM")
        for given in ("Km=1", "Km=1; Kn=1; Ke=1.5")
    ),
]

UNTIDY = """
    Плата 1
    Reference,Value,Qty,Notes,Style,Pins,Operating temp.
    Resistors
    R1-4,1k,,,,,
    R10/11,1k,,,,,
    R1,1k,3,,Axial,,
    R20,1k,1,DNP,,,
    R21,1k,1,DNP for variant B,,,
    U1,LM358,1,,,a few,
    H1,MountingHole,1,,,,
    TP1,TestPoint,1,,,,
    ,10k,,0603,,,
    Page 1 of 2
    Плата 2
    Checked:,,,,,,
    See drawing 17
    Total,,12,,,,
    """


def bom_of(rows):
    rows = [{"refs": f"Z{number}"} | row for number, row in enumerate(rows, 1)]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def every_style():
    for family, models in FAMILIES.items():
        needed = {"memory": {"bits": "4096"}, "diode": {"channels": "2"}}.get(family, {})
        for style in ("", *models.styles):
            yield {"family": family, "style": style} | needed


def leaves(data, key=""):
    if isinstance(data, dict | list):
        for name, each in data.items() if isinstance(data, dict) else ((key, each) for each in data):
            yield from leaves(each, name)
    else:
        yield key, data


def english_words(text):
    """Keys in quotes, places in files, abbreviations and symbols such as Ke are none."""
    return re.findall(r"[A-Za-z]*[a-z]{2,}|\b[a-z]\b", re.sub(r"'[^']*'|\S+:\d+|\bpi_E\b", "", text))


def figures(text):
    text = text.replace("1/год", "/h")
    return sorted(re.findall(r"\d+(?:\.\d+)?", re.sub(r"(?<=\d)[, ](?=000\b)", "", text).replace(",", ".")))


def compared(english, ukrainian):
    """The English prose, once the Ukrainian is shown to differ from it in language alone."""
    prose = set()
    for (key, one), (same_key, other) in zip(leaves(english), leaves(ukrainian), strict=True):
        assert key == same_key
        if one and (key in PROSE or (key == "suggested_rule" and one.startswith("#"))):
            assert not english_words(other), other
            assert figures(one) == figures(other), other
            prose.add(one)
        else:
            assert one == other, key
    return prose


def in_both(action):
    english = json.loads(action().to_json())
    with speaking("uk"):
        return english, json.loads(action().to_json())


def without_term(words):
    """A code such as RWR or DPDT needs none."""
    return sorted({word for word in words if word != word.upper() and (TERM, word) not in catalogue("uk")})


def test_every_word_of_the_tables_has_a_term():
    styles = [(family, style) for family, models in FAMILIES.items() for style in models.styles]
    words = [*FAMILIES, *SYNONYMS, *(style for _, style in styles), *EFFECTS]
    words += [
        mode for family, style in [*styles, (None, None)] for mode in default_shares(family, style).percent
    ]
    words += [name.replace("_", " ") for name in PartAttributes.declared_keys]
    words += [part_rate.STATED, part_rate.HANDBOOK_METHOD, part_rate.NATIONAL]
    words += [
        rule.gives[key] for rule in rules().kinds for key in ("doubt", "not_a_part") if key in rule.gives
    ]
    assert without_term(words) == []


def test_every_choice_and_every_input_of_the_models_has_a_term(tmp_path, monkeypatch):
    words, choose = set(), Worksheet.choose

    def noting(sheet, name, table, *more):
        words.update(table)
        return choose(sheet, name, table, *more)

    monkeypatch.setattr(Worksheet, "choose", noting)
    unit = predict(tmp_path, bom_of([*every_style(), *TROUBLED]))
    names = {name.replace("_", " ") for part in unit.parts for name in part.inputs}
    assert {"non-ER", "cerdip", "gold", "hamming"} < words
    assert without_term(words | names - {"Ke"}) == []


def test_every_message_of_the_models_is_given_in_ukrainian_with_the_same_figures(tmp_path):
    prose = compared(*in_both(lambda: predict(tmp_path, bom_of([*every_style(), *TROUBLED]))))
    models = Path(mil217f.__file__).parent
    messages = {each[2] for each in extract_from_dir(models, keywords=dict.fromkeys(["tr", "mark"]))}
    patterns = {each: ".*".join(map(re.escape, re.split(r"\{.*?\}", each))) for each in messages}
    unmet = [
        each for each, pattern in patterns.items() if not any(re.search(pattern, text) for text in prose)
    ]
    # These two need a project, and the test of one meets them.
    assert sorted(each[:20] for each in unmet) == ["the stated operating", "write wear is scaled"]


def test_excluded_lines_and_warnings_are_given_in_ukrainian(tmp_path):
    english, ukrainian = in_both(lambda: predict(tmp_path, UNTIDY))
    compared(english, ukrainian)
    assert {each["reason"] for each in english["excluded"]} == {
        "a heading", "not fitted", "a hole", "a test point", "part of the page's frame", "a title", "a label",
        "a heading or a remark", "a total",
    }  # fmt: skip
    assert len(english["warnings"]) == 9


@pytest.mark.parametrize("path", EXPORTS, ids=lambda path: path.name)
def test_a_cad_export_is_read_alike_in_both_languages(path):
    assert compared(*in_both(lambda: safetycase.predict(path)))


def test_the_rules_and_the_fmeda_of_a_project_are_reported_in_ukrainian(tmp_path):
    phases = [{"share": 0.5, "ambient": each} for each in ("20 C", "50 C")]

    def run(language):
        (tmp_path / "modes.csv").write_text("refs,value,mode,effect\nR1,2k,open,protective\n")
        results = assess(
            tmp_path,
            "refs,value,family,bits\nR1,1k,,\nR2,1k,,\nU1,,memory,4096\nZ1,,thyristor,\nZ2,,meter,\n",
            project={"title": "Test", "language": language},
            conditions={"service_life": "20 years", "mission_profile": phases},
            units="{u: {bom: u.csv}, bought: {rate: 1e-6 /h}}",
            parts=[
                {"match": {"refs": "R2"}, "fitted": "no"},
                {
                    "match": {"refs": ["U1", "U9"]},
                    "style": "flash",
                    "operating_temperature": "70 C",
                    "poles": 2,
                },
                {"match": {"family": "lamp"}, "stress": 0.5},
            ],
            failure_modes=[{"unit": "u", "sheet": "modes.csv"}],
        )
        of_rules = [check.message for check in results.checks if "rule" in check.id and "unused" in check.id]
        return {"units": json.loads(results.to_json())["units"], "what": of_rules}

    prose = " | ".join(compared(run("en"), run("uk")))
    for start in (
        "the stated operating", "write wear is scaled", "R1 was judged", "not fitted, by the rule",
        "recalled", "no shares", "Table 7.8-1", "every failure is", "applies to no part", "not apply to U9",
        "no rate rests",
    ):  # fmt: skip
        assert start in prose


def test_names_units_and_the_decimal_comma(tmp_path):
    with speaking("uk"):
        part = one_part(tmp_path, family="bipolar", style="linear")
        assert (family_name("linear"), family_name("fuse")) == ("аналогова мікросхема", "запобіжник")
        assert [unit_of(name) for name in ("cycling_rate", "rated_ambient", "pins")] == [" 1/год", " °C", ""]
    assert any(text.startswith("номінальна потужність — 0,5 Вт: типове значення") for text in part.assumed)

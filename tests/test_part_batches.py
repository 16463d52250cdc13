"""Parts that are rated or written together come out exactly as each does alone."""

import dataclasses
import io
import json
import math
import pickle
import random

import pytest

from safetycase.model.batches import FEWEST, DifferenceError, agreed, in_batches
from safetycase.model.conditions import Phase
from safetycase.model.export import to_json, write_json
from safetycase.model.language import speaking
from safetycase.model.problems import InputError, Location
from safetycase.prediction import batch_rating
from safetycase.prediction.figures import figures
from safetycase.prediction.mil217f import FAMILIES
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.rating import rate_part
from safetycase.prediction.rules import RuleBook
from safetycase.prediction.setting import Setting
from safetycase.prediction.unit_rate import rate_bom
from safetycase.prediction.worksheet import Input
from safetycase.reading.bom import read_bom
from safetycase.reading.files import File

# Each range crosses limits of the models, so that the batches must split.
RANGES = {
    "stress": ("{:.3f}", 0.05, 1.05),
    "operating_temperature": ("{:.2f} C", 35, 130),
    "case_temperature": ("{:.1f} C", 30, 90),
    "operating_power": ("{:.3f} W", 0.01, 1.2),
    "operating_voltage": ("{:.1f} V", 1, 55),
    "rated_voltage": ("{:.0f} V", 50, 51),
    "operating_current": ("{:.3f} A", 0.01, 0.1),
    "gates": ("{:.0f}", 50, 1500),
    "pins": ("{:.0f}", 8, 30),
    "channels": ("{:.0f}", 1, 3),
    "value": ("{:.1f}uF", 0, 3),
    "rate": ("{:.1f} FIT", 1, 9),
}
COLUMNS = [
    ("value", "stress", "operating_temperature"),
    ("operating_power", "case_temperature", "gates", "pins", "channels"),
    ("value", "operating_voltage", "rated_voltage", "operating_current"),
    ("rate", "stress"),
]
PROFILE = (
    Phase(share=0.3, ambient=60.0, environment="GM"),
    Phase(share=0.7, ambient=20.0, environment=None),
)


def bom_of(header, rows):
    return read_bom(File("b.csv", "\n".join(map(",".join, [header, *rows])).encode()))


def varied(families, columns, count, ranges=RANGES):
    chance = random.Random(1)
    rows = [
        [
            f"Z{number}",
            family,
            *(ranges[name][0].format(chance.uniform(*ranges[name][1:])) for name in columns),
        ]
        for number, family in enumerate([*families] * count, 1)
    ]
    return bom_of(["refs", "family", *columns], rows)


@pytest.mark.parametrize("columns", COLUMNS)
@pytest.mark.parametrize(("language", "profile"), [("en", ()), ("uk", PROFILE)])
def test_each_family_gives_in_a_batch_what_it_gives_alone(columns, language, profile):
    bom, setting = varied(FAMILIES, columns, 4 * FEWEST), Setting(profile=profile, language=language)
    with speaking(language):
        together = rate_bom(bom, RuleBook(), setting).parts
        alone = [rate_part(part, setting) for line in bom.lines for part in RuleBook().parts(line, None, ())]
    assert list(map(repr, together)) == list(map(repr, alone))


@pytest.mark.parametrize(
    "family", ["resistor", "capacitor", "diode", "bipolar", "logic", "relay", "connector"]
)
def test_parts_that_differ_only_in_their_figures_are_worked_out_together(family, monkeypatch):
    ranges = {"stress": ("{:.4f}", 0.35, 0.45), "operating_temperature": ("{:.3f} C", 60, 62)}
    calls = []
    monkeypatch.setattr(batch_rating, "rate_part", lambda *given: calls.append(1) or rate_part(*given))
    unit = rate_bom(varied([family], list(ranges), 50, ranges), RuleBook(), Setting())
    assert len({part.rate for part in unit.parts}) > 40
    assert len(calls) < FEWEST


def test_each_part_of_a_batch_has_its_own_problem_and_its_own_suggested_rule():
    count = 2 * FEWEST
    with pytest.raises(InputError) as raised:
        rate_bom(bom_of(["refs", "quality"], [[f"R{n}", "odd"] for n in range(count)]), RuleBook(), Setting())
    assert [problem.location.line for problem in raised.value.problems] == list(range(2, count + 2))
    unit = rate_bom(bom_of(["refs", "value"], [[f"Z{n}", "x"] for n in range(count)]), RuleBook(), Setting())
    assert all(f"refs: Z{n}}}" in part.suggested_rule for n, part in enumerate(unit.parts))


@pytest.mark.parametrize("use", [float, int, hash, str, "{:g}".format, math.log, lambda each: each > 1.5])
def test_figures_never_pass_for_one_number(use):
    with pytest.raises(DifferenceError):
        use(figures([1.0, 2.0]))


def test_batches_keep_the_order_and_end_where_a_split_parts_nothing():
    def together(batch):
        if agreed(each % 3 for each in batch) == 0:
            raise DifferenceError([None] * len(batch))
        return [("together", each) for each in batch]

    done = in_batches(range(6 * FEWEST), together, lambda each: ("alone", each))
    assert done == [("together" if each % 3 else "alone", each) for each in range(6 * FEWEST)]


def item_lines(text):
    return [line.strip().removesuffix(",") for line in text.splitlines()[1:-1]]


def test_parts_are_written_as_the_json_library_writes_each():
    unit = rate_bom(varied(FAMILIES, COLUMNS[0], 3 * FEWEST), RuleBook(), Setting())
    assert item_lines(to_json(unit.parts)) == list(map(json.dumps, unit.to_dict()["parts"]))
    write_json(unit, stream := io.StringIO())
    assert stream.getvalue() == unit.to_json()


def test_values_that_are_equal_but_are_written_differently_stay_apart():
    values = [1, 1.0, True, 0.0, -0.0, None, "1", 'µ"', (), (1,), (1.0, 2), [1], {}, {"a": 1}, {1: "a"}]
    items = [{"one": each, "other": (each, 0.5 * at)} for at in range(2 * FEWEST) for each in values]
    assert item_lines(to_json(items)) == list(map(json.dumps, items))
    with pytest.raises(ValueError, match="not JSON compliant"):
        to_json([*map(float, range(2 * FEWEST)), math.inf])


def test_a_part_is_still_a_frozen_dataclass():
    place = Location("b.csv", 2)
    part, other = (PartRate(("R1",), 1, "1k", "", place, family="resistor") for _ in range(2))
    assert (part.rate, part.factors, part.assumed) == (None, {}, ())
    assert part == other
    assert part.factors is not other.factors
    changed = dataclasses.replace(part, inputs={"stress": Input(0.5, place)})
    assert pickle.loads(pickle.dumps(changed)) == changed != part
    assert dataclasses.asdict(changed)["inputs"]["stress"]["value"] == 0.5
    with pytest.raises(dataclasses.FrozenInstanceError):
        part.rate = 0.0
    with pytest.raises(TypeError, match="family"):
        PartRate(("R1",), 1, "1k", "", place)

"""Conditions, mission profiles, units within units, and the national method."""

import math

import pytest

from tests.helpers import assess, near, one_part, problems_of, statuses

LED = "refs,family\nD1,led\n"
PROFILE = "[{share: 75 %, ambient: 20 C}, {share: 25 %, ambient: 70 C, environment: GM}]"


def led(ambient, pi_e=2):
    """Section 6.11, with the junction 20 °C above the ambient."""
    return 0.00023e-6 * math.exp(-2790 * (1 / (ambient + 20 + 273) - 1 / 298)) * 8 * pi_e


def test_a_mission_profile_weights_rates_not_temperatures(tmp_path):
    unit = assess(tmp_path, LED, conditions=f"{{service_life: 20 years, mission_profile: {PROFILE}}}").units[
        "u"
    ]
    assert unit.rate == near(0.75 * led(20) + 0.25 * led(70, 8))
    assert unit.parts[0].rate_by_phase == near((led(20), led(70, 8)))


def test_the_hot_phase_overrules_a_stated_temperature_and_can_overstress(tmp_path):
    bom = "refs,family,operating_temperature,Temperature\nD1,led,45 C,60\n"
    results = assess(tmp_path, bom, conditions=f"{{service_life: 20 years, mission_profile: {PROFILE}}}")
    assert results.units["u"].parts[0].rate_by_phase == near((led(25), led(70, 8)))
    assert statuses(results, "part.overstress") == ["fail"]


@pytest.mark.parametrize(
    ("project", "own", "expected"),
    [
        ("ambient: 30 C", "ambient: 60 C", led(60)),
        ("ambient: 30 C", "environment: GM", led(30, 8)),
        ("environment: GB", "environment: GM", led(45, 8)),
        ("ambient: 30 C", f"mission_profile: {PROFILE}", 0.75 * led(20) + 0.25 * led(70, 8)),
        (f"mission_profile: {PROFILE}", "ambient: 60 C", 0.75 * led(60) + 0.25 * led(60, 8)),
    ],
)
def test_a_unit_overrides_the_conditions(tmp_path, project, own, expected):
    units = f"{{u: {{bom: u.csv, conditions: {{{own}}}}}}}"
    results = assess(tmp_path, LED, conditions=f"{{service_life: 20 years, {project}}}", units=units)
    assert results.units["u"].rate == near(expected)


RACK = (
    "{u: {contains: {shelf: 2, psu: 1}%s}, shelf: {bom: u.csv, contains: {card: 3}}, card: {bom: u.csv},"
    " psu: {rate: 100 FIT, dangerous_share: 10 %%, source: Maker}}"
)


def test_units_contain_units(tmp_path):
    results = assess(tmp_path, LED, units=RACK % "")
    rack = results.units["u"]
    assert (rack.rate, rack.dangerous_rate) == near((8 * led(40) + 1e-7, 8 * led(40) + 1e-8))
    assert (rack.part_count, rack.mtbf) == (8, near(1 / rack.rate))
    assert results.functions["f"].pfh == near(rack.dangerous_rate)
    assert results.verdict == "pass"


def test_conditions_and_ageing_reach_the_units_inside(tmp_path):
    aging = "[{unit: card, margin: 2}, {unit: u, family: led, margin: 3}, {unit: u, margin: 5}]"
    results = assess(tmp_path, LED, units=RACK % ", conditions: {ambient: 70 C}", aging=aging)
    assert list(results.units) == ["u", "shelf", "card", "psu", "u/shelf/card", "u/shelf"]
    assert results.functions["f"].pfh == near(8 * led(70) + 1e-8)
    assert results.functions["f"].pfh_aged == near(5 * (3 * (2 + 6 * 2) * led(70) + 1e-8))


def test_an_unrated_part_inside_leaves_the_whole_incomplete(tmp_path):
    assert not assess(tmp_path, "refs,value\nZZ1,Mystery\n", units=RACK % "").functions["f"].complete


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        ({"units": "{u: {contains: u}}"}, "u contains itself"),
        ({"units": "{u: {contains: v, dangerous_share: 0.1}, v: {rate: 1 FIT}}"}, "own dangerous shares"),
        ({"units": "{u: {rate: 1 FIT, conditions: {ambient: 70 C}}}"}, "do not change a stated rate"),
        (
            {"conditions": "{service_life: 1 year, mission_profile: [{share: 60 %, ambient: 9 C}]}"},
            "add up to 60 %",
        ),
        (
            {"conditions": f"{{service_life: 1 year, ambient: 9 C, mission_profile: {PROFILE}}}"},
            "exclude each other",
        ),
        (
            {
                "bom": LED,
                "conditions": f"{{service_life: 1 year, mission_profile: {PROFILE}}}",
                "units": "{u: {bom: u.csv, conditions: {mission_profile: [{share: 1, ambient: 60 C}]}}}",
            },
            "whose phases have environments",
        ),
        ({"derating": "{resitor: {stress: 0.5}}"}, "did you mean 'resistor'?"),
    ],
)
def test_refusals(tmp_path, sections, cause):
    (problem,) = problems_of(assess, tmp_path, **sections)
    assert cause in problem


@pytest.mark.parametrize(
    ("environment", "family", "coefficients", "product"),
    [
        ("GF", "resistor", "Kr=0,7; Km=1.5; Kp=0.4; Ke=2", 0.7 * 1.5 * 0.4 * 2),
        ("GF", "transformer", "Kt=1.2, Kt50=1.5, Ke=2", 1.2 / 1.5 * 2),
        ("GF", "logic", "Km=1.2; Kn=0.5", 1.2 * 0.5 * 2.0),
        ("GM", "logic", "Кm=1.2; Кn=0.5", 1.2 * 0.5 * 2.5),
    ],
)
def test_the_national_method(tmp_path, environment, family, coefficients, product):
    part = one_part(
        tmp_path, environment, family=family, lambda0="0.063 /1e6h", coefficients=coefficients, source="Book"
    )
    assert (part.rate, part.method, part.source) == (near(0.063e-6 * product), "national", "Book")


def national(folder, keys):
    return assess(folder, "refs,value\nC1,100nF X7R\n", parts=f"[{{match: {{family: capacitor}}, {keys}}}]")


def test_a_missing_coefficient_is_not_taken_as_one(tmp_path):
    (part,) = (
        national(tmp_path, "lambda0: 30 FIT, source: Book, coefficients: {Kc: 1.1, Kp: 0.2}").units["u"].parts
    )
    assert part.rate is None
    assert "coefficients: {Kc: 1.1, Kp: 0.2, Ke: FILL IN}" in part.suggested_rule


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("lambda0: 0.002 /1e6h, source: Book", "minimum values"),
        ("lambda0: 0.12 FIT, source: Book", "minimum values"),
        ("lambda0: 30 FIT, source: MIL-HDBK-217F", "minimum values"),
        ("lambda0: 30 FIT, source: Book, coefficients: {Kc: 5, kc: 0.1}", "given twice"),
        ("lambda0: 30 FIT", "needs its source"),
        ("lambda0: 30 FIT, source: Book, coefficients: {Kr: 1}", "no coefficient 'Kr'"),
        ("lambda0: 30 FIT, source: Book, coefficients: {Kc: 0}", "zero"),
        ("lambda0: 30 FIT, source: Book, rate: 1 FIT", "exclude each other"),
    ],
)
def test_national_refusals(tmp_path, keys, cause):
    (problem,) = problems_of(national, tmp_path, keys)
    assert problem.startswith("project.yaml:7: ")
    assert cause in problem


def test_a_microcircuits_c1_is_no_lambda0(tmp_path):
    (problem,) = problems_of(one_part, tmp_path, family="logic", lambda0="0.29 /1e6h", source="Book")
    assert "minimum values" in problem


def test_a_rule_for_a_unit_reaches_the_units_inside(tmp_path):
    results = assess(
        tmp_path, LED, units=RACK % "", parts="[{match: {unit: shelf}, operating_temperature: 90 C}]"
    )
    assert results.units["u"].rate == near(8 * led(70) + 1e-7)
    assert results.units["card"].rate == near(led(40))


@pytest.mark.parametrize("bom", ["refs,value\nR1,1k", "refs,value,rate\nR1,1k,5 FIT"])
def test_derating_looks_at_the_hottest_phase(tmp_path, bom):
    profile = "[{share: 0.5, ambient: 25 C, environment: GM}, {share: 0.5, ambient: 90 C}]"
    conditions = f"{{service_life: 1 year, mission_profile: {profile}}}"
    results = assess(tmp_path, bom, conditions=conditions, derating="{resistor: {temperature: 70 C}}")
    assert statuses(results, "part.derating") == ["warn"]

import pytest

from tests.helpers import assess, near, part_named, problems_of, statuses

BOM = """
    Reference,Value,Footprint,MPN,stress
    R1-R3,1k,R_0603,RES-1K,
    R4,2k,R_0603,RES-2K,0.6
    C1,10uF tantalum,,,
    U1,XQ4711,QFN-48,,
    TP1,TestPoint,,,
"""


def unit_with(folder, *rules):
    return assess(folder, BOM, parts=f"[{', '.join(rules)}]").units["u"]


def stresses(unit):
    return [part_named(unit, ref).inputs["stress"].value for ref in ("R1", "R2", "R4")]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (["{match: {family: resistor}, stress: 0.3}"], [0.3, 0.3, 0.6]),
        (["{match: {refs: [R2, R4]}, stress: 0.2}"], [0.5, 0.2, 0.2]),
        (["{match: {part_number: res-2k}, stress: 0.2}"], [0.5, 0.5, 0.2]),
        (["{match: {refs: R2}, stress: 0.2}", "{match: {unit: u}, stress: 0.3}"], [0.3, 0.2, 0.6]),
        (["{match: {value: 1k}, stress: 0.2}", "{match: {family: resistor}, stress: 0.3}"], [0.3, 0.3, 0.6]),
        (["{match: {refs: R1-R2}, stress: 0.2}", "{match: {refs: r2}, stress: 0.4}"], [0.2, 0.4, 0.6]),
    ],
)
def test_who_wins(tmp_path, rules, expected):
    unit = unit_with(tmp_path, *rules)
    assert stresses(unit) == expected
    assert unit.part_count == 6


def test_each_input_keeps_its_line(tmp_path):
    unit = unit_with(tmp_path, "{match: {family: resistor}, stress: 0.3}")
    assert [str(part_named(unit, ref).inputs["stress"].location) for ref in ("R1", "R4")] == [
        "project.yaml:7",
        "u.csv:3",
    ]


def test_a_broad_style_settles_the_bom_but_cannot_contradict_it(tmp_path):
    assert part_named(unit_with(tmp_path, "{match: {family: capacitor}, style: CU}"), "C1").style == "CSR"
    assert part_named(unit_with(tmp_path, "{match: {family: capacitor}, style: CWR}"), "C1").style == "CWR"
    assert part_named(unit_with(tmp_path, "{match: {refs: C1}, style: CU}"), "C1").style == "CU"


def test_a_family_from_one_rule_is_matched_by_another(tmp_path):
    unit = unit_with(
        tmp_path, "{match: {family: linear}, transistors: 100}", "{match: {refs: U1}, family: linear}"
    )
    assert part_named(unit, "U1").factors["C1"] == 0.010
    assert unit.complete


def test_a_stated_rate_replaces_the_model(tmp_path):
    part = part_named(unit_with(tmp_path, "{match: {refs: R2}, rate: 7 FIT, source: Maker}"), "R2")
    assert (part.rate, part.source, part.factors) == (near(7e-9), "Maker", {})


def test_a_rule_can_take_a_part_out_or_bring_one_in(tmp_path):
    unit = unit_with(tmp_path, "{match: {refs: R2}, fitted: no}", "{match: {refs: TP1}, family: connector}")
    assert [(each.refs, each.reason) for each in unit.excluded] == [
        (("R2",), "not fitted, by the rule at project.yaml:7")
    ]
    assert part_named(unit, "TP1").rate


def test_the_suggested_rule_rates_the_part_when_pasted(tmp_path):
    rule = part_named(unit_with(tmp_path), "U1").suggested_rule
    assert rule == "- {match: {unit: u, refs: U1}, family: microprocessor}"
    assert unit_with(tmp_path, rule[2:]).complete


def test_a_suggested_blank_is_refused_until_it_is_filled_in(tmp_path):
    bom = "Reference,Value\nBT1,CR2032\n"
    rule = assess(tmp_path, bom).units["u"].parts[0].suggested_rule[2:]
    (problem,) = problems_of(assess, tmp_path, bom, parts=f"[{rule}]")
    assert "FILL IN" in problem
    assert assess(tmp_path, bom, parts=f"[{rule.replace('FILL IN', '30')}]").units["u"].rate == near(30e-9)


def test_a_reference_that_a_rule_misses_is_named(tmp_path):
    results = assess(tmp_path, BOM, parts="[{match: {refs: [R1, R9]}, stress: 0.9}]")
    assert statuses(results, "unused.rule") == ["warn"]
    assert "R9" in results.checks[-1].message


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("{match: {refs: R1}, stres: 0.3}", "did you mean 'stress'?"),
        ("{match: {family: diode}, style: zenner}", "did you mean 'zener'?"),
        ("{match: {refs: R1}, quality: JAN}", "not known for the family resistor"),
        ("{match: {refs: U1}, family: microprocesor}", "did you mean 'microprocessor'?"),
        ("{match: {family: resistor}, fitted: no}", "names no part"),
        ("{match: {refs: R1}}", "sets nothing"),
    ],
)
def test_refusals(tmp_path, rule, cause):
    (problem,) = problems_of(unit_with, tmp_path, rule)
    assert problem.startswith("project.yaml:7: ")
    assert cause in problem

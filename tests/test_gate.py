"""What counts as a regression, and what is no baseline."""

import json
import shutil
from hashlib import sha256

import pytest

import safetycase
from safetycase.assessment.comparison.snapshot import abridged_json
from safetycase.assessment.stages import assess_folder
from tests.comparing import BOM, RELEASED, case, results_file
from tests.helpers import problems_of

UNRATED = BOM + "U1,XQ4711,BGA-256,\n"
NO_SOURCE = "1e-6 /h, source: Report => 1e-6 /h"
WAIVER = "waivers: [{check: rate.source, subject: cpu, reason: Known, approver: Safety manager}]\n"
IDLE_RULE = "parts:\n => parts:\n  - {match: {refs: %s}, stress: 0.1}\n"


def found(tmp_path, old, new, **options):
    """By a whole results.json and by a saved baseline, which agree but for the causes."""
    before, results = safetycase.assess(old), safetycase.assess(new)
    outcomes = []
    for content in (before.to_json().encode(), abridged_json(before)):
        (tmp_path / "baseline.json").write_bytes(content)
        outcomes.append(safetycase.regressions(tmp_path / "baseline.json", results, **options))
    for whole, saved in zip(*outcomes, strict=True):
        assert whole == saved or whole.text.startswith(f"{saved.text}; the leading change is ")
    return outcomes[0]


def kinds(tmp_path, old, new, **options):
    return [(each.check or each.kind, each.subject) for each in found(tmp_path, old, new, **options)]


@pytest.mark.parametrize(
    ("change", "text", "line"),
    [
        ("tffr: 5e-8 => tffr: 6e-8", "target.tffr was loosened from 5e-8 /h to 6e-8 /h", 31),
        ("sil: 3 => sil: 2", "target.sil was loosened from 3 to 2", 31),
        ("5e-8 /h, safety_factor: 2 => 1e-8 /h", "target.safety_factor was loosened from 2 to 1", 29),
        ("dstu_level: 3 => dstu_level: 2", "target.dstu_level was loosened from 3 to 2", 33),
        ("sil: 3 => basis: life_mean, sil: 3", "target.basis was loosened from worst_year to life_mean", 29),
        ("mtbf: 1 year => mtbf: 11 months", "target.mtbf was loosened from 1 year to 11 months", 31),
        ("99 % => 98 %", "target.availability was loosened from 99 % to 98 %", 31),
        ("thr: 9e-8 => thr: 9.5e-8", "thr was loosened from 9e-08 /h to 9.5e-08 /h", 35),
        ("III: 9e-8 => III: 9.5e-8", "limits.III was loosened from 9e-08 /h to 9.5e-08 /h", 37),
        ("8 years => 7 years", "the service life was shortened from 8 years to 7 years", 3),
        ("[throw_point, detect] => [throw_point]", "detect was taken off the hazard derailment", 35),
        ("stress: 50 % => stress: 60 %", "stress was loosened from 50 % to 60 %", 12),
    ],
)
def test_loosening_counts_and_tightening_does_not(tmp_path, change, text, line):
    strict, loose = case(tmp_path / "a"), case(tmp_path / "b", change)
    (regression,) = found(tmp_path, strict, loose)
    assert regression.kind == "loosened"
    assert text in regression.text
    assert str(regression.location) == f"project.yaml:{line}"
    if "safety_factor" not in change:  # that case also tightens the TFFR
        assert found(tmp_path, loose, strict) == ()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("  show: {blocks: [light], target: {sil: 0}}\n => ", ("disappeared", "show")),
        (
            "  derailment: {thr: 9e-8 /h, functions: [throw_point, detect]}\n => ",
            ("disappeared", "derailment"),
        ),
        (", mtbf: 1 year => ", ("service.mtbf", "throw_point")),
        ("thr: 9e-8 /h,  => ", ("loosened", "derailment")),
        ("  resistor: {stress: 50 %}\n => ", ("loosened", "resistor")),
        ("II: 9e-7 /h,  => ", ("loosened", "dstu_4178")),
    ],
)
def test_what_is_taken_away_counts(tmp_path, change, expected):
    assert expected in kinds(tmp_path, case(tmp_path / "a"), case(tmp_path / "b", change))


@pytest.mark.parametrize(
    ("rate", "tolerance", "expected"),
    [
        ("2.02e-8", None, []),  # one channel's PFH is its rate: exactly 1 % more
        ("2.021e-8", None, ["pfh"]),
        ("2.1e-8", "5 %", []),
        ("2.001e-8", 0, ["pfh"]),
        ("1e-7", "900%", ["band", "band"]),  # SIL 2, and no longer level III
        ("1e-9", 0, []),
    ],
)
def test_the_tolerance(tmp_path, rate, tolerance, expected):
    new = case(tmp_path / "b", f"2e-8 => {rate}")
    assert kinds(tmp_path, case(tmp_path / "a"), new, tolerance=tolerance) == [
        (each, "show") for each in expected
    ]


@pytest.mark.parametrize("tolerance", ["1", "-1 %", "nan", "much", float("nan"), float("inf"), 5])
def test_an_unusable_tolerance(tolerance):
    with pytest.raises(ValueError, match=r"tolerance|number|negative"):
        safetycase.diff("a", "b", tolerance=tolerance)


def test_a_stricter_basis_is_no_rise(tmp_path):
    wear = "aging: [{unit: lamp, wear_out: {law: weibull, shape: 3, scale: 54 years}}]\n"
    mean = case(tmp_path / "a", "{sil: 0} => {sil: 0, basis: life_mean}", more=wear)
    worst = case(tmp_path / "b", more=wear)
    before, after = (safetycase.assess(each).functions["show"] for each in (mean, worst))
    assert (before.sil, before.dstu_level, after.sil, after.dstu_level) == (3, 3, 2, 2)
    assert kinds(tmp_path, mean, worst) == []
    assert ("band", "show") in kinds(tmp_path, mean, case(tmp_path / "c", "2e-8 => 2e-6", more=wear))


def test_a_removed_pin_is_a_loosening(tmp_path):
    evidence, files = "evidence: {R: {title: Report, file: r.txt%s}}\n", {"r.txt": "a"}
    pinned = case(tmp_path / "a", more=evidence % f", sha256: {sha256(b'a').hexdigest()}", files=files)
    loose = case(tmp_path / "b", more=evidence % "", files=files)
    assert (kinds(tmp_path, pinned, loose), kinds(tmp_path, loose, pinned)) == ([("loosened", "R")], [])


@pytest.mark.parametrize("failing", ["470uF/16V,CP_Radial_D10.0mm,Aluminium electrolytic", "XQ4711,BGA-256,"])
def test_a_mended_part_may_show_the_warning_that_its_failure_hid(tmp_path, failing):
    limit = "derating:\n => derating:\n  capacitor: {stress: 60 %}\n"
    bom = BOM.partition('"C11')[0] + f"C11,{failing}\n"
    old, new = case(tmp_path / "a", limit, bom=bom), case(tmp_path / "b", limit, bom=BOM.replace(",C12", ""))
    assert "part.derating" in {each.id for each in safetycase.assess(new).checks}
    assert kinds(tmp_path, old, new) == []
    assert ("part.derating", "supply: C11, C12") in kinds(tmp_path, old, case(tmp_path / "c", limit))


@pytest.mark.parametrize(
    ("old", "new", "gone"),
    [("2oo2", "3oo3", False), ("2oo3", "2oo2", False), ("3oo3", "2oo2", True), ("2oo2", "1oo2", True)],
)
def test_one_detection_time_gives_way_to_the_other_only_with_no_rise(tmp_path, old, new, gone):
    sides = (case(tmp_path / each, f"2oo2 => {each}") for each in (old, new))
    regressions = found(tmp_path, *sides, tolerance="1e9 %")
    assert "disappeared" in {each.kind for each in regressions} if gone else regressions == ()


def test_a_lone_channel_has_lost_its_detection_time_however_good_it_is(tmp_path):
    lone = ("2oo2 => 1oo1", "[cpu, supply] => [cpu]", "1e-6 => 1e-10", "    common_cause: 0.5 %\n => ")
    assert ("fault.detection_time", "logic") in kinds(
        tmp_path, case(tmp_path / "a"), case(tmp_path / "b", *lone)
    )


def test_the_leading_change_is_not_an_improvement(tmp_path):
    new = case(tmp_path / "b", "1e-6 => 1e-7", "common_cause: 0.5 % => common_cause: 5 %")
    rise = found(tmp_path, case(tmp_path / "a"), new)[0]
    assert rise.text.endswith("the leading change is block logic, common_cause 0.5 % to 5 %")
    assert rise.location.line == 26


def test_an_unrated_part_counts_and_rating_it_does_not(tmp_path):
    rated, unrated = case(tmp_path / "a"), case(tmp_path / "b", bom=UNRATED)
    assert {("incomplete", "throw_point"), ("part.rated", "supply: U1")} <= set(
        kinds(tmp_path, rated, unrated)
    )
    rule = "parts:\n => parts:\n  - {match: {refs: U1}, rate: 1 FIT, source: Report}\n"
    assert kinds(tmp_path, unrated, case(tmp_path / "c", rule, bom=UNRATED), tolerance=0) == []


def test_findings_waivers_and_their_mending(tmp_path):
    sound, open_, waived = (
        case(tmp_path / "a"),
        case(tmp_path / "b", NO_SOURCE),
        case(tmp_path / "c", NO_SOURCE, more=WAIVER),
    )
    evidence = "evidence: {R: {title: Report, supports: {rate.source: cpu}}}\n"
    closed = case(tmp_path / "d", NO_SOURCE, more=evidence)
    for old, new, kind in [
        (sound, open_, "check"),
        (open_, waived, "waived"),
        (waived, open_, "check"),
        (closed, open_, "check"),
    ]:
        assert [each.kind for each in found(tmp_path, old, new)] == [kind]
    for old, new in [(open_, sound), (waived, sound), (waived, waived), (open_, closed), (closed, sound)]:
        assert found(tmp_path, old, new) == ()


def test_a_failing_check_that_is_switched_off_has_disappeared(tmp_path):
    missing = case(tmp_path / "a", more="evidence: {R: {title: Report, file: absent.pdf}}\n")
    assert kinds(tmp_path, missing, case(tmp_path / "b")) == [("evidence.file", "R")]
    owing = case(tmp_path / "c", more="dossier: {layout: en50129}\n")
    assert ("case.section", "quality") in kinds(tmp_path, owing, tmp_path / "b")
    written = case(
        tmp_path / "d", more="dossier: {layout: en50129}\n", files={"narrative/quality.md": "Plan."}
    )
    assert kinds(tmp_path, owing, written) == []


def test_checks_with_one_id_and_subject_are_counted(tmp_path):
    one, two = (
        case(tmp_path / "a", IDLE_RULE % "X1"),
        case(tmp_path / "b", IDLE_RULE % "X2", IDLE_RULE % "X1"),
    )
    (regression,) = found(tmp_path, one, two)
    assert (regression.check, regression.location.line) == ("unused.rule", 10)
    assert found(tmp_path, two, one) == ()


def test_findings_follow_their_parts_through_lines_and_files(tmp_path):
    hot = "stress: 0.2 => stress: 0.6"
    old = case(tmp_path / "a", hot, files={"notes.yaml": "a: 1"})
    header, _, capacitors = BOM.splitlines()
    rows = "\n".join([header, capacitors, "R3,10k,R_0603,", '"R2,R1",10k,R_0603,\n'])
    moves = ("psu.csv => bom/supply.csv", "format: 1 => # Moved down\nformat: 1")
    assert (
        found(
            tmp_path,
            old,
            case(tmp_path / "b", hot, *moves, files={"bom/supply.csv": rows, "memo.yaml": "a: 1"}),
        )
        == ()
    )
    more = case(tmp_path / "c", hot, bom=BOM.replace("R3", "R3,R4"))
    assert kinds(tmp_path, old, more, tolerance="50 %") == [("part.derating", "supply: R1-R4")]


def test_the_language_is_no_change(tmp_path):
    folder = case(
        tmp_path / "a",
        NO_SOURCE,
        "id: PC-1, title: Point controller => title: {en: Points, uk: Стрілки}",
        more="aging: [{unit: supply, family: capacitor, margin: 2}]\n",
    )
    (tmp_path / "uk.json").write_text(assess_folder(folder, language="uk")[1].to_json())
    assert safetycase.regressions(tmp_path / "uk.json", safetycase.assess(folder)) == ()
    comparison = safetycase.diff(tmp_path / "uk.json", results_file(folder))
    assert (comparison.unchanged, comparison.notes) == (True, ())


@pytest.mark.parametrize("stored", ["results.json", "results-0.2.0.json", "baseline-0.2.0.json"])
def test_results_of_a_released_version_are_a_baseline(tmp_path, stored):
    folder = shutil.copytree(RELEASED / "case", tmp_path / "case")
    assert safetycase.regressions(RELEASED / stored, safetycase.assess(folder)) == ()
    for name, old, new in (("project.yaml", "1e-6", "2e-6"), ("psu.csv", "35V", "25V")):
        (folder / name).write_text((folder / name).read_text().replace(old, new))
    regressions = safetycase.regressions(RELEASED / stored, safetycase.assess(folder))
    assert {"pfh", "loosened"} <= {each.kind for each in regressions}


def edited(change):
    def edit(text):
        tree = json.loads(text)
        change(tree)
        return json.dumps(tree).replace('"huge"', "1e999")

    return edit


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda text: "", "neither JSON nor a PDF"),
        (lambda text: text[: len(text) // 2], "neither JSON nor a PDF"),
        (lambda text: "[" * 100_000, "neither JSON nor a PDF"),
        (lambda text: "%PDF-1.7 and no more", "the PDF cannot be read"),
        (lambda text: "{}", "no results"),
        (lambda text: '{"rate": 1e-6, "parts": []}', "no results"),
        (lambda text: text.replace('"verdict"', '"functions": {}, "verdict"', 1), "stands twice"),
        (edited(lambda tree: tree.update(format=2)), "upgrade"),
        (edited(lambda tree: tree.update(functions={})), "damaged at 'functions'"),
        (edited(lambda tree: tree.update(checks=[])), "damaged at 'checks'"),
        (edited(lambda tree: tree.pop("hazards")), "'derailment' is missing"),
        (edited(lambda tree: tree["functions"].pop("show")), "'show' is missing"),
        (edited(lambda tree: tree["checks"][0].update(status="fine")), "checks.0.status"),
        (edited(lambda tree: tree["functions"]["show"].update(pfh_assessed=float("nan"))), "NaN"),
        (edited(lambda tree: tree["functions"]["show"].update(pfh_assessed="huge")), "pfh_assessed"),
        (edited(lambda tree: tree["functions"]["show"].update(pfh_assessed=None)), "pfh_assessed"),
        (edited(lambda tree: tree["project"].update(id="XY-9")), "another project, 'XY-9'"),
    ],
)
def test_an_unusable_baseline_is_refused(tmp_path, damage, said):
    results = safetycase.assess(case(tmp_path / "a"))
    (path := tmp_path / "baseline.json").write_text(damage(results.to_json()))
    (problem,) = problems_of(safetycase.regressions, path, results)
    assert problem.startswith(f"{path}:1: ")
    assert said in problem


def test_without_an_id_the_title_tells_projects_apart(tmp_path):
    old, new = (case(tmp_path / name, f"id: PC-1, title: Point controller => title: {name}") for name in "ab")
    (problem,) = problems_of(safetycase.regressions, results_file(old), safetycase.assess(new))
    assert "another project, 'a'" in problem
    assert found(tmp_path, case(tmp_path / "c"), case(tmp_path / "d", "Point controller => Points")) == ()

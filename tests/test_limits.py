"""Operating limits: against their closed forms, and by putting them back into the project."""

import math

import pytest

from safetycase.model.wording import at_most
from tests.helpers import assess, limit_of, near, statuses, voting

WEAR = {"aging": "[{unit: u, wear_out: {law: weibull, shape: 3, scale: 60 years}, replace_every: 11 years}]"}


# The table of Ukrainian signalling practice: permitted rate, channel rate, repair, Td max of 2oo2 and 2oo3.
@pytest.mark.parametrize(
    ("permitted", "rate", "repair", "longest"),
    [
        (1e-8, 1e-5, 1, (49, 15.667)),
        (1e-11, 1e-7, 100, (400, 66.667)),
        (1e-11, 1e-6, 1, (4, 0.667)),
        (1e-11, 1e-6, 10, (None, None)),
    ],
)
def test_longest_period_by_the_steady_state_form(tmp_path, permitted, rate, repair, longest):
    for structure, factor, expected in zip(("2oo2", "2oo3"), (2, 6), longest, strict=True):
        keys = {"repair": f"{repair} h", "method": "steady_state"}
        results = voting(tmp_path, structure, rate, ("1 h", 1), {"tffr": f"{permitted} /h"}, **keys)
        period = limit_of(results, "period")
        assert (period.of, period.current) == ("d", 1)
        if expected:
            assert (period.status, round(period.limit, 3), period.valid) == ("found", expected, True)
        else:
            assert (period.status, period.limit, period.dominant) == ("impossible", None, "the repair time")
        highest = math.sqrt(permitted / (factor * (1 + repair)))
        assert limit_of(results, "channel_rate").limit == near(highest, 1e-8)
        assert limit_of(results, "channel_mttdf").limit == near(1 / highest, 1e-8)
        assert limit_of(results, "repair").limit == near(permitted / (factor * rate**2) - 1, 1e-7)


def test_en_50129_allows_twice_the_period(tmp_path):
    """Formula B.5: T ≤ TFFR / FR²."""
    keys = {"repair": "1 h", "on_detection": "shutdown", "method": "en50129"}
    results = voting(tmp_path, "2oo2", 1e-5, ("1 h", 1), {"tffr": "1e-8 /h"}, **keys)
    assert limit_of(results, "period").limit == near(100, 1e-8)
    assert limit_of(results, "repair").status == "unbounded"


def test_a_limit_outside_the_formulas_range_is_flagged_and_not_clamped(tmp_path):
    results = voting(
        tmp_path, "2oo2", 1e-5, ("1 h", 1), {"tffr": "1e-6 /h"}, repair="1 h", method="steady_state"
    )
    period = limit_of(results, "period")
    assert (period.limit, period.status, period.valid) == (near(4999, 1e-8), "found", False)
    assert "cannot be relied on at this limit" in results.application_conditions[0].text


DESIGN = {
    "period": 20,
    "repair": 30,
    "negation_time": 5,
    "proof_test": 8760,
    "overhaul": 43_800,
    "channel_rate": 2e-6,
}


@pytest.mark.parametrize("method", ["markov", "en50129", "iec61508"])
@pytest.mark.parametrize("room", [1.15, 0.97])
@pytest.mark.parametrize("structure", ["2oo2", "2oo3"])
def test_each_limit_just_meets_the_target(tmp_path, structure, room, method):
    def solve(target=None, **changes):
        at = DESIGN | changes
        keys = {key: f"{at[key]!r} h" for key in ("repair", "negation_time", "proof_test", "overhaul")}
        diagnostic = (f"{at['period']!r} h", 0.98)
        keys |= {"method": method, "common_cause": 1e-4, "proof_test_coverage": 0.9}
        return voting(tmp_path, structure, repr(at["channel_rate"]), diagnostic, target, **keys)

    allowed = room * solve().functions["f"].pfh_assessed
    results = solve({"tffr": f"{allowed!r} /h"})
    for name in DESIGN:
        limit = limit_of(results, name)
        if limit.status == "found":
            assert (limit.limit > limit.current) == (room > 1)
            at_limit, past = (
                solve(**{name: limit.limit * each}).functions["f"].pfh_assessed for each in (1, 1.002)
            )
            assert allowed * (1 - 2e-3) < at_limit <= allowed * (1 + 1e-9)
            assert past > allowed or name in ("proof_test", "overhaul")  # a later date may be luckier
        else:
            assert limit.status == ("unbounded" if room > 1 else "impossible")
            extreme = solve(**{name: 175_200 if room > 1 else 24 if name == "overhaul" else 1e-6})
            assert (extreme.functions["f"].pfh_assessed <= allowed) == (room > 1)


@pytest.mark.parametrize("tffr", [2e-8, 5e-8, 9e-8, 1.3e-7])
def test_every_shorter_proof_test_meets_the_target_too(tmp_path, tffr):
    """With ageing, the worst year depends on where the tests fall."""

    def solve(interval, target=None):
        return voting(tmp_path, "2oo2", 1e-6, None, target, WEAR, proof_test=f"{interval} h")

    longest = limit_of(solve(2000, {"tffr": f"{tffr} /h"}), "proof_test").limit
    worst = max(solve(longest * step / 40).functions["f"].pfh_assessed for step in range(24, 41))
    assert 0.99 * tffr < worst <= tffr


def test_a_block_without_a_proof_test_is_told_how_often_it_needs_one(tmp_path):
    limit = limit_of(voting(tmp_path, "2oo2", 1e-6, None, {"tffr": "1e-9 /h"}), "proof_test")
    assert (limit.current, limit.limit) == (None, near(1000, 0.06))


def test_a_period_ends_where_its_credit_does(tmp_path):
    keys = {"repair": "1 h", "on_detection": "shutdown", "proof_test": "1 year"}
    results = voting(tmp_path, "2oo2", 1e-6, ("1 h", 1), {"tffr": "7e-9 /h"}, **keys)
    assert limit_of(results, "period").limit == near(4380, 1e-8)
    results = voting(tmp_path, "2oo2", 1e-6, ("1 h", 1), {"tffr": "9e-9 /h"}, **keys)
    assert limit_of(results, "period").status == "unbounded"


def test_the_tightest_function_sets_the_limit(tmp_path):
    results = assess(
        tmp_path,
        units="{u: {rate: 1 FIT}}",
        blocks="{b: {structure: 1oo1, channel: u}, c: {structure: 1oo1, channel: u},"
        " idle: {structure: 1oo1, channel: u}}",
        functions="{loose: {blocks: b, target: {sil: 4}}, free: {blocks: b},"
        " tight: {blocks: {b: 4, c: 2}, target: {tffr: 28 FIT, safety_factor: 2}}}",
    )
    limit = limit_of(results, "channel_rate")
    assert (limit.limit, limit.function) == (near(3e-9, 1e-4), "tight")
    assert {each.status for each in results.blocks["idle"].limits} == {"unbounded"}


def test_a_limit_keeps_clear_of_a_sil_bound(tmp_path):
    highest = limit_of(
        voting(tmp_path, "1oo1", 1e-9, None, {"sil": 4}, method="en50129"), "channel_rate"
    ).limit
    assert highest == near(1e-8, 1e-7)
    assert statuses(voting(tmp_path, "1oo1", repr(highest), None, {"sil": 4}), "target.sil") == ["pass"]


@pytest.mark.parametrize(
    ("coverage", "keys", "blocks", "dominant"),
    [
        (1, {"common_cause": 0.01}, "b", "common cause"),
        (0.9, {}, "b", "the faults that no diagnostic finds"),
        (1, {}, ["b", "lone"], "the block lone"),
    ],
)
def test_what_dominates_where_no_period_serves(tmp_path, coverage, keys, blocks, dominant):
    block = {
        "structure": "2oo2",
        "channel": "u",
        "diagnostics": "d",
        "repair": "1 h",
        "common_cause": 0,
    } | keys
    results = assess(
        tmp_path,
        diagnostics={"d": {"period": "1 h", "coverage": coverage}},
        blocks={"b": block, "lone": {"structure": "1oo1", "channel": "u"}},
        functions={"f": {"blocks": blocks, "target": {"sil": 4}}},
    )
    limit = limit_of(results, "period")
    assert (limit.status, limit.limit, limit.dominant) == ("impossible", None, dominant)


def test_unrated_parts_give_no_limit(tmp_path):
    functions = "{f: {blocks: b, target: {sil: 1}}}"
    results = assess(tmp_path, "Reference,Value\nR1,1k\nZZ1,what\n", functions=functions)
    assert {(each.status, each.limit) for each in results.blocks["b"].limits} == {("impossible", None)}


def test_a_target_of_availability_bounds_the_repair_of_a_block_that_stops(tmp_path):
    target = {"availability": "99.9 %"}
    results = voting(tmp_path, "2oo2", 1e-5, ("1 s", 1), target, repair="4 h", on_detection="shutdown")
    assert limit_of(results, "repair").limit == near(0.001 / 0.999 / 2e-5, 2e-4)


def test_limits_of_a_chain_of_ones_own(tmp_path):
    transitions = (
        "{from: ok, to: latent, unit: u, times: 2}, {from: latent, to: both, unit: u},"
        " {from: latent, to: stopped, mean_time: 1 h}, {from: stopped, to: ok, mean_time: 4 h}"
    )
    roles = "initial: ok, dangerous: both, protective: stopped"
    blocks = f"{{b: {{markov: {{{roles}, transitions: [{transitions}]}}}}}}"
    limits = (
        assess(tmp_path, blocks=blocks, functions="{f: {blocks: b, target: {tffr: 1.8 FIT}}}")
        .blocks["b"]
        .limits
    )
    assert [(each.of, each.limit) for each in limits[:3]] == [
        ("latent → stopped", near(9, 1e-3)),
        ("stopped → ok", None),
        ("u", near(3e-5, 1e-3)),
    ]


def test_limits_are_exported_with_the_duty_to_stop(tmp_path):
    results = voting(
        tmp_path, "2oo2", 1e-5, ("1 h", 1), {"tffr": "1e-8 /h"}, repair="1 h", method="steady_state"
    )
    conditions = {each.id: each for each in results.application_conditions}
    assert list(conditions) == ["b.period.d", "b.repair", "b.channel_rate"]
    repair = conditions["b.repair"]
    assert (repair.receiver, repair.functions) == ("maintainer", ("f",))
    assert "must not exceed 49 h" in repair.text
    assert "take the equipment out of service" in repair.text


@pytest.mark.parametrize(
    ("hours", "text"), [(15.699, "15.6 h"), (0.6667, "40 min"), (8759, "364 d"), (8760, "1 year")]
)
def test_a_limit_is_never_rounded_up(hours, text):
    assert at_most(hours) == text


def test_a_shared_diagnostic_and_crew_change_in_every_block(tmp_path):
    block = (
        "{structure: 2oo2, channel: u, diagnostics: d, repair: crew, common_cause: 0, method: steady_state}"
    )
    results = assess(
        tmp_path,
        diagnostics="{d: {period: 1 h, coverage: 1}}",
        repairs="{crew: {fix: 4 h}}",
        blocks=f"{{b: {block}, c: {block}}}",
        functions="{f: {blocks: [b, c], target: {tffr: 1e-8 /h}}}",
    )
    assert (limit_of(results, "period").limit, limit_of(results, "repair").limit) == near((21, 24), 1e-7)


def test_a_short_last_year_is_at_its_worst_just_before_a_test(tmp_path):
    def solve(interval, target=None):
        life = {"conditions": "{service_life: 7.3 years}"}
        return voting(tmp_path, "2oo2", 1e-6, None, target, life, proof_test=f"{interval} h")

    longest = limit_of(solve(2000, {"tffr": "8.81e-9 /h"}), "proof_test").limit
    ending_the_life = 7.3 * 8760 / math.ceil(7.3 * 8760 / longest)
    assert solve(ending_the_life).functions["f"].pfh_assessed <= 8.81e-9


def test_a_limit_by_a_form_far_below_markov_is_flagged(tmp_path):
    keys = {"common_cause": 0.02, "proof_test": "1 year", "repair": "8 h", "method": "iec61508"}
    results = voting(tmp_path, "2oo3", 2e-7, ("1 s", 0.99), {"sil": 4}, **keys)
    assert not limit_of(results, "channel_rate").valid


@pytest.mark.parametrize("tffr", [1.307e-6, 1.486e-6, 1.889e-6])
def test_no_interval_below_the_limit_misses_when_a_test_falls_on_a_replacement(tmp_path, tffr):
    law = {"law": "weibull", "shape": 5, "scale": "66600 h"}
    more = {
        "conditions": {"service_life": "63948 h"},
        "aging": [{"unit": "u", "wear_out": law, "replace_every": "49240 h"}],
    }

    def solve(hours):
        target = {"tffr": f"{tffr} /h"}
        return voting(
            tmp_path, "2oo2", 1.73e-6, None, target, more, common_cause=0.001, proof_test=f"{hours!r} h"
        )

    longest = limit_of(solve(4030), "proof_test").limit
    shorter = [49240 / each for each in range(1, 13) if 49240 / each < longest]
    assert shorter
    assert max(solve(each).functions["f"].pfh_assessed for each in [*shorter, longest]) <= tffr


def test_no_interval_below_the_limit_misses_an_availability(tmp_path):
    """Its worst years are not those of the PFH, which ages."""

    def solve(hours):
        block = {
            "structure": "2oo2",
            "channels": [["u"], ["v"]],
            "common_cause": 0.02,
            "proof_test": f"{hours!r} h",
        }
        return assess(
            tmp_path,
            conditions={"service_life": "30 years"},
            units={"u": {"rate": "2.93e-8 /h"}, "v": {"rate": "2.09e-7 /h", "dangerous_share": 0.5}},
            aging=[{"unit": "u", "wear_out": {"law": "weibull", "shape": 4, "scale": "704000 h"}}],
            blocks={"b": block},
            functions={"f": {"blocks": "b", "target": {"tffr": "1e-6 /h", "availability": 0.99885}}},
        )

    longest = limit_of(solve(17520), "proof_test").limit
    shorter = {year * 8760 / math.ceil(year * 8760 / longest) for year in range(1, 31)}
    assert (
        max(max(solve(each).blocks["b"].unavailability_by_year) for each in sorted(shorter)[-3:])
        <= 1 - 0.99885
    )


def test_a_longer_interval_may_give_a_diagnostic_its_credit(tmp_path):
    keys = {"common_cause": 0.02, "common_cause_detected": 0.005, "repair": "8 h", "proof_test": "1 month"}
    results = voting(tmp_path, "2oo2", 1e-6, ("1 month", 0.99), {"sil": 4}, **keys)
    assert (results.verdict, limit_of(results, "proof_test").status) == ("fail", "unbounded")


@pytest.mark.parametrize("tffr", [1, 1e-12])
def test_declared_times_are_exported_where_they_have_no_limit(tmp_path, tffr):
    keys = {"repair": "4 h", "proof_test": "1 year", "proof_test_coverage": 0.9, "overhaul": "5 years"}
    results = voting(tmp_path, "2oo2", 1e-6, ("2 h", 0.9), {"tffr": f"{tffr} /h"}, common_cause=0.01, **keys)
    timed = [each for each in results.application_conditions if each.id != "b.channel_rate"]
    assert [(each.id, each.current, each.limit) for each in timed] == [
        ("b.period.d", 2, None),
        ("b.repair", 4, None),
        ("b.proof_test", 8760, None),
        ("b.overhaul", 43_800, None),
    ]
    assert "must be kept within 5 years" in timed[-1].text


def test_the_duty_is_the_declared_value_since_two_limits_together_miss_the_target(tmp_path):
    def solve(period, repair):
        keys = {"repair": f"{repair} h", "method": "steady_state"}
        return voting(tmp_path, "2oo2", 1e-5, (f"{period} h", 1), {"tffr": "1e-8 /h"}, **keys)

    assert statuses(solve(49, 49), "target.tffr") == ["fail"]
    text = solve(1, 1).application_conditions[0].text
    assert "must be kept within 1 h" in text
    assert "49 h: two limits cannot be used up together" in text
    assert (
        "must not exceed 1 h, with all else as declared (now: 49 h)"
        in solve(49, 49).application_conditions[0].text
    )


@pytest.mark.parametrize(("method", "valid"), [("iec61508", False), ("markov", True)])
def test_no_limit_of_a_function_is_valid_while_its_verdict_rests_on_an_unsound_form(tmp_path, method, valid):
    pair = "structure: 2oo2, diagnostics: d, repair: 4 h, proof_test: 1 year, common_cause: 0.02"
    results = assess(
        tmp_path,
        units="{u: {rate: 1e-6 /h}, v: {rate: 1 FIT}}",
        diagnostics="{d: {period: 1 s, coverage: 0.99}}",
        blocks=f"{{b: {{{pair}, channel: v}}, c: {{{pair}, channel: u, method: {method}}}}}",
        functions=f"{{f: {{blocks: [b, c], target: {{sil: {3 if valid else 4}}}}}}}",
    )
    assert statuses(results, "method.decisive") == ["fail"] * (not valid)
    assert {limit.valid for block in results.blocks.values() for limit in block.limits} == {valid}

"""Many blocks that share chains, diagnostics and a crew: the sharing saves time and changes no figure."""

import math

import pytest

from safetycase.model import progress
from safetycase.report import page, terminal
from tests.helpers import assess, limit_of, near

STRUCTURES = ("2oo2", "2oo3", "2oo2", "2oo3R")


def station(folder, blocks=range(4), period="1 h", repair="4 h"):
    """Three functions use b0, each beside another block. Their targets are missed at different values."""
    laws = [{"law": "weibull", "shape": 2 + n / 2, "scale": "90 years"} for n in range(4)]
    block = {"diagnostics": "d", "repair": "crew", "proof_test": "1 year", "common_cause": "0.1 %"}
    targets = {1: "6e-7 /h", 2: "2e-7 /h", 3: "3e-7 /h"}
    return assess(
        folder,
        units={f"u{n}": {"rate": f"{n + 2}e-6 /h"} for n in blocks},
        aging=[{"unit": f"u{n}", "wear_out": laws[n]} for n in blocks],
        diagnostics={"d": {"period": period, "coverage": "99 %"}},
        repairs={"crew": {"fix": repair}},
        blocks={f"b{n}": block | {"structure": STRUCTURES[n], "channel": f"u{n}"} for n in blocks},
        functions={
            f"f{n}": {"blocks": [f"b{each}" for each in (0, n) if each in blocks], "target": {"tffr": tffr}}
            for n, tffr in targets.items()
            if n in blocks
        },
    )


def missed(results):
    return [check.subject for check in results.checks if (check.id, check.status) == ("target.tffr", "fail")]


@pytest.mark.parametrize("parameter", ["period", "repair"])
def test_a_shared_limit_meets_every_target_and_a_little_more_does_not(tmp_path, parameter):
    limit = limit_of(station(tmp_path), parameter, "b0")
    assert missed(station(tmp_path, **{parameter: f"{limit.limit!r} h"})) == []
    assert missed(station(tmp_path, **{parameter: f"{limit.limit * 1.0003!r} h"})) == [limit.function]


def test_a_block_has_the_same_figures_alone(tmp_path):
    among, alone = (station(tmp_path, each).blocks["b2"] for each in (range(4), [2]))
    assert among.pfh_by_year == alone.pfh_by_year
    assert among.unavailability_by_year == alone.unavailability_by_year


def test_a_stop_with_two_ways_out_is_skipped_in_their_proportion(tmp_path):
    """Three of four stops end in danger, and none takes operating time."""
    moves = [("ok", "stop", "1e5 h"), ("stop", "ok", "3 h"), ("stop", "bad", "1 h")]
    transitions = [dict(zip(("from", "to", "mean_time"), each, strict=True)) for each in moves]
    chain = {"initial": "ok", "dangerous": "bad", "protective": "stop", "transitions": transitions}
    assert assess(tmp_path, blocks={"b": {"markov": chain}}).blocks["b"].pfh == near(0.75e-5)


def test_a_unit_that_is_reached_by_a_billion_ways(tmp_path):
    units = {
        f"v{n}{k}": {"contains": [f"v{n + 1}{each}" for each in "abcd"]} for n in range(15) for k in "abcd"
    }
    units |= {f"v15{k}": {"rate": "1e-15 /h"} for k in "abcd"} | {"u": {"contains": "v0a"}}
    results = assess(tmp_path, units=units, aging=[{"unit": "v15a", "margin": 5}])
    assert results.blocks["b"].pfh_aged == near(2 * math.pow(4, 15) * 1e-15)


def test_a_listener_hears_how_far_the_limits_are(tmp_path):
    heard = []
    with progress.listening(heard.append):
        station(tmp_path)
    shares = [each.partition(": ")[2] for each in heard if each.startswith("Finding the operating limits")]
    done = [int(each.removesuffix(" %")) for each in shares]
    assert done == sorted(done)
    assert done[0] == 0 < done[-1] < 100


@pytest.mark.parametrize("width", [200, 50])
def test_each_function_is_printed_beside_its_own_figures(tmp_path, capsys, monkeypatch, width):
    """Also where a narrow page folds the cells."""
    monkeypatch.setattr(page, "PIPE_WIDTH", width)
    terminal.print_results(results := station(tmp_path))
    lines = {line.split()[0]: line for line in capsys.readouterr().out.splitlines() if line.strip()}
    for name, function in results.functions.items():
        assert lines[name].split()[1].startswith(f"{function.pfh:.2e}"[:4])

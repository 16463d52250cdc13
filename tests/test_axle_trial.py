import json
import runpy
from collections import Counter
from io import BytesIO
from random import Random
from types import SimpleNamespace

import pytest
from openpyxl import Workbook
from scipy.stats import binom

from safetycase.life.axle_trial import evaluate_trial
from safetycase.reading.axle_trial import read_consists, read_sensor_log
from safetycase.reading.files import File
from tests.helpers import EXAMPLES, near, problems_of
from tests.test_commands import run

TRIAL = EXAMPLES / "axle-counter" / "trial"
sim = SimpleNamespace(**runpy.run_path(str(TRIAL / "simulate.py")))

LOCOMOTIVE = sim.on_bogies([1.85, 1.85], 9.6, 2.5)
WAGON = sim.on_bogies([1.85], 8.65, 1.71)
FREIGHT = [LOCOMOTIVE, WAGON, WAGON, WAGON]  # 18 axles


def passing(consist=FREIGHT, speed=15.0, acceleration=0.0, sensors="AB", at=100.0):
    times = sim.passing_times(sim.axle_positions(consist), 0.4, speed, lambda _: acceleration, slowest=0)
    return [(at + time, sensor) for time, sensor in sim.detections(Random(0), times, sensors, 20e-6)]


def log_of(text):
    return read_sensor_log(File("log.csv", text.encode()))


def consists_of(text):
    return read_consists(File("known.csv", text.encode()))


def evaluate(rows, known=None, distance=0.4, digits=6):
    """A row is a time and a sensor, then perhaps a train and a place."""
    lines = [",".join([f"{time:.{digits}f}", *rest]) for time, *rest in rows]
    return evaluate_trial(
        log_of("\n".join(["time,sensor,train,place", *lines])), known and consists_of(known), distance
    )


def tagged(rows, *tags):
    return [(*row, *tags) for row in rows]


def only_train(rows, **options):
    (passage,) = evaluate(rows, **options).passages
    return passage.train


def outcomes(result):
    return [each.outcome for each in result.passages]


def survey(trains, seed=0, speeds=(4, 45), slowest=3.0):
    """How many random trains come out right, wrong or unidentified, and the errors in length."""
    rng, tally, errors = Random(seed), Counter(), []
    for _ in range(trains):
        consist, sensors, distance = (
            sim.random_consist(rng, 40),
            rng.choice(("AB", "BA")),
            rng.uniform(0.2, 1),
        )
        positions = sim.axle_positions(consist)
        times = sim.passing_times(positions, distance, rng.uniform(*speeds), sim.random_driving(rng), slowest)
        rows = sim.detections(rng, times, sensors, rng.uniform(10e-6, 100e-6))
        train = only_train([(time + 1, sensor, "1") for time, sensor in rows], distance=distance)
        if train.reason:
            tally[train.reason] += 1
        elif (train.vehicles, train.direction[0]) == (tuple(each.axles for each in consist), sensors[0]):
            tally["right"] += 1
            errors.append(abs(train.length / positions[-1] - 1))
        else:
            tally["wrong"] += 1
    return tally, errors


def test_random_trains_are_identified_and_none_wrongly():
    tally, errors = survey(60)
    assert (tally["wrong"], tally["right"] >= 58, max(errors) < 0.02) == (0, True, True)


@pytest.mark.parametrize(("acceleration", "sensors"), [(0, "AB"), (-1.2, "BA"), (0.7, "AB")])
def test_the_figures_follow_the_equations_of_motion(acceleration, sensors):
    train = only_train(passing(acceleration=acceleration, sensors=sensors))
    length = 13.3 + 2.5 + 3 * 13.92 - 1.71
    assert (train.direction, train.axles, train.vehicles) == (" to ".join(sensors), 18, (6, 4, 4, 4))
    assert train.length == near(length, 2e-3)
    assert train.speed == near((15 + (15**2 + 2 * acceleration * length) ** 0.5) / 2, 2e-3)
    assert abs(train.acceleration - acceleration) < train.acceleration_error < 0.1


@pytest.mark.parametrize(
    ("gaps", "vehicles"),
    [
        ((1.8, 2.7 * 1.8, 1.8), (4,)),
        ((1.85, 8 * 1.85, 1.85), (4,)),
        ((1.75, 7, 1.95), (4,)),
        ((1.65, 7, 2.0), None),  # the bogies differ by over 15 %
        ((1.85, 4, 1.85), None),
        ((2.1, 2.1, 2.1, 4.6, 2.1, 2.1, 2.1), (8,)),
        ((2.9, 3.9, 2.9, 3.9, 2.9), (6,)),
        ((9.0,), (2,)),
        ((2.5, 14, 2.5, 14, 2.5, 14, 2.5), None),  # articulated: not two coaches
        ((1.8, 8.6, 1.8, 8.6, 1.8, 3.2, 1.8, 8.6, 1.8, 8.6, 1.8), None),  # nor three wagons
    ],
)
def test_shapes(gaps, vehicles):
    assert only_train(passing([sim.Vehicle(gaps, 2)])).vehicles == vehicles


def test_two_splits_that_fit_are_not_chosen_between():
    train = only_train(passing([sim.Vehicle((2.9, 4.2, 2.9, 4.2, 2.9), 3)] * 2))  # or three of four axles
    assert (train.reason, train.vehicles) == ("more than one split into vehicles fits", None)


def halting(after, wait):
    """Brakes at 0.5 m/s² to stand with the first axle so many metres past A, and starts again as fast."""

    def time(run):
        return 100 - (4 * (after - run)) ** 0.5 if run < after else 100 + wait + (4 * (run - after)) ** 0.5

    axles = sim.axle_positions(FREIGHT)
    return sorted((time(axle + at), sensor) for axle in axles for sensor, at in (("A", 0), ("B", 0.4)))


@pytest.mark.parametrize("tags", [(), ("7",)])
@pytest.mark.parametrize("wait", [0, 5, 20, 300])
@pytest.mark.parametrize("after", [13.5, 15.5, 22, 30.1])  # on an axle, between vehicles, under a wagon
def test_no_part_of_a_train_that_stops_is_identified(after, wait, tags):
    assert set(outcomes(evaluate(tagged(halting(after, wait), *tags)))) == {"unidentified"}


def test_a_train_that_reverses_or_loses_a_detection_is_unidentified():
    rows = passing()
    assert "reverses" in only_train(rows + [(220 - time, sensor) for time, sensor in rows]).reason
    assert only_train(rows[:-1]).reason == "the sensors' counts differ: 18 at A and 17 at B"
    assert only_train(rows[:9] + rows[10:20] + rows[21:]).reason  # one each, so the counts agree
    assert only_train(rows + rows).reason == "a sensor gives the same time twice"


def test_a_coarse_clock_widens_the_errors():
    assert only_train(passing(), digits=3).vehicles == (6, 4, 4, 4)
    assert "too coarse" in only_train(passing(), digits=1).reason


def test_each_kind_of_fault_is_named_and_held_against_the_bound():
    bent = [LOCOMOTIVE, sim.Vehicle((1.85, 3, 1.0), 2), WAGON, WAGON]
    trains = [passing(), passing()[:-2], [*passing(), (105, "B")], passing(bent), *[passing()] * 3]
    rows = [row for at, train in enumerate(trains) for row in tagged(train, f"t{at}")]
    known = "train,vehicles,direction\n" + "".join(f"T{at},6 3x4,AB\n" for at in (0, 1, 2, 3, 9))
    result = evaluate(rows, known + "T4,4 4 4 6\nT5,6 3x4,B to A")
    assert outcomes(result) == [
        *("right", "undercount", "overcount", "unidentified"),
        *("wrong split", "wrong direction", "unknown", "missing"),
    ]
    assert (result.miscounts, result.undercounts, result.wrong_splits, result.unidentified) == (4, 2, 1, 3)
    assert (result.per_train.failures, result.per_train.trials, result.clean) == (7, 8, False)
    assert (result.per_axle.failures, result.per_axle.trials) == (1 + 1 + 2 + 2 + 3 * 18, 78)
    for bound in (result.per_train, result.per_axle):
        assert binom.cdf(bound.failures, bound.trials, bound.upper) == near(0.1)


def test_an_unidentified_train_is_worse_than_none():
    alone = evaluate(passing(), "time,vehicles\n90,6 3x4")
    odd = passing([sim.Vehicle((1.0,) * 31, 1)], at=2000)
    both = evaluate(passing() + odd, "time,vehicles\n90,6 3x4\n2100,32")
    assert (alone.per_train.upper, alone.per_axle.upper) == (near(0.9), near(1 - 0.1 ** (1 / 18)))
    assert outcomes(both) == ["right", "unidentified"]
    assert both.per_train.upper > alone.per_train.upper
    assert both.per_axle.upper > alone.per_axle.upper
    assert evaluate(odd, "time,vehicles,direction\n2100,32,BA").per_axle.failures == 32


def test_trains_are_matched_by_time_not_by_count():
    rows = passing() + passing(FREIGHT[:2], at=300) + passing(at=5000)
    result = evaluate(rows, "time,vehicles\n110,6 4\n290,6 3x4\n4000,6 3x4")
    assert outcomes(result) == ["overcount", "undercount", "unknown", "missing"]


def test_a_consist_without_a_place_is_expected_at_each():
    rows = (
        tagged(passing(), "1", "East") + tagged(passing(), "1", "West") + tagged(passing(at=900), "2", "East")
    )
    result = evaluate(rows, "train,vehicles\n1,6 3x4\n2,6 3x4")
    assert (outcomes(result), result.passages[-1].known.place) == (["right"] * 3 + ["missing"], "West")


def test_one_train_may_pass_many_times():
    rows = tagged(passing() + passing(FREIGHT[::-1], sensors="BA", at=400), "1")
    assert evaluate(rows, "train,time,vehicles\n1,420,3x4 6\n1,60,6 3x4").clean


def test_consists_that_cannot_be_matched_are_refused():
    assert problems_of(evaluate, passing(), "train,time,vehicles\n1,,4\n2,2026-03-02 06:00,4") == [
        "known.csv:2: the log has no train ids; give this train's time",
        "known.csv:3: the time is a timestamp without a zone, but the log has seconds; write both alike",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Title\n\nSensor;Time (s)\n1;10,250\n\n2;10,5\n",
        "timestamp\tchannel\n2026-03-02T23:59:59.85\ta\n2026-03-03 00:00:00,1\tb\n",
        "sensor,time\nA,2026-03-02T06:00:00.25Z\nB,2026-03-02T08:00:00.5+02:00\n",
    ],
)
def test_logs_as_loggers_write_them(text):
    first, second = log_of(text)
    assert (first.sensor, second.sensor, second.time.seconds - first.time.seconds) == (
        "A",
        "B",
        near(0.25, 1e-5),
    )


def test_a_workbook_may_hold_dates():
    book, data = Workbook(), BytesIO()
    book.active.append(["Train", "Time", "Vehicles"])
    book.active.append([12, sim.datetime(1970, 1, 2, 0, 1), "6 + 2 × 4"])
    book.save(data)
    (consist,) = read_consists(File("known.xlsx", data.getvalue()))
    assert (consist.train, consist.time.seconds, consist.vehicles) == ("12", 86460, (6, 4, 4))


@pytest.mark.parametrize(
    ("read", "text", "lines"),
    [
        (
            log_of,
            "sensor,time\nA,1\nC,2\nA,nan\nB,\nA,1,5\nB,2026-03-02 06:00:00\nA,02/03/2026",
            [3, 4, 5, 6, 7, 8],
        ),
        (log_of, "sensor,time,place\nA,1,East\nB,2,", [3]),
        (log_of, "sensor,time (ms)\nA,1", [1]),
        (log_of, "sensor,time\n", [1]),
        (
            consists_of,
            "train,vehicles,direction\n1,444\n2,4.4\n,4\n3,4,up\n4,4\n4,6\n#REF!,4",
            [2, 3, 4, 5, 7, 8],
        ),
        (consists_of, "train,vehicles,directon\n1,4,AB", [1]),
        (consists_of, "train,vehicles,axles\n1,4,16", [1]),
    ],
)
def test_every_bad_row_is_reported(read, text, lines):
    assert [int(problem.split(":")[1]) for problem in problems_of(read, text)] == lines


def test_the_example_is_what_its_script_writes(tmp_path):
    sim.write_trial(tmp_path)
    for name in ("sensors.csv", "consists.csv"):
        assert (tmp_path / name).read_text() == (TRIAL / name).read_text()


def test_the_command():
    log, known = ("trial", TRIAL / "sensors.csv"), ("--consists", TRIAL / "consists.csv")
    done = run(*log, *known, "--distance", "400 mm", "--confidence", "95%", "--json")
    assert done.exit_code == 0
    assert json.loads(done.stdout)["per_train"] == {
        "trials": 40,
        "failures": 0,
        "upper": near(1 - 0.05**0.025),
    }
    assert "at most 5.60e-02 per train (0 in 40)" in run(*log, *known, "--distance", "0.4 m").stdout
    wrong = run(*log, "--distance", "0.6 m")
    assert (wrong.exit_code, "unidentified: 40" in wrong.stdout, "at most" in wrong.stdout) == (
        1,
        True,
        False,
    )
    for options in (["0.4"], ["400 m"], ["0.4 m", "--confidence", "100%"]):
        assert run(*log, "--distance", *options).exit_code == 2


@pytest.mark.parametrize("nines", [5, 8, 12])
def test_a_high_confidence_gives_a_right_bound(tmp_path, nines):
    (tmp_path / "known.csv").write_text((TRIAL / "consists.csv").read_text().rstrip().rpartition("\n")[0])
    for consists, failures in ((TRIAL / "consists.csv", 0), (tmp_path / "known.csv", 1)):
        trial = ("trial", TRIAL / "sensors.csv", "--consists", consists, "--distance", "0.4 m", "--json")
        bound = json.loads(run(*trial, "--confidence", f"0.{'9' * nines}").stdout)["per_axle"]
        assert bool(bound["failures"]) == failures
        assert binom.cdf(bound["failures"], bound["trials"], bound["upper"]) == near(10**-nines, rel=1e-4)
    refused = run(*trial, "--confidence", f"0.{'9' * 16}")
    assert (refused.exit_code, "too near 100 %" in refused.stderr) == (2, True)


def test_the_problems_of_both_files_come_in_one_run(tmp_path):
    (tmp_path / "log.csv").write_text("sensor,time\nC,1\n")
    done = run("trial", tmp_path / "log.csv", "--distance", "0.4 m", "--consists", tmp_path / "none.csv")
    assert (done.exit_code, done.stdout, len(done.stderr.splitlines())) == (2, "", 2)

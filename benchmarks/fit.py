"""Times `fit` on 100,000 simulated records, on a tenth of them, and beside scipy: python -m benchmarks.fit"""

import datetime
import random
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import numpy as np

from benchmarks.timing import safetycase, show, show_growth
from safetycase.life.fitting import fit_law, fit_laws
from safetycase.life.laws import Weibull
from safetycase.life.sample import Sample
from safetycase.reading.files import File
from safetycase.reading.service_records import read_service_records

RECORDS = 100_000

T = TypeVar("T")


def _with_hours(records: int) -> Iterator[str]:
    draw = random.Random(1)
    yield "hours,failed\n"
    for _ in range(records):
        life, end = draw.weibullvariate(1e5, 2), draw.uniform(1, 2e5)
        yield f"{min(life, end):.6f},{life <= end:d}\n"


def _with_dates(records: int) -> Iterator[str]:
    draw, today = random.Random(1), datetime.date(2026, 1, 1)
    yield "serial,installed,removed,failed\n"
    for serial in range(records):
        installed = today - datetime.timedelta(draw.randint(1, 8000))
        fails = installed + datetime.timedelta(1 + int(draw.weibullvariate(4000, 2)))
        yield f"S{serial},{installed},{min(fails, today)},{fails <= today:d}\n"


def growth() -> None:
    for kind, lines in (("hours", _with_hours), ("dates", _with_dates)):
        costs = []
        for records in (RECORDS // 10, RECORDS):
            with tempfile.TemporaryDirectory() as folder:
                with (path := Path(folder, "records.csv")).open("w", encoding="utf-8") as file:
                    file.writelines(lines(records))
                costs.append(safetycase("fit", path, runs=2))
            show(f"fit of {records:,} records with {kind}", costs[-1])
        show_growth("records", *costs)


def timed(label: str, action: Callable[[], T]) -> T:
    start = time.perf_counter()
    result = action()
    print(f"  {label:<34}{time.perf_counter() - start:6.2f} s")
    return result


def compare(longest: float) -> None:
    from scipy import stats  # not sooner: a process that is started counts this one's memory as its own

    draw = np.random.default_rng(1)
    lives, ends = 1e5 * draw.weibull(2, RECORDS), draw.uniform(0, longest, RECORDS)
    ages, failed = np.minimum(lives, ends), lives <= ends
    text = "hours,failed\n" + "".join(f"{age:.6f},{flag:d}\n" for age, flag in zip(ages, failed, strict=True))
    print(f"{RECORDS:,} records, {failed.sum():,} failures")
    records = timed("reading the CSV", lambda: read_service_records(File("r.csv", text.encode())))
    fit = timed("Weibull law, with bounds", lambda: fit_law(Weibull, Sample.of(records)))
    timed("five laws, bounds, test and points", lambda: fit_laws(records))
    data = stats.CensoredData.right_censored(ages, ~failed)
    shape, _, _ = timed("scipy's Weibull law, no bounds", lambda: stats.weibull_min.fit(data, floc=0))
    print(f"  shape {fit.parameters['shape']:.6f}, scipy's {shape:.6f}")


if __name__ == "__main__":
    growth()
    compare(2e5)
    compare(1e4)

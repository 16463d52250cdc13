"""Times whole processes. It needs a POSIX system."""

import compileall
import math
import os
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).parent.parent
_YARDSTICK = [sys.executable, "-c", "import scipy.stats"]


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    cpu_seconds: float  # with those of its own processes
    megabytes: float  # of the largest of them
    yardstick: float = math.nan  # seconds

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu_seconds:.2f} s of CPU), {self.megabytes:.0f} MB"


def _once(command: list[str]) -> Cost:
    """Exit code 1 is a failed check, and no fault."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        errors = process.stderr.read() if process.stderr else b""
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1) or b"Traceback" in errors:
        raise SystemExit(f"{' '.join(command)} failed:\n{errors.decode()}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)


def python(*arguments: object, runs: int = 3, program: str = sys.executable) -> Cost:
    """The quickest of the runs. They take turns with the yardstick, since a machine's speed drifts."""
    pairs = [(_once([program, *map(str, arguments)]), _once(_YARDSTICK)) for _ in range(runs)]
    return replace(min(cost for cost, _ in pairs), yardstick=min(y.seconds for _, y in pairs))


def safetycase(*arguments: object, runs: int = 3) -> Cost:
    compileall.compile_dir(ROOT / "safetycase", quiet=1)  # as an installed package is, and as scipy is
    return python("-m", "safetycase", *arguments, runs=runs)


def show(label: str, cost: Cost) -> None:
    print(f"{label}: {cost.seconds / cost.yardstick:.2f} Y, {cost}; Y is {cost.yardstick:.2f} s", flush=True)


def show_growth(label: str, small: Cost, large: Cost) -> None:
    longer, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
    print(f"  ten times the {label}: {longer:.1f} times the time, {larger:.1f} times the memory", flush=True)

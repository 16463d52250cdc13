"""Times `check` on a fictional station, and on a tenth of it: python -m benchmarks.station"""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import safetycase, show, show_growth

FUNCTIONS, BLOCKS = 2000, 500

_STRUCTURES = ("2oo2", "2oo2", "2oo2", "2oo3", "2oo3R", "2x2oo2")
_PERIODS = ("200 ms", "1 s", "10 s", "1 min", "10 min", "1 h", "8 h", "24 h")
_PROOF_TESTS = ("6 months", "1 year", "1 year", "2 years")


def _lines(functions: int, blocks: int) -> Iterator[str]:
    """No two blocks are equal. They share diagnostics and a crew, and some functions miss their target."""
    draw = random.Random(1)
    yield "format: 1\nproject: {title: A fictional station}\nconditions: {service_life: 30 years}"
    yield "repairs:\n  crew: {travel: 2 h, fix: 2 h}\ndiagnostics:"
    for n, period in enumerate(_PERIODS):
        yield f"  d{n}: {{period: {period}, coverage: {draw.choice((90, 99))} %, reason: Made up}}"
    yield "units:"
    for n in range(blocks):
        yield f"  u{n}: {{rate: {draw.uniform(1e-7, 1.5e-6):.4e} /h, source: Made up}}"
    yield "aging:"
    for n in range(blocks):
        law = f"law: weibull, shape: {draw.uniform(2, 3.5):.2f}, scale: {draw.uniform(70, 200):.0f} years"
        replaced = f", replace_every: {draw.choice((10, 12, 15))} years" * (n % 4 == 0)
        yield f"  - {{unit: u{n}, wear_out: {{{law}}}{replaced}}}"
    yield "blocks:"
    for n in range(blocks):
        yield (
            f"  b{n}: {{structure: {draw.choice(_STRUCTURES)}, channel: [u{n}], "
            f"diagnostics: [d{draw.randrange(len(_PERIODS))}], repair: {draw.choice(('crew', '8 h'))}, "
            f"on_detection: {draw.choice(('shutdown', 'shutdown', 'continue'))}, "
            f"proof_test: {draw.choice(_PROOF_TESTS)}, common_cause: {draw.choice((0.5, 1))} %}}"
        )
    yield "functions:"
    for n in range(functions):
        used = ", ".join(f"b{each}" for each in draw.sample(range(blocks), draw.randint(3, 5)))
        target = draw.choice(("sil: 3", "tffr: 9e-8 /h", "tffr: 2e-7 /h"))
        yield f"  f{n}: {{blocks: [{used}], target: {{{target}}}}}"


def write_station(folder: Path, functions: int = FUNCTIONS, blocks: int = BLOCKS) -> None:
    folder.mkdir(exist_ok=True)
    (folder / "project.yaml").write_text("\n".join(_lines(functions, blocks)) + "\n", encoding="utf-8")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tenth, whole = Path(scratch, "tenth"), Path(scratch, "whole")
        write_station(tenth, FUNCTIONS // 10, BLOCKS // 10)
        write_station(whole)
        show(f"check of {FUNCTIONS:,} functions over {BLOCKS} blocks", safetycase("check", whole, runs=5))
        small, large = (safetycase("check", each, "--jobs", 1) for each in (tenth, whole))
        show("the same in one process", large)
        show_growth("station", small, large)


if __name__ == "__main__":
    main()

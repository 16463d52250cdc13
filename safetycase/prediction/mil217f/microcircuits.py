"""Sections 5.1 and 5.8 to 5.11: logic, linear circuits, gate arrays and microprocessors."""

from safetycase.model.frozen import frozen
from safetycase.model.language import mark, tr
from safetycase.prediction.figures import exp
from safetycase.prediction.mil217f import temperatures
from safetycase.prediction.mil217f.handbook import (
    Bands,
    Estimate,
    Families,
    Family,
    arrhenius,
    band,
    by_environment,
    named,
    pi_e,
)
from safetycase.prediction.names import input_name
from safetycase.prediction.worksheet import Worksheet


@frozen
class Die:
    size: str  # the attribute that measures its complexity
    bands: Bands[tuple[float, int]]  # C1, and the pins that Appendix A gives the band
    activation_energy: float  # 5.8
    # Past the last band, C1 grows as size ** growth. That is no slower than the table's own last step.
    growth: float = 1.0


def bands(bounds: tuple[int, ...], c1: tuple[float, ...], pins: tuple[int, ...]) -> Bands[tuple[float, int]]:
    return tuple(zip(bounds, zip(c1, pins, strict=True), strict=True))


_GATES, _LOGIC_PINS = (100, 1000, 3000, 10_000, 30_000, 60_000), (16, 24, 40, 128, 180, 224)
_BIPOLAR_LOGIC = bands(_GATES, (0.0025, 0.0050, 0.010, 0.020, 0.040, 0.080), _LOGIC_PINS)
_MOS_LOGIC = bands(_GATES, (0.010, 0.020, 0.040, 0.080, 0.16, 0.29), _LOGIC_PINS)
_LINEAR = bands((100, 300, 1000, 10_000), (0.010, 0.020, 0.040, 0.060), (14, 18, 24, 40))

LOGIC = named(
    ("mos, cmos", Die("gates", _MOS_LOGIC, 0.35)),
    ("bipolar, TTL, ASTTL, CML, HTTL, FTTL, DTL, ECL, ALSTTL", Die("gates", _BIPOLAR_LOGIC, 0.40)),
    ("F, LTTL, STTL", Die("gates", _BIPOLAR_LOGIC, 0.45)),
    ("LSTTL", Die("gates", _BIPOLAR_LOGIC, 0.50)),
    ("BiCMOS", Die("gates", _MOS_LOGIC, 0.50)),  # 5.1 has no such column: the higher one is taken
    ("III, I3L, ISL", Die("gates", _BIPOLAR_LOGIC, 0.60)),
)
LINEAR = named(("mos, cmos, bipolar", Die("transistors", _LINEAR, 0.65, growth=0.5)))
PROCESSORS = named(
    ("mos, cmos", Die("bits", bands((8, 16, 32), (0.14, 0.28, 0.56), (40, 64, 128)), 0.35)),
    ("bipolar", Die("bits", bands((8, 16, 32), (0.060, 0.12, 0.24), (40, 64, 128)), 0.40)),
)
# Transcriptions end the second MOS band at 1,000 or at 2,000 gates; the Notice 2 Appendix A row has 2,000.
ARRAYS = named(
    (
        "mos, cmos",
        Die(
            "gates",
            bands((500, 2000, 5000, 20_000), (0.00085, 0.0017, 0.0034, 0.0068), (24, 28, 28, 40)),
            0.35,
        ),
    ),
    ("bipolar", Die("gates", bands((200, 1000, 5000), (0.010, 0.021, 0.042), (16, 24, 40)), 0.40)),
)
PACKAGES = named(  # 5.9: C2 = a · pins ** b, and the most pins tabulated
    ("plastic, non-hermetic", (3.6e-4, 1.08, 224)),
    ("hermetic", (2.8e-4, 1.08, 224)),
    ("glass, glass DIP, glass-sealed DIP, cerdip", (9.0e-5, 1.51, 64)),
    ("flatpack", (3.0e-5, 1.82, 24)),
    ("can", (3.0e-5, 2.01, 16)),
)
QUALITY = named(("S", 0.25), ("B", 1.0), ("B-1, B1", 2.0), ("commercial, lower, plastic", 10.0))  # 5.10
PI_E = by_environment(0.5, 2, 4, 4, 6, 4, 5, 5, 8, 8, 0.5, 5, 12, 220)
THERMAL_RESISTANCE = 28.0  # °C/W, 5.11


def _complexity(sheet: Worksheet, die: Die, size: float) -> tuple[float, int]:
    top, (c1, pins) = die.bands[-1]
    if size <= top:
        return band(die.bands, size)
    sheet.doubts.append(
        tr(
            "{name} {size:.0f} is past the handbook's last band, {top:.0f}: C1 is extrapolated",
            name=input_name(die.size),
            size=size,
            top=top,
        )
    )
    return c1 * (size / top) ** die.growth, pins


def _pi_q(sheet: Worksheet) -> float:
    points = sheet.number("screening_points")
    if not points:
        return sheet.quality(QUALITY)
    return max(2 + 87 / points, sheet.quality(QUALITY) if sheet.is_stated("quality") else 0.0)


def _pi_l(sheet: Worksheet) -> float:
    years = sheet.number_or("years_in_production", 2)
    return 1.0 if years >= 2 else 2.0 if years <= 0.1 else max(0.01 * exp(5.35 - 0.35 * years), 1.0)


def junction(sheet: Worksheet) -> float:
    return temperatures.junction(sheet, THERMAL_RESISTANCE, mark("a ceramic DIP with a small die (5.11)"))


def factors(sheet: Worksheet, die: Die, size: float, celsius: float) -> dict[str, float]:
    c1, default_pins = _complexity(sheet, die, size)
    scale, exponent, most_pins = sheet.choose(
        "encapsulation", PACKAGES, "plastic", mark("no seal is declared")
    )
    return {
        "C1": c1,
        "pi_T": 0.1 * arrhenius(die.activation_energy, celsius),
        "C2": scale * sheet.within("pins", sheet.number_or("pins", default_pins), 1, most_pins) ** exponent,
        "pi_E": pi_e(sheet, PI_E),
        "pi_Q": _pi_q(sheet),
        "pi_L": _pi_l(sheet),
    }


def estimate(section: str, pi: dict[str, float]) -> Estimate:
    cycling = " + lambda_cyc" if "lambda_cyc" in pi else ""
    die_and_package = pi["C1"] * pi["pi_T"] + pi["C2"] * pi["pi_E"] + pi.get("lambda_cyc", 0)
    formula = f"(C1 · pi_T + C2 · pi_E{cycling}) · pi_Q · pi_L"
    return Estimate(section, formula, pi, die_and_package * pi["pi_Q"] * pi["pi_L"])


def microcircuit(sheet: Worksheet, die: Die) -> Estimate:
    size = sheet.number_or(die.size, die.bands[-1][0], mark("the top of the handbook's table"))
    return estimate("5.1", factors(sheet, die, size, junction(sheet)))


FAMILIES: Families = {
    "logic": Family(microcircuit, LOGIC, ("mos", "bipolar")),
    "linear": Family(microcircuit, LINEAR, ("bipolar",)),
    "pla": Family(microcircuit, ARRAYS, ("mos", "bipolar")),
    "microprocessor": Family(microcircuit, PROCESSORS, ("mos", "bipolar")),
}

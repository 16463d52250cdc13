"""Section 5.2: memories."""

from safetycase.model.fields import BLANK
from safetycase.model.frozen import frozen
from safetycase.model.language import mark, tr
from safetycase.prediction.mil217f import microcircuits
from safetycase.prediction.mil217f.handbook import Estimate, Families, Family, band, named, temperature_factor
from safetycase.prediction.mil217f.microcircuits import Die
from safetycase.prediction.worksheet import UnratableError, Worksheet

_BITS = (2**14, 2**16, 2**18, 2**20)
_ROM_PINS, _RAM_PINS = (24, 28, 28, 40), (18, 22, 24, 28)


@frozen
class Style:
    die: Die
    cell: str | None = None  # of a memory that wears with writing


def _die(pins: tuple[int, ...], *c1: float) -> Die:
    return Die("bits", microcircuits.bands(_BITS, c1, pins), 0.60, growth=0.5)


_PROM = _die(_ROM_PINS, 0.00085, 0.0017, 0.0034, 0.0068)
STYLES = named(
    ("rom", Style(_die(_ROM_PINS, 0.00065, 0.0013, 0.0026, 0.0052))),
    ("prom, eprom, uveprom", Style(_PROM)),
    ("eeprom, eaprom, flash, flotox", Style(_PROM, "flotox")),
    ("textured-poly, textured-poly eeprom", Style(_PROM, "textured")),
    ("dram", Style(_die(_RAM_PINS, 0.0013, 0.0025, 0.0050, 0.010))),
    ("sram", Style(_die(_RAM_PINS, 0.0078, 0.016, 0.031, 0.062))),
    ("bipolar rom, bipolar prom", Style(_die(_ROM_PINS, 0.0094, 0.019, 0.038, 0.075))),
    ("bipolar sram", Style(_die(_ROM_PINS, 0.0052, 0.011, 0.021, 0.042))),
)
CYCLING = (  # lifetime writes up to: A1 Flotox, A1 textured-poly, A2 textured-poly
    (100, (0.00070, 0.0097, 0.0)),
    (200, (0.0014, 0.014, 0.0)),
    (500, (0.0034, 0.023, 0.0)),
    (1000, (0.0068, 0.033, 0.0)),
    (3000, (0.020, 0.061, 0.0)),
    (7000, (0.049, 0.14, 0.0)),
    (15_000, (0.10, 0.30, 0.0)),
    (20_000, (0.14, 0.30, 0.0)),
    (30_000, (0.20, 0.30, 0.0)),
    (100_000, (0.68, 0.30, 0.0)),
    (200_000, (1.3, 0.30, 0.0)),
    (300_000, (2.7, 0.30, 0.0)),
    (400_000, (2.7, 0.30, 1.1)),
    (500_000, (3.4, 0.30, 2.3)),
)
PI_ECC = named(("none", 1.0), ("hamming", 0.72), ("redundant cell", 0.68))
CYCLING_BOLTZMANN = 8.63e-5
TABULATED_LIFE = 10_000.0  # hours, for A1 and A2


def _life_scale(sheet: Worksheet) -> float:
    """Transcriptions disagree on whether A1 and A2 go with the life or its inverse. The higher is taken."""
    life = sheet.service.life
    if life is None:
        sheet.assumed.append(
            tr("the writes are spread over the handbook's 10,000 h: no service life is given")
        )
        return 1.0
    scale = max(life / TABULATED_LIFE, TABULATED_LIFE / life)
    sheet.assumed.append(
        tr("write wear is scaled by {scale:.3g}: the higher of two unconfirmed readings of 5.2", scale=scale)
    )
    return scale


def _lambda_cyc(sheet: Worksheet, cell: str, bits: float, celsius: float, pi_q: float) -> float:
    if sheet.number("write_cycles") is None:
        sheet.doubts.append(
            tr("write_cycles is not stated, and a memory that is written in service fails more often")
        )
    writes = sheet.number_or("write_cycles", CYCLING[0][0], mark("programmed, then only read"))
    if writes > CYCLING[-1][0]:
        raise UnratableError(tr("the handbook stops at {cycles} write cycles", cycles=CYCLING[-1][0]))
    flotox_a1, a1, a2 = band(CYCLING, writes)
    if cell == "flotox":
        wear = flotox_a1 * (bits / 16_000) ** 0.5 * temperature_factor(0.15 / CYCLING_BOLTZMANN, celsius, 333)
    else:
        b1 = temperature_factor(0.12 / CYCLING_BOLTZMANN, celsius, 303)
        b2 = temperature_factor(-0.10 / CYCLING_BOLTZMANN, celsius, 303)
        wear = (bits / 64_000) ** 0.25 * (a1 * b1 + a2 * b2 / pi_q)
    return float(wear * _life_scale(sheet) * sheet.choose("error_correction", PI_ECC, "none"))


def memory(sheet: Worksheet, style: Style) -> Estimate:
    bits = sheet.number("bits")
    if bits is None:
        raise UnratableError(tr("a memory needs its size in bits"), f"bits: {BLANK}")
    celsius = microcircuits.junction(sheet)
    factors = microcircuits.factors(sheet, style.die, bits, celsius)
    if style.cell:
        factors["lambda_cyc"] = _lambda_cyc(sheet, style.cell, bits, celsius, factors["pi_Q"])
    return microcircuits.estimate("5.2", factors)


FAMILIES: Families = {"memory": Family(memory, STYLES, ("sram", "eeprom"))}

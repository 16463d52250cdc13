"""MIL-HDBK-217F Notice 2: its worked examples, and rows of its Appendix A."""

import math

import pytest

from safetycase.model.fields import ENVIRONMENTS
from safetycase.prediction.mil217f import FAMILIES
from tests.helpers import near, one_part, predict

PER_MILLION = 1e-6
# The handbook's figures come from its two-digit tables, so they differ from its formulas by up to 5 %.
PRINTED = 0.055


def test_cmos_timing_chip_of_5_13(tmp_path):
    part = one_part(
        tmp_path, "AIC", "43 C", family="logic", style="mos", gates=250, pins=24, encapsulation="glass",
        operating_power="0.075 W", thermal_resistance="28 C/W", screening_points=80, years_in_production=3,
    )  # fmt: skip
    assert part.inputs["operating_temperature"].value == near(50.1)
    printed = {"C1": 0.020, "pi_T": 0.29, "C2": 0.011, "pi_E": 4.0, "pi_Q": 3.1, "pi_L": 1}
    assert part.factors == near(printed, 0.01)
    # The recomputed example, 0.1533, takes the printed πQ of 3.1 for 3.0875.
    assert part.rate == near(0.1533 * 3.0875 / 3.1 * PER_MILLION, 0.002)
    assert not part.doubts


def test_eeprom_of_5_13(tmp_path):
    part = one_part(
        tmp_path, "AUC", family="memory", style="eeprom", bits=131072, pins=28, encapsulation="glass",
        operating_temperature="80 C", write_cycles=10000, quality="B-1", years_in_production=3,
    )  # fmt: skip
    assert part.factors["lambda_cyc"] == near(0.38, 0.02)
    assert part.rate == near(0.9335 * PER_MILLION, 0.001)


@pytest.mark.parametrize(("points", "printed"), [(80, 3.1), (25, 5.5)])
def test_custom_screening_of_5_10(tmp_path, points, printed):
    assert one_part(tmp_path, family="logic", screening_points=points).factors["pi_Q"] == near(printed, 0.005)


def test_junction_temperature_of_5_13(tmp_path):
    part = one_part(
        tmp_path, ambient=60, family="linear", operating_power="0.33 W", thermal_resistance="30.8 C/W"
    )
    assert part.inputs["operating_temperature"].value == near(75.16, 1e-4)


def test_dual_transistor_of_6_15(tmp_path):
    sides = [
        one_part(
            tmp_path, "NS", family="bipolar", style="linear", rated_power="0.35 W", quality="JAN",
            operating_temperature=junction, stress=stress,
        )
        for junction, stress in (("62 C", 0.5), ("59 C", 0.3))
    ]  # fmt: skip
    assert sum(side.rate for side in sides) == near(0.01138 * PER_MILLION, 0.001)


def test_film_capacitor_of_10_2(tmp_path):
    part = one_part(
        tmp_path, "GF", "50 C", family="capacitor", style="CQ", value="0.015uF", quality="non-ER",
        operating_voltage=f"{200 + 50 * math.sqrt(2)} V", rated_voltage="400 V",
    )  # fmt: skip
    printed = {"lambda_b": 0.00051, "pi_T": 1.6, "pi_C": 0.69, "pi_V": 2.9, "pi_SR": 1, "pi_Q": 3, "pi_E": 10}
    assert part.factors == near(printed, 0.03)
    assert part.rate == near(0.04656 * PER_MILLION, 0.001)


def test_motor_of_12_1(tmp_path):
    part = one_part(tmp_path, ambient=50, family="motor", style="general")
    assert (part.factors["alpha_B"], part.factors["alpha_W"]) == near((55_000, 2.9e5), 0.02)
    assert part.rate == near(10.24 * PER_MILLION, 0.001)


def test_a_motor_in_the_cold(tmp_path):
    bearing = 1 / (10 ** (2.534 - 2357 / 253) + 1 / (10 ** (20 - 4500 / 253) + 300))
    assert one_part(tmp_path, ambient=-20, family="motor").rate == near(1 / (1.9 * bearing), 1e-3)


IC = {"encapsulation": "hermetic"}
MATCHED = {"matching": "input and output"}
BONDED = {"contact": "bonded"}
RELAY = {"rated_temperature": "125 C", "contact_form": "SPST"}
APPENDIX_A = [
    ("logic", "bipolar", IC | {"gates": 100}, (0.0036, 0.012, 0.024)),
    ("logic", "bipolar", IC | {"gates": 30000}, (0.052, 0.17, 0.33)),
    ("logic", "mos", IC | {"gates": 1000}, (0.010, 0.026, 0.045)),
    ("logic", "mos", IC, (0.13, 0.31, 0.53)),
    ("linear", "mos", IC | {"transistors": 100}, (0.0095, 0.024, 0.039)),
    ("linear", "bipolar", IC, (0.050, 0.12, 0.18)),
    ("microprocessor", "bipolar", IC | {"bits": 16}, (0.052, 0.11, 0.18)),
    ("microprocessor", "mos", IC | {"bits": 8}, (0.048, 0.089, 0.13)),
    ("microprocessor", "mos", IC, (0.19, 0.34, 0.49)),
    ("memory", "rom", IC | {"bits": "16 Kbit"}, (0.0047, 0.018, 0.036)),
    ("memory", "eprom", IC | {"bits": "1 Mbit"}, (0.012, 0.038, 0.071)),
    ("memory", "dram", IC | {"bits": "256 Kbit"}, (0.0074, 0.023, 0.043)),
    ("memory", "sram", IC | {"bits": "64 Kbit"}, (0.014, 0.034, 0.057)),
    ("memory", "bipolar prom", IC | {"bits": "256 Kbit"}, (0.028, 0.065, 0.10)),
    ("memory", "bipolar sram", IC | {"bits": "1 Mbit"}, (0.033, 0.079, 0.13)),
    ("diode", "general", BONDED, (0.0036, 0.029, 0.049)),
    ("diode", "switching", BONDED, (0.00094, 0.0075, 0.013)),
    ("diode", "fast recovery", BONDED, (0.023, 0.19, 0.32)),
    ("diode", "rectifier", BONDED, (0.0028, 0.023, 0.039)),
    ("diode", "suppressor", BONDED, (0.0029, 0.023, 0.040)),
    ("diode", "zener", BONDED, (0.0033, 0.024, 0.039)),
    ("diode", "current regulator", BONDED, (0.0056, 0.040, 0.066)),
    ("thyristor", "", {}, (0.0025, 0.020, 0.034)),
    ("bipolar", "switching", {}, (0.00015, 0.0011, 0.0018)),
    ("bipolar", "power", {}, (0.0057, 0.041, 0.068)),
    ("mosfet", "switching", {}, (0.014, 0.099, 0.16)),
    ("photodetector", "phototransistor", {}, (0.011, 0.029, 0.13)),
    ("optocoupler", "phototransistor", {}, (0.027, 0.070, 0.31)),
    ("led", "", {}, (0.00047, 0.0012, 0.0056)),
    ("resistor", "RC", {}, (0.0022, 0.011, 0.051)),
    ("resistor", "chip film", {}, (0.0037, 0.016, 0.068)),
    ("resistor", "RD", {}, (0.010, 0.041, 0.16)),
    ("resistor", "RZ", {}, (0.0016, 0.0084, 0.038)),
    ("resistor", "RB", {}, (0.0024, 0.010, 0.044)),
    ("resistor", "RW", {}, (0.0085, 0.038, 0.16)),
    ("resistor", "RE", {}, (0.016, 0.070, 0.29)),
    ("resistor", "RA", {}, (0.0026, 0.013, 0.059)),
    ("resistor", "RQ", {}, (0.0040, 0.020, 0.091)),
    ("thermistor", "", {}, (0.0014, 0.0058, 0.023)),
    ("capacitor", "CP", {}, (0.00051, 0.0061, 0.013)),
    ("capacitor", "CQ", {}, (0.00070, 0.0084, 0.018)),
    ("capacitor", "CM", {}, (0.00057, 0.0088, 0.022)),
    ("capacitor", "CY", {}, (0.0010, 0.016, 0.039)),
    ("capacitor", "CK", {}, (0.0017, 0.026, 0.064)),
    ("capacitor", "ceramic chip", {}, (0.0035, 0.053, 0.13)),
    ("capacitor", "CSR", {"ohms_per_volt": 0.7}, (0.0014, 0.017, 0.037)),
    ("capacitor", "CWR", {"ohms_per_volt": 0.7}, (0.00014, 0.0016, 0.0036)),
    ("capacitor", "CL", {}, (0.0022, 0.026, 0.057)),
    ("capacitor", "CU", {}, (0.0013, 0.019, 0.047)),
    ("capacitor", "CV", {}, (0.0055, 0.066, 0.14)),
    ("capacitor", "PC", {}, (0.0047, 0.073, 0.18)),
    ("capacitor", "CT", {}, (0.0000057, 0.000087, 0.00021)),
    ("capacitor", "CG", {}, (0.0042, 0.050, 0.11)),
    ("transformer", "flyback", {}, (0.0058, 0.040, 0.085)),
    ("transformer", "audio", {}, (0.015, 0.10, 0.22)),
    ("transformer", "power", {}, (0.053, 0.36, 0.77)),
    ("transformer", "RF", {}, (0.14, 0.96, 2.0)),
    ("inductor", "fixed", {}, (0.000032, 0.00022, 0.00047)),
    ("coil", "variable", {}, (0.000054, 0.00037, 0.00079)),
    ("relay", "general purpose", RELAY, (0.049, 0.12, 0.99)),
    ("relay", "sensitive", RELAY, (0.097, 0.24, 2.0)),
    ("relay", "dry reed", RELAY, (0.058, 0.14, 1.2)),
    ("relay", "solid state", {}, (0.029, 0.087, 0.35)),
    ("switch", "toggle", {"stress": 0, "contact_form": "SPST"}, (0.10, 0.30, 1.8)),
    ("connector", "circular", {}, (0.0011, 0.0013, 0.011)),
    ("connector", "card edge", {}, (0.044, 0.052, 0.45)),
    ("connector", "hexagonal", {}, (0.16, 0.19, 1.7)),
    ("connector", "rack and panel", {}, (0.023, 0.027, 0.24)),
    ("connector", "rectangular", {}, (0.050, 0.060, 0.52)),
    ("connector", "RF coaxial", {}, (0.00045, 0.00053, 0.0046)),
    ("connector", "telephone", {}, (0.0082, 0.0097, 0.085)),
    ("pla", "bipolar", IC | {"gates": 1000}, (0.011, 0.028, 0.048)),
    ("pla", "mos", IC | {"gates": 2000}, (0.0056, 0.021, 0.042)),
    ("rf_diode", "IMPATT", {}, (0.86, 2.8, 8.9)),
    ("rf_diode", "gunn", {}, (0.31, 0.76, 2.1)),
    ("rf_diode", "tunnel", {}, (0.0040, 0.0096, 0.026)),
    ("rf_diode", "PIN", {}, (0.028, 0.068, 0.19)),
    ("rf_diode", "schottky", {}, (0.047, 0.11, 0.31)),
    ("rf_diode", "varactor", {}, (0.011, 0.026, 0.072)),
    ("rf_fet", "mosfet", {}, (0.099, 0.24, 0.64)),
    ("gaas_fet", "low noise", MATCHED, (0.17, 0.51, 1.5)),
    ("gaas_fet", "power", MATCHED | {"duty_cycle": "20 %"}, (0.41, 1.3, 3.8)),
    ("unijunction", "", {}, (0.016, 0.12, 0.20)),
    ("rf_bipolar", "low noise", {}, (0.095, 0.23, 0.64)),
    ("rf_bipolar", "power", MATCHED | {"duty_cycle": "20 %", "metallisation": "gold"}, (0.045, 0.091, 0.23)),
    ("display", "segment", {}, (0.0062, 0.016, 0.073)),
    ("motor", "general", {}, (6.9, 6.8, 8.3)),
    ("motor", "sensor", {}, (27, 27, 33)),
    ("motor", "servo", {}, (5.4, 5.4, 6.5)),
    ("motor", "stepper", {}, (1.2, 1.2, 1.4)),
    ("synchro", "", {"temperature_rise": "0 C"}, (0.031, 0.071, 0.47)),
    ("resolver", "", {"temperature_rise": "0 C"}, (0.047, 0.11, 0.70)),
    ("breaker", "", {"used_as_switch": "no"}, (0.68, 1.4, 10)),
    ("socket", "IC", {}, (0.0035, 0.011, 0.049)),
    ("board", "", {}, (0.022, 0.044, 0.15)),
    ("joint", "crimp", {}, (0.00026, 0.00052, 0.0018)),
    ("meter", "ammeter", {"current_type": "DC"}, (0.090, 0.36, 2.2)),
    ("meter", "voltmeter", {}, (0.15, 0.61, 3.8)),
    ("lamp", "", {"current_type": "AC"}, (3.9, 7.8, 12)),
    ("lamp", "", {}, (13, 26, 39)),
    ("filter", "ceramic-ferrite", {}, (0.022, 0.044, 0.13)),
    ("filter", "LC", {}, (0.12, 0.24, 0.72)),
    ("filter", "crystal", {}, (0.27, 0.54, 1.6)),
    ("crystal", "", {}, (0.032, 0.096, 0.32)),
    ("fuse", "", {}, (0.010, 0.020, 0.080)),
]


@pytest.mark.parametrize(("family", "style", "columns", "row"), APPENDIX_A)
def test_the_defaults_give_the_parts_count_rows(tmp_path, family, style, columns, row):
    parts = [one_part(tmp_path, each, family=family, style=style, **columns) for each in ("GB", "GF", "GM")]
    generic = [part.rate / part.factors.get("pi_Q", 1) / PER_MILLION for part in parts]
    assert generic == near(row, PRINTED)


@pytest.mark.parametrize(
    ("family", "pi_q"),
    [
        ("resistor", 10), ("capacitor", 10), ("diode", 8), ("mosfet", 8), ("led", 8), ("logic", 10),
        ("inductor", 3), ("relay", 2.9), ("switch", 2), ("connector", 2), ("crystal", 2.1),
    ],
)  # fmt: skip
def test_undeclared_quality_is_commercial_and_says_so(tmp_path, family, pi_q):
    part = one_part(tmp_path, family=family)
    assert part.factors["pi_Q"] == pi_q
    assert any(text.startswith("quality commercial") for text in part.assumed)


def test_an_unknown_style_takes_the_worst(tmp_path):
    part = one_part(tmp_path, family="diode")
    assert part.style == "fast recovery"
    assert part.assumed[0].startswith("style fast recovery: the worst of")


@pytest.mark.parametrize(("watts", "pi_a"), [(1.9, 0.7), (2, 2), (5, 4), (50, 8), (250, 10)])
def test_a_fet_of_two_watts_is_a_power_fet(tmp_path, watts, pi_a):
    assert (
        one_part(tmp_path, family="mosfet", style="switching", rated_power=f"{watts} W").factors["pi_A"]
        == pi_a
    )


@pytest.mark.parametrize(("years", "pi_l"), [(0, 2.0), (0.5, 1.8), (1, 1.5), (1.5, 1.2), (2, 1.0), (30, 1.0)])
def test_the_learning_factor_is_clamped(tmp_path, years, pi_l):
    assert one_part(tmp_path, family="logic", years_in_production=years).factors["pi_L"] == near(pi_l, 0.04)


def test_a_resistor_is_rated_on_what_it_dissipates(tmp_path):
    part = one_part(
        tmp_path, family="resistor", style="RM", value="4k7", operating_voltage="24 V", rated_power="0.25 W"
    )
    watts = 24**2 / 4700
    assert part.factors["pi_P"] == near(watts**0.39)
    assert part.factors["pi_S"] == near(0.71 * math.exp(1.1 * watts / 0.25))


def test_an_unloaded_resistor_keeps_a_rate(tmp_path):
    assert one_part(tmp_path, family="resistor", stress=0).factors["pi_P"] == near(0.001**0.39)


def test_a_low_stress_does_not_hide_a_high_voltage(tmp_path):
    part = one_part(
        tmp_path, family="capacitor", style="CDR", stress=0.1, operating_voltage="45 V", rated_voltage="50 V"
    )
    assert part.factors["pi_V"] == near((0.9 / 0.6) ** 3 + 1)


@pytest.mark.parametrize(
    "columns",
    [
        {"family": "capacitor", "operating_voltage": "30 V", "rated_voltage": "25 V"},
        {"family": "resistor", "stress": "120 %"},
        {"family": "resistor", "value": "100R", "operating_voltage": "24 V", "rated_power": "0.25 W"},
        {"family": "fuse", "operating_current": "3 A", "rated_current": "2 A"},
        {"family": "capacitor", "operating_temperature": "90 C", "rated_temperature": "85 C"},
        {"refs": "R1", "description": "RES 100 OHM 1% 1/4W", "operating_voltage": "24 V"},
        {"refs": "R1", "value": "100E 0.25W", "operating_voltage": "24 V", "operating_power": "10 mW"},
        {"refs": "D1", "value": "Zener 0.5W", "operating_voltage": "12 V", "operating_current": "0.1 A"},
        {"family": "mosfet", "operating_temperature": "170 C", "rated_temperature": "125 C"},
        {"family": "resistor", "Temperature": "35"},
        {"refs": "R1", "value": "100R 0.25W", "operating_voltage": "24 V", "rate": "5 FIT"},
        {"family": "fuse", "operating_temperature": "150 C", "rated_temperature": "85 C"},
        {"rate": "5 FIT", "operating_power": "2 W", "rated_power": "1 W"},
    ],
)
def test_load_above_rating_is_overstress(tmp_path, columns):
    assert one_part(tmp_path, **columns).overstress


def test_past_the_last_band_is_extrapolated_and_flagged(tmp_path):
    part = one_part(tmp_path, family="microprocessor", style="mos", bits=64)
    assert part.factors["C1"] == near(1.12)
    assert "extrapolated" in part.doubts[0]


@pytest.mark.parametrize(
    ("environment", "columns", "reason"),
    [
        ("CL", {"family": "relay"}, "no rate in CL"),
        ("GF", {"family": "relay", "load_type": "lamp", "stress": 0.9}, "stops at a stress of 0.4"),
        ("GF", {"family": "bipolar", "operating_frequency": "2 GHz"}, "stops at 200 MHz"),
        ("GF", {"family": "memory", "style": "sram"}, "size in bits"),
        ("GF", {"family": "bipolar", "operating_voltage": "1e6 V", "rated_voltage": "1 V"}, "past any model"),
    ],
)
def test_where_the_handbook_has_no_value_the_part_has_no_rate(tmp_path, environment, columns, reason):
    part = one_part(tmp_path, environment, **columns)
    assert part.rate is None
    assert reason in part.unrated_reason


def test_every_style_has_a_rate_in_every_environment_but_for_the_handbooks_dashes(tmp_path):
    kinds = [(family, style) for family, models in FAMILIES.items() for style in models.styles]
    rows = "".join(f"Z{number},{family},{style},32,2\n" for number, (family, style) in enumerate(kinds))
    unrated = set()
    for environment in ENVIRONMENTS:
        for part in predict(
            tmp_path, f"refs,family,style,bits,channels\n{rows}", environment=environment
        ).parts:
            assert part.rate is None or part.rate > 0
            unrated |= {(part.family, environment)} if part.rate is None else set()
    assert unrated == {("relay", "CL"), ("breaker", "CL"), ("meter", "ML"), ("meter", "CL")}


def test_a_board_with_hand_soldered_holes(tmp_path):
    part = one_part(tmp_path, family="board", plated_holes=500, hand_soldered_holes=20, circuit_planes=2)
    assert part.rate == near(0.000017 * (480 + 20 * 14) * 2 * 2 * PER_MILLION)


@pytest.mark.parametrize(
    ("columns", "celsius"),
    [
        ({"family": "mosfet", "operating_power": "1 W"}, 45 + 70),
        ({"family": "mosfet", "operating_power": "10 mW"}, 60),
        ({"family": "mosfet", "operating_power": "2 W", "thermal_resistance": "5 C/W",
          "case_temperature": "80 C"}, 90),
        ({"family": "mosfet", "operating_power": "1.5 W", "thermal_resistance": "62 C/W",
          "operating_temperature": "60 C"}, 138),
        ({"family": "resistor", "operating_power": "0.5 W", "thermal_resistance": "100 C/W"}, 90),
        ({"family": "transformer", "temperature_rise": "30 C"}, 73),
        ({"family": "linear", "case_temperature": "110 C", "operating_temperature": "60 C"}, 125),
        ({"family": "mosfet", "temperature_rise": "80 C"}, 120),
        ({"family": "resistor", "case_temperature": "140 C"}, 140),
        ({"family": "transformer", "operating_power": "2 W", "winding_weight": "453.59237 g"}, 40 + 1.1 * 23),
        ({"family": "connector", "operating_current": "2 A", "contact_gauge": 20}, 40 + 0.64 * 2**1.85),
    ],
)  # fmt: skip
def test_temperatures_follow_from_dissipation(tmp_path, columns, celsius):
    assert one_part(tmp_path, **columns).inputs["operating_temperature"].value == near(celsius)


@pytest.mark.parametrize(
    ("columns", "doubt"),
    [
        (
            {"family": "resistor", "value": "10k", "operating_voltage": "230 V", "stress": 0.3},
            "no rated_power",
        ),
        (
            {"family": "resistor", "value": "special", "operating_voltage": "24 V"},
            "resistance could not be read",
        ),
        ({"family": "transformer", "operating_power": "20 W"}, "how hot it runs"),
        ({"family": "mosfet", "style": "switching", "operating_power": "1.2 W"}, "no rated_power"),
        ({"family": "resistor", "stress": 0.95}, "extrapolated"),
        ({"family": "memory", "style": "sram", "bits": "8 Mbit"}, "extrapolated"),
        ({"family": "resistor", "coefficients": "Kr=2"}, "no use for its coefficients"),
        ({"family": "rf_diode", "style": "IMPATT", "operating_frequency": "90 GHz"}, "extrapolated"),
        ({"family": "led", "operating_temperature": "30 C"}, "below the ambient"),
    ],
)
def test_a_rate_that_may_be_too_low_is_flagged(tmp_path, columns, doubt):
    assert any(doubt in each for each in one_part(tmp_path, **columns).doubts)

"""How a part's rate divides among its failure modes, in per cent.

From a second-hand transcription of MIL-HDBK-338B Table 7.8-1, but for the rows marked unchecked.
"""

from collections.abc import Mapping

from safetycase.model.frozen import frozen
from safetycase.model.language import mark, tr
from safetycase.prediction.mil217f import FAMILIES

ANY = "any"  # the one mode of a part that has no row
INTEGRATED = ("logic", "linear", "microprocessor", "memory", "pla")

TABLE = mark("MIL-HDBK-338B, Table 7.8-1")
_UNCHECKED = mark("recalled, unchecked")


@frozen
class Shares:
    percent: Mapping[str, float]
    source: str = TABLE


def _usual(open_: float, short: float, drift: float, source: str = TABLE) -> Shares:
    return Shares({"open": open_, "short": short, "drift": drift}, source)


_DIGITAL_MOS = Shares(
    {"input open": 36, "output open": 36, "supply open": 12, "stuck low": 9, "stuck high": 8}
)
_DIGITAL_BIPOLAR = Shares({"stuck high": 28, "stuck low": 28, "input open": 22, "output open": 22})
_FET = Shares({"open": 5, "short": 51, "drift": 17, "output low": 22, "output high": 5})
_RF_TRANSISTOR = _usual(10, 40, 50)
_CONNECTOR = Shares({"open": 61, "short": 16, "intermittent": 23})
_UNDIVIDED = Shares({ANY: 100}, mark("no shares are known"))

# By family: one name of each style that a row holds for, and "" for the family's other styles.
_ROWS: dict[str, dict[str, Shares]] = {
    "resistor": {
        "RC": _usual(31, 3, 66),
        "RB RW RE": _usual(65, 9, 26),
        "RZ": Shares({"open": 92, "short": 8}),
        "RT RA RJ RQ": Shares({"open": 53, "short": 7, "erratic": 40}),
        "RTH": _usual(63, 15, 22, _UNCHECKED),
        "": _usual(59, 5, 36),
    },
    "thermistor": {"": _usual(63, 15, 22, _UNCHECKED)},
    "capacitor": {
        "CK CDR": _usual(22, 49, 29),
        "CU": Shares({"open": 35, "short": 53, "drift": 2, "leak": 10}),
        "CSR CWR": _usual(32, 57, 11),
        "CL": _usual(17, 69, 14),
        "CQ": _usual(42, 40, 18),
        "CP": Shares({"open": 37, "short": 63}),
        "CM CY": _usual(13, 72, 15),
    },
    "inductor": {"": _usual(42, 42, 16)},
    "transformer": {"": _usual(42, 42, 16)},
    "diode": {
        "rectifier fast-recovery stack": _usual(29, 51, 20),
        "zener": _usual(45, 20, 35, _UNCHECKED),
        "": _usual(36, 49, 15),
    },
    "thyristor": {"": Shares({"open": 2, "short": 98}, _UNCHECKED)},
    "bipolar": {"": Shares({"open": 27, "short": 73})},
    "mosfet": {"": _FET},
    "jfet": {"": _FET},
    "rf_bipolar": {"": _RF_TRANSISTOR},
    "rf_fet": {"": _RF_TRANSISTOR},
    "gaas_fet": {"": _RF_TRANSISTOR},
    "led": {"": Shares({"open": 70, "short": 30})},
    "photodetector": {"": Shares({"open": 50, "short": 50})},
    "logic": {"mos BiCMOS": _DIGITAL_MOS, "": _DIGITAL_BIPOLAR},
    "microprocessor": {"mos": _DIGITAL_MOS, "": _DIGITAL_BIPOLAR},
    "pla": {"mos": _DIGITAL_MOS, "": _DIGITAL_BIPOLAR},
    "linear": {"": Shares({"wrong output": 77, "no output": 23})},
    "memory": {
        "bipolar-rom bipolar-sram": Shares({"slow": 79, "bit loss": 21}),
        "": Shares({"open": 23, "short": 26, "bit loss": 34, "slow": 17}),
    },
    # For general-purpose relays, not signalling ones.
    "relay": {"solid-state": _UNDIVIDED, "": Shares({"short": 19, "fails to trip": 55, "spurious trip": 26})},
    "switch": {"": Shares({"open": 65, "short": 16, "sticking": 19})},
    "breaker": {"": Shares({"spurious opening": 51, "fails to open": 49})},
    "fuse": {"": Shares({"fails to open": 49, "slow": 43, "premature": 8})},
    "connector": {"": _CONNECTOR},
    "socket": {"": _CONNECTOR},
    "board": {"": Shares({"open": 76, "short": 24})},
    "lamp": {"": Shares({"no light": 67, "loss of light": 33})},
    "crystal": {"": Shares({"open": 89, "no oscillation": 11}, _UNCHECKED)},
}


def default_shares(family: str | None, style: str | None) -> Shares:
    row = _row(family, style)
    return Shares(row.percent, tr(row.source))


def _row(family: str | None, style: str | None) -> Shares:
    rows = _ROWS.get(family or "", {})
    if family and rows and style:
        table = FAMILIES[family].styles
        for names, shares in rows.items():
            # The names of one row of the handbook share one record.
            if any(table[name.replace("-", " ")] is table[style] for name in names.split()):
                return shares
    return rows.get("", _UNDIVIDED)


def is_integrated(family: str | None) -> bool:
    """A part of no known family may well hold a microcircuit."""
    return family in INTEGRATED or family not in FAMILIES

"""Times `predict` on 20,000 lines that all differ, as whole processes: python -m benchmarks.predict

perdura, a peer, is timed on the same parts where the Python that PERDURA_PYTHON names, or else this one,
has it.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import python, safetycase, show, show_growth

LINES = 20_000
MIX = {"R": 35, "C": 33, "D": 9, "Q": 7, "U": 10, "L": 3, "J": 2, "Y": 1}  # per cent of the lines
SERIES = [first + second for first in "ZXWVKJHG" for second in "AEYZ"]  # of the fictional part numbers

Row = dict[str, object]


def cad_rows(count: int) -> Iterator[Row]:
    """Words only. No two lines share a reference, a value, a description or a part number."""
    chance = random.Random(1)
    for number, letter in enumerate(chance.choices(list(MIX), list(MIX.values()), k=count), 1):
        figure, chip = f"{1 + number / 1000:.3f}", chance.choice(("0402", "0603", "0805", "1206"))
        volts, pins = chance.choice((16, 25, 50, 100)), chance.choice((8, 14, 16))
        value, description, footprint = chance.choice(
            {
                "R": [(f"{figure}k", f"RES SMD {figure}K OHM 1% 1/10W {chip}", f"Resistor_SMD:R_{chip}")],
                "C": [
                    (f"{figure}nF", f"CAP CER {figure}NF {volts}V X7R {chip}", f"Capacitor_SMD:C_{chip}"),
                    (f"{figure}uF/{volts}V", f"CAP ALUM {figure}UF 20%", "Capacitor_SMD:CP_Elec_8x10"),
                    (f"{figure}uF", f"CAP TANT {figure}UF {volts}V", "Capacitor_Tantalum_SMD:CP_EIA-3528"),
                ],
                "D": [
                    (f"BZX84-{number}", f"DIODE ZENER {figure}V 250MW", "Diode_SMD:D_SOD-123"),
                    (f"DS{number}", f"DIODE SCHOTTKY {volts}V {figure}A", "Diode_SMD:D_SMA"),
                ],
                "Q": [
                    (f"TN{number}", f"MOSFET N-CH {volts}V {figure}A", "Package_TO_SOT_SMD:SOT-23"),
                    (f"TB{number}", f"TRANS NPN {volts}V {figure}A", "Package_TO_SOT_THT:TO-220-3"),
                ],
                "U": [
                    (f"74HC{number}", f"IC GATE NAND {figure}NS", f"Package_SO:SOIC-{pins}"),
                    (f"XA{number}", f"IC OPAMP {figure}MHZ", f"Package_SO:SOIC-{pins}"),
                    (f"XM{number}", f"IC MCU 32BIT {figure}MHZ", "Package_QFP:LQFP-64"),
                ],
                "L": [(f"{figure}uH", f"FIXED IND {figure}UH 2A", f"Inductor_SMD:L_{chip}")],
                "J": [(f"X{number}", f"CONN HEADER {pins}POS {figure}MM", "Connector_PinHeader:Vertical")],
                "Y": [(f"{figure}MHz", f"CRYSTAL {figure}MHZ 18PF", "Crystal:Crystal_SMD_3225")],
            }[letter]
        )
        yield {
            "Reference": f"{letter}{number}",
            "Qty": 1,
            "Value": value,
            "Description": description,
            "Footprint": footprint,
            "MPN": f"{letter}{chance.choice(SERIES)}{number:06}{chance.choice(SERIES)[0]}",
        }


def explicit_rows(count: int) -> Iterator[Row]:
    """Attribute columns. Each line has a temperature of its own, and a load of its own where it has one."""
    chance = random.Random(2)
    for number, letter in enumerate(chance.choices(list(MIX), list(MIX.values()), k=count), 1):
        figure, stress = f"{1 + number / 1000:.3f}", f"{chance.uniform(0.1, 0.8):.5f}"
        row: Row = {
            "R": {"family": "resistor", "style": "RM", "value": f"{figure}k", "rated_power": "0.25 W"},
            "C": {"family": "capacitor", "style": "CDR", "value": f"{figure}nF"},
            "D": {"family": "diode", "style": "general"},
            "Q": {"family": "bipolar", "style": "switching", "rated_power": "0.5 W"},
            "U": {"family": "logic", "style": "mos", "gates": chance.randrange(10, 3000), "pins": 16},
            "L": {"family": "inductor", "style": "fixed"},
            "J": {"family": "connector"},
            "Y": {"family": "crystal", "value": f"{figure}MHz"},
        }[letter]
        row |= {"stress": stress} if letter in "RCDQ" else {}
        yield {
            "refs": f"{letter}{number}",
            "operating_temperature": f"{45 + 40 * number / count:.4f} C",
        } | row


def write_bom(path: Path, rows: Iterator[Row]) -> Path:
    listed = list(rows)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in listed for name in row)))
        writer.writeheader()
        writer.writerows(listed)
    return path


# The peer's whole process on the explicit BOM: it reads the file, rates each part and prints each rate.
PEER = """
import csv, sys
from reliability import MIL_HDBK_217F as handbook

def part(row):
    family, celsius = row["family"], float(row["operating_temperature"].removesuffix(" C"))
    stress, common = float(row["stress"] or 0), {"name": row["refs"], "environment": "GF"}
    if family == "resistor":
        return handbook.Resistor("RM", stress, 0.25, celsius, **common)
    if family == "capacitor":
        return handbook.Capacitor("CDR", float(row["value"][:-2]) / 1000, stress, celsius, **common)
    if family == "diode":
        return handbook.Diode(T_junction=celsius, voltage_stress=stress, **common)
    if family == "bipolar":
        return handbook.BipolarTransistor(T_junction=celsius, voltage_stress=stress, **common)
    if family == "logic":
        return handbook.Microcircuit(complexity=int(row["gates"]), T_junction=celsius, **common)
    if family == "inductor":
        return handbook.InductorCoil(T_hotspot=celsius, **common)
    if family == "crystal":
        return handbook.QuartzCrystal(float(row["value"][:-3]), **common)
    return handbook.Connector(T_ambient=celsius, **common)

parts = [part(row) for row in csv.DictReader(open(sys.argv[1], encoding="utf-8"))]
for each in parts:
    print(each.name, each.failure_rate)
print(sum(each.failure_rate for each in parts))
"""
PROJECT = """
format: 1
project: {title: Benchmark}
conditions: {service_life: 20 years}
units: {board: {bom: board.csv}}
blocks: {board: {structure: 1oo1, channel: [board]}}
functions: {work: {blocks: [board], target: {sil: 0}}}
libraries: [library.yaml]
failure_modes: [{unit: board, sheet: modes.csv}]
"""


def write_project(folder: Path, count: int) -> Path:
    """Each line has a library entry and a rule, and each resistor a row of the FMEDA."""
    folder.mkdir()
    rows = list(cad_rows(count))
    write_bom(folder / "board.csv", iter(rows))
    resistors = [row["Reference"] for row in rows if str(row["Reference"]).startswith("R")]
    texts = {
        "project.yaml": [PROJECT],
        "library.yaml": [f"{row['MPN']}: {{rated_ambient: 125 C}}" for row in rows],
        "parts.yaml": [f"- {{match: {{refs: {row['Reference']}}}, environment: GB}}" for row in rows],
        "modes.csv": ["refs,mode,effect,reason", *(f"{ref},open,protective,It stops" for ref in resistors)],
    }
    for name, lines in texts.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder


def main() -> None:
    print(f"predict on {LINES:,} lines that all differ")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cad = write_bom(folder / "cad.csv", cad_rows(LINES))
        explicit = write_bom(folder / "explicit.csv", explicit_rows(LINES))
        costs = {
            "CAD export": safetycase("predict", cad),
            "CAD export, --json": safetycase("predict", cad, "--json"),
            "attribute columns": safetycase("predict", explicit),
            "attribute columns, --json": safetycase("predict", explicit, "--json"),
        }
        for label, found in costs.items():
            show(label, found)
        program = os.environ.get("PERDURA_PYTHON", sys.executable)
        if subprocess.run([program, "-c", "import perdura_app"], capture_output=True).returncode:
            print("  perdura is not installed, and is skipped")
        else:
            peer, own = python("-c", PEER, explicit, program=program), costs["attribute columns"]
            show("perdura, attribute columns", peer)
            print(f"  perdura takes {peer.seconds / own.seconds:.1f} times as long")
        tenth = write_bom(folder / "tenth.csv", cad_rows(LINES // 10))
        show_growth("lines", safetycase("predict", tenth, "--json"), costs["CAD export, --json"])
        small, large = (
            safetycase("check", write_project(folder / str(count), count)) for count in (1_000, 10_000)
        )
        show_growth("parts, rules, library entries and FMEDA rows", small, large)


if __name__ == "__main__":
    main()

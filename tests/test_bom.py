import pytest

from tests.helpers import near, one_part, part_named, predict, problems_of

KICAD = """\
"Reference","Value","Footprint","Qty","DNP"
"C1,C2,C5-C7","100nF/50V","Capacitor_SMD:C_0603_1608Metric","5",""
"R1,R2","4k7","Resistor_SMD:R_0603_1608Metric","2",""
"R3","0R","Resistor_SMD:R_0603_1608Metric","1","DNP"
"H1,H2","MountingHole","MountingHole:MountingHole_3.2mm_M3","2",""
"C9","4.7µF","Capacitor_SMD:C_0805_2012Metric","1",""
"""


def test_a_kicad_export(tmp_path):
    unit = predict(tmp_path, KICAD)
    capacitors = part_named(unit, "C6")
    assert unit.part_count == 8
    assert capacitors.refs == ("C1", "C2", "C5", "C6", "C7")
    assert str(capacitors.location) == "bom.csv:2"
    assert capacitors.factors["pi_C"] == near(0.1**0.09)
    assert unit.rate == near(sum(part.rate * len(part.refs) for part in unit.parts))
    assert [(each.refs, each.reason, str(each.location)) for each in unit.excluded] == [
        (("R3",), "not fitted", "bom.csv:4"),
        (("H1", "H2"), "a hole", "bom.csv:5"),
    ]
    assert not unit.warnings


@pytest.mark.parametrize(
    "content",
    [
        KICAD.encode("utf-8-sig"),
        KICAD.encode("utf-16"),
        KICAD.encode("utf-16-le"),
        KICAD.encode("cp1252"),
        KICAD.replace("\n", "\r\n").encode(),
        KICAD.replace("\n", "\r").encode(),
        KICAD.replace('","', '";"').replace("4.7", "4,7").encode(),
        KICAD.replace('","', '"\t"').encode(),
        KICAD.replace('","', '" , "').encode(),
        KICAD.replace("\n", "\n,,,,\n\n").encode(),
        KICAD.upper().replace("Μ", "U").encode(),
        KICAD.replace("C2,C5", "C2,\nC5").encode(),
        f'sep=,\n"Source:","board.kicad_sch"\n\n{KICAD}"Total","","","11",""\n'.encode(),
    ],
)
def test_the_same_export_saved_another_way(tmp_path, content):
    clean = predict(tmp_path, KICAD)
    unit = predict(tmp_path, content)
    assert (unit.part_count, unit.rate, unit.warnings) == (8, clean.rate, ())


@pytest.mark.parametrize(
    ("columns", "fitted"),
    [
        ("0R-DNP,,", False),
        ("10k (DNP),,", False),
        ("NA(1k/R0603),,", False),
        ("DNP,,", False),
        ("1k,x,", False),
        ("1k,,no", False),
        ("1k,no,yes", True),
        ("10pF NP0,,", True),
        ("NC,,", True),
        ("N/A,,", True),
    ],
)
def test_do_not_fit_marks(tmp_path, columns, fitted):
    unit = predict(tmp_path, f"Reference,Value,DNP,Populate\nR1,1k,,\nR2,{columns}\n")
    assert (unit.part_count, len(unit.excluded), unit.warnings) == (1 + fitted, 1 - fitted, ())


@pytest.mark.parametrize(
    ("row", "count", "warning"),
    [
        ("R2,1k,3,", 3, "the quantity is 3 but the row names 1"),
        ("R2 R3,1k,1,", 2, "the quantity is 1 but the row names 2"),
        ("R2,1k,0,", 1, "the quantity is 0"),
        ("R1,2k,1,", 1, "R1 already stands at bom.csv:2"),
        ("R2-5,1k,,", 4, "range"),
        ("R2 R3,1k (R3 DNP),2,", 2, "unclear whether the row is fitted"),
        ("R2A-R2D,1k,,", 1, "may name several parts"),
        (",Wire,0.5,", 0, "taken for a remark"),
        ("R2,1k,1,variant B", 1, "unclear whether the row is fitted"),
        ("R2,DNP for variant B,1,", 1, "unclear whether the row is fitted"),
        (",10k,,", 1, "no reference or quantity"),
    ],
)
def test_a_doubtful_row_is_counted_on_the_safe_side_and_reported(tmp_path, row, count, warning):
    unit = predict(tmp_path, f"Reference,Value,Qty,DNP\nR1,1k,1,\n{row}\n")
    (reported,) = unit.warnings
    assert unit.part_count == 1 + count
    assert reported.location.line == 3
    assert warning in reported.what


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("R1,R2,3,1k,3", "more cells than the header"),
        ('R1,"1k,1\nR2,2k,1', "cannot be split"),
        ('R1,"1k,1\nR2,2k",1', "runs over the rows"),
        ("R1,1k,-1", "not a whole number"),
        ("R1,1k,0.5", "not a whole number"),
        ("#REF!,1k,1", "has put #REF! in place"),
    ],
)
def test_a_damaged_row_is_refused_at_its_line(tmp_path, rows, cause):
    (problem,) = problems_of(predict, tmp_path, f"Reference,Value,Qty\n{rows}\n")
    assert problem.startswith("bom.csv:2: ")
    assert cause in problem


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("a,b\n1,2\n", "no header"),
        ("Reference,Value\n", "lists no part"),
        ("Reference,Value\nR1,DNP\n", "no part of the BOM is fitted"),
        ("Reference,rate\nR1,0 FIT\n", "zero"),
        ("Reference,stress\nR1,high\n", "stress"),
        ("Reference,family,style\nR1,resistor,CDR\n", "not known for the family resistor"),
    ],
)
def test_an_unusable_bom(tmp_path, content, cause):
    (problem,) = problems_of(predict, tmp_path, content)
    assert cause in problem


def test_cad_columns_are_ratings(tmp_path):
    columns = {"refs": "C1", "value": "1uF X7R", "Voltage": "50V", "Temperature": "125C"}
    plain = one_part(tmp_path, refs="C1", value="1uF X7R")
    assert one_part(tmp_path, **columns).rate == plain.rate
    assert one_part(tmp_path, **columns, **{"Operating Temperature": "-55°C ~ 125°C"}).rate == plain.rate
    assert one_part(tmp_path, **columns, operating_voltage="30 V").factors["pi_V"] == near(2)


def test_a_unit_in_the_header(tmp_path):
    assert one_part(tmp_path, **{"rate (FIT)": "12"}).rate == near(12e-9)


def test_a_misspelt_attribute_column_warns(tmp_path):
    (warning,) = predict(tmp_path, "Reference,Value,Operating temp.\nR1,1k,120 C\n").warnings
    assert "operating_temperature" in warning.remedy


@pytest.mark.parametrize(
    ("ref", "value", "footprint", "family", "style"),
    [
        ("R1", "10k", "R_0603_1608Metric", "resistor", "RM"),
        ("R1", "NTC 10k", "", "thermistor", "RTH"),
        ("RN1", "4x10k", "R_Array_Convex_4x0603", "resistor", "RZ"),
        ("RV1", "10k", "Potentiometer_THT:Potentiometer_Vertical", "resistor", "RQ"),
        ("RV1", "275V", "Varistor:Varistor_Disc", "diode", "suppressor"),
        ("C1", "470uF", "CP_Radial_D10.0mm", "capacitor", "CU"),
        ("C1", "10uF tantalum", "", "capacitor", "CSR"),
        ("D1", "BZX84C5V1", "", "diode", "zener"),
        ("D1", "Red", "LED_SMD:LED_0805", "led", "visible"),
        ("Q1", "BC847", "SOT-23", "bipolar", "linear"),
        ("Q1", "Unheard-of", "TO-220", "mosfet", "power"),
        ("Q3", "12MHz", "Crystal_HC49", "crystal", "quartz"),
        ("U1", "PC817", "DIP-4", "optocoupler", "phototransistor"),
        ("U1", "STM32F103C8", "LQFP-48", "microprocessor", "mos"),
        ("U1", "74HC00", "SOIC-14", "logic", "mos"),
        ("U1", "LM358", "SOIC-8", "linear", "bipolar"),
        ("K1", "24V", "", "relay", "sensitive"),
        ("L1", "10uH", "", "inductor", "fixed"),
        ("J1", "Conn_01x04", "", "connector", "rectangular"),
        ("F1", "2A", "", "fuse", "fuse"),
        ("H1", "Lamp 12V", "TestPoint_2Pads", "lamp", "incandescent"),
        ("L1", "BA15d 12V 25W", "", "lamp", "incandescent"),
        ("RX1", "Receiver", "PinHeader_1x03", "connector", "rectangular"),
        ("C1", "10uF", "Capacitor_Tantalum_SMD:CP_EIA-3216-18", "capacitor", "CSR"),
        ("U1", "XQ4711", "QFN-48", "microprocessor", "mos"),
        ("U1", "IRF540", "TO-220", "mosfet", "power"),
        ("U1", "10uF", "CAP-SMD_L3.2-W1.6", "capacitor", "CDR"),
        ("C1", "1uF film", "C_0603", "capacitor", "CDR"),
        ("A1-R1", "10k", "", "resistor", "RM"),
        ("SJ1", "Audio jack", "SJ-3523", "connector", "rectangular"),
        # Without a rate, rather than a low one:
        ("U1", "XQ4711", "stm32-board:BGA-256", None, None),
        ("A1", "Arduino_Nano", "Module:Arduino_Nano_WithMountingHoles", None, None),
        ("U1", "DWM1000", "RF_Module:DWM1000", None, None),
        ("DS1", "DS18B20", "TO-92", None, None),
        ("DS1", "WC1602A", "Display:WC1602A", None, None),
        ("HL1", "12V 25W", "", None, None),
        ("R1", "MAX485", "SOIC-8", None, None),
        ("RT1", "RT9013", "SOT-23-5", None, None),
        ("U1", "6N137", "DIP-8", None, None),
        ("LED1_K1", "24V", "", None, None),
        ("BT1", "CR2032", "BatteryHolder", None, None),
        ("J1", "Arduino Nano", "Module:Arduino_Nano", None, None),
        ("U1", "ESP32-WROOM-32", "", None, None),
        ("Y1", "25MHz", "Oscillator_SMD_5032", None, None),
        ("C1", "1F", "", None, None),
        ("RX1", "", "", None, None),
    ],
)
def test_recognition(tmp_path, ref, value, footprint, family, style):
    part = one_part(tmp_path, refs=ref, value=value, footprint=footprint)
    assert (part.family, part.style, part.rate is None) == (family, style, family is None)


@pytest.mark.parametrize(
    ("footprint", "pins"),
    [
        ("SOIC-8_3.9x4.9mm", 8),
        ("LQFP144", 144),
        ("QFN-32-1EP_5x5mm", 32),
        ("SOT-23-5", 5),
        ("BGA-256_17x17", 256),
        ("QFP50P2200X2200X160-144N", 144),
        ("144-LQFP 32-bit", 144),
    ],
)
def test_pins_come_from_the_footprint(tmp_path, footprint, pins):
    part = one_part(tmp_path, refs="U1", family="linear", footprint=footprint)
    assert part.inputs["pins"].value == pins
    assert "pins is inferred from the BOM's text" in part.assumed


def test_each_device_in_a_package_counts(tmp_path):
    single, dual = (
        one_part(tmp_path, refs="D1", value="BAV99", footprint=each) for each in ("SOD-123", "SOT-23")
    )
    assert dual.rate == near(2 * single.rate)


def test_a_row_that_mixes_kinds_is_split(tmp_path):
    unit = predict(tmp_path, 'Reference,Value,MPN\n"R1,RT1,R2",10k,"NTC 10,RC0603"\n')
    assert [(part.refs, part.family) for part in unit.parts] == [
        (("R1", "R2"), "resistor"),
        (("RT1",), "thermistor"),
    ]


@pytest.mark.parametrize(
    ("ref", "value", "footprint", "remark", "family"),
    [
        ("D1", "MUR460", "DO-201", "LED supply", "diode"),
        ("D1", "XD7", "DO-201", "for the LED", "diode"),
        ("Q1", "IRF540", "TO-220", "triac driver", "mosfet"),
        ("U1", "STM32F407ZG", "LQFP-144", "TVS on each input", "microprocessor"),
        ("U1", "XQ4711", "LQFP-48", "drives the optocouplers", "microprocessor"),
        ("U1", "XQ4711", "LQFP-48", "24MHz, 128kB Flash, 16kB SRAM, EEPROM, comparator", "microprocessor"),
        ("R1", "10k", "0603", "fuse monitor", "resistor"),
        ("D1", "XD7", "", "Reverse protection for LED", "diode"),
        ("D1", "SMBJ5.0A", "", "LED supply", "diode"),
    ],
)
@pytest.mark.parametrize("column", ["notes", "description"])
def test_a_word_about_another_part_does_not_change_the_family(
    tmp_path, ref, value, footprint, remark, family, column
):
    assert one_part(tmp_path, refs=ref, value=value, footprint=footprint, **{column: remark}).family == family


@pytest.mark.parametrize(
    ("description", "form"),
    [
        ("Relay SPDT", "SPDT"),
        ("SPST-NO + SPST-NC", "DPST"),
        ("2 Form C", "DPDT"),
        ("Force-guided 4NO 2NC", "6PDT"),
    ],
)
def test_all_of_a_relays_contacts_count(tmp_path, description, form):
    assert one_part(tmp_path, refs="K1", description=description).inputs["contact_form"].value == form


def test_a_thyristor_takes_its_highest_current(tmp_path):
    part = one_part(tmp_path, refs="Q1", description="Triac 16A 600V, 50mA gate")
    assert part.factors["pi_R"] == near(16**0.4)


@pytest.mark.parametrize("row", ["4;K1 K2 K3 K4;G5V-2", '"4,""K1,K2,K3,K4"",G5V-2"', "K1\tG5V-2"])
def test_a_row_with_another_separator_is_refused(tmp_path, row):
    (problem,) = problems_of(predict, tmp_path, f"Qty,Reference,Value\n1,R1,1k\n{row}\n")
    assert problem.startswith("bom.csv:3: the row does not split")


def test_a_shifted_row_is_refused_though_its_last_cell_is_empty(tmp_path):
    (problem,) = problems_of(predict, tmp_path, "Reference,Value,Footprint,Datasheet\nR1,R2,10k,R_0603,\n")
    assert "more cells than the header" in problem


@pytest.mark.parametrize(
    ("bom", "warning"),
    [
        ("Reference,Value\nR1,1k\nPSU 24V bought in\n", "taken for a remark"),
        ("R9,2k\nReference,Value\nR1,1k\n", "above the header"),
        ("Reference,Value,MTBF\nR1,1k,5000\n", "'MTBF' is not read"),
        ("Reference,Value,FIT\nR1,1k,0\n", "'FIT' is not read"),
        ("Qty,Description\n1,Resistor 1k\n", "no column of references"),
    ],
)
def test_what_may_have_been_meant_to_count_warns(tmp_path, bom, warning):
    unit = predict(tmp_path, bom)
    assert unit.part_count == 1
    assert [warning in each.what for each in unit.warnings] == [True]


def test_damaged_utf_8_is_refused(tmp_path):
    (problem,) = problems_of(predict, tmp_path, KICAD.replace("4k7", "4k7 Ω").encode() + b'"R9","\xff"')
    assert problem.startswith("bom.csv:7: the line holds a byte")


@pytest.mark.parametrize(
    ("bom", "count"),
    [
        ("Designator,Value,Qty/Unit\nK1,24V,4\n", 4),
        ("Part,Amount\nFront panel connector,2\nBlade fuse,1\n", 3),
        ("Reference,Value,Qty\nTP1,Power,1\nU1,REF,1\nU_SUM,Sum,1\n", 3),
        ("Item,Reference,MPN,Qty\n1,R1,X,1\n2,,1757242,4\n,,,5\n", 5),
        ('Reference,Value\n"R1 to R8, R 9",1k\nTotal parts on board,\n', 9),
        ("Поз.;Найменування;Кіл.\nR1, R2;Резистор С2-33;\nR5;1 кОм;3\nРозроб.;;\n", 3),
    ],
)
def test_counts_in_awkward_tables(tmp_path, bom, count):
    assert predict(tmp_path, bom).part_count == count


def test_a_suppliers_columns_do_not_stop_the_reading(tmp_path):
    plain = one_part(tmp_path, refs="C1", value="1uF")
    columns = {
        "Family": "GRM",
        "Style": "SMD",
        "Quality": "AEC-Q200",
        "Pins": "0",
        "Operating Voltage": "0V~50V",
    }
    assert one_part(tmp_path, refs="C1", value="1uF", **columns).rate == plain.rate
    assert one_part(tmp_path, refs="C1", value="1uF", Style="mica").style == "mica"


@pytest.mark.parametrize(
    ("text", "bits"), [("SRAM 32K x 8", 2**18), ("SRAM 256Kb", 2**18), ("SRAM 1-Mbit", 2**20)]
)
def test_a_memorys_size(tmp_path, text, bits):
    assert one_part(tmp_path, refs="U1", description=text).inputs["bits"].value == bits


def test_a_suppliers_word_that_is_passed_over_is_listed(tmp_path):
    part = one_part(tmp_path, refs="C1", value="1uF", Family="Supercapacitor", Style="SMD")
    assert part.assumed[:2] == (
        "the BOM's family 'Supercapacitor' is not known, and is passed over",
        "the BOM's style 'SMD' is not known, and is passed over",
    )


@pytest.mark.parametrize(
    ("column", "cell"), [("operating_temperature", "70-110 C"), ("operating_voltage", "30-48 V")]
)
def test_a_range_under_an_attributes_own_name_is_no_rating(tmp_path, column, cell):
    (problem,) = problems_of(one_part, tmp_path, refs="C1", value="1uF/50V", **{column: cell})
    assert problem.startswith(f"bom.csv:2: {column}: '{cell}'")

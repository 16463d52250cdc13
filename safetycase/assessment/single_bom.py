"""The rates of one BOM, outside any project."""

from pathlib import Path

from safetycase.model.problems import InputError, Location, RefusalError
from safetycase.prediction.rules import RuleBook
from safetycase.prediction.setting import Setting
from safetycase.prediction.unit_rate import UnitRate, rate_bom
from safetycase.reading.bom import ColumnMapping, read_bom
from safetycase.reading.files import read_file


def rate_bom_file(path: Path, setting: Setting, columns: ColumnMapping) -> UnitRate:
    try:
        bom = read_bom(read_file(path, path.name), columns)
    except RefusalError as refusal:
        raise InputError([refusal.at(Location(path.name))]) from None
    return rate_bom(bom, RuleBook(), setting)

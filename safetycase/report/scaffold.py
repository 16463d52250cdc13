"""A new project around a BOM. It overwrites nothing, and credits nothing that the user has not declared."""

import os
from importlib import resources
from pathlib import Path
from string import Template

from safetycase.model.problems import InputError, Location, Problem
from safetycase.prediction.part_rate import Setting
from safetycase.prediction.ready_rule import yaml_text
from safetycase.prediction.rules import RuleBook
from safetycase.prediction.unit_rate import UnitRate, rate_bom
from safetycase.reading.bom import parse_bom, read_bom
from safetycase.reading.sections import PROJECT_FILE

_UNIT = "board"
_STARTER_BOM = "board.csv"


def create_project(folder: Path, bom: Path | None) -> UnitRate:
    """Returns the BOM's rates, so that the caller can say what is left to do."""
    starters = resources.files("safetycase").joinpath("templates", "init")
    if bom:
        lines, content = read_bom(bom), bom.read_bytes()
    else:
        content = starters.joinpath(_STARTER_BOM).read_bytes()
        lines = parse_bom(content.decode(), _STARTER_BOM)
    rates = rate_bom(lines, RuleBook(), Setting(_UNIT))
    bom_file = f"bom/{lines.file}"
    unrated = "".join(
        f"  # {' '.join(part.value.split())}: {part.unrated_reason}\n  # {part.suggested_rule}\n"
        for part in rates.parts
        if part.rate is None
    )
    if unrated:
        unrated = (
            "  # These parts have no rate, and the verdict is fail until they do.\n"
            "  # Remove the # before each rule, check it, and fill in any blank.\n" + unrated + "  #\n"
        )
    project = Template(starters.joinpath(PROJECT_FILE).read_text("utf-8")).substitute(
        title=yaml_text(f"Safety calculation for {Path(lines.file).stem}"), bom=yaml_text(bom_file), unrated=unrated
    )
    files = {bom_file: content, PROJECT_FILE: project.encode()}
    if bom and (folder / bom_file).exists() and bom.samefile(folder / bom_file):
        del files[bom_file]
    if taken := [name for name in files if os.path.lexists(folder / name)]:
        raise InputError(
            Problem(Location(name), f"the file already exists in {folder}", "choose another folder")
            for name in taken
        )
    written: list[Path] = []
    try:
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("xb") as file:
                written.append(folder / name)
                file.write(data)
    except OSError:
        for path in written:
            path.unlink()
        raise
    return rates

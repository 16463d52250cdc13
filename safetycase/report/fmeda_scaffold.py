"""An FMEDA sheet for the engineer to fill in: one row for each part and mode."""

import csv
import io
from collections import Counter
from collections.abc import Sequence

from safetycase.model.failure_modes import EFFECTS, SHEET_COLUMNS
from safetycase.prediction.mode_shares import default_shares
from safetycase.prediction.unit_rate import UnitRate
from safetycase.report.workbook import add_sheet, new_book

Row = list[str | float]

_WIDTHS = {"effect": 14, "diagnostic": 18, "reason": 70}


def blank_rows(unit: UnitRate) -> list[Row]:
    """Modes that the project already judges get no row, since a mode may be stated only once."""
    known = {ref: row.modes for row in unit.failure_modes for ref in row.refs}
    uses = Counter(ref for part in unit.parts for ref in part.refs)
    rows: list[Row] = []
    for part in unit.parts:
        percent = default_shares(part.family, part.style).percent
        defaults = {mode: share / sum(percent.values()) for mode, share in percent.items()}
        for ref in (ref for ref in part.refs if uses[ref] == 1):  # a repeated one cannot be named
            shares = (
                {mode.mode: mode.share for mode in known[ref] if not mode.stated}
                if ref in known
                else defaults
            )
            for mode, share in shares.items():
                fit = float(f"{(part.rate or 0) * share * 1e9:.3g}")
                rows.append([ref, part.value, part.family or "", mode, round(share, 4), fit, "", "", "", ""])
    return rows


def as_csv(rows: Sequence[Row]) -> bytes:
    text = io.StringIO()
    # A leading quote keeps a spreadsheet from running a BOM's text as a formula.
    guarded = (
        [f"'{cell}" if str(cell)[:1] in ("=", "+", "-", "@") else cell for cell in row] for row in rows
    )
    csv.writer(text).writerows([SHEET_COLUMNS, *guarded])
    return text.getvalue().encode("utf-8-sig")


def as_workbook(rows: Sequence[Row], diagnostics: Sequence[str]) -> bytes:
    content = io.BytesIO()
    with new_book(content, "FMEDA") as book:
        sheet = add_sheet(book, "fmeda", SHEET_COLUMNS, rows)
        for name, width in _WIDTHS.items():
            sheet.set_column(SHEET_COLUMNS.index(name), SHEET_COLUMNS.index(name), width)
        for name, choices in (("effect", EFFECTS), ("diagnostic", diagnostics)):
            if 0 < len(",".join(choices)) <= 255:  # the longest list that Excel takes
                column = SHEET_COLUMNS.index(name)
                sheet.data_validation(
                    1, column, len(rows), column, {"validate": "list", "source": list(choices)}
                )
    return content.getvalue()

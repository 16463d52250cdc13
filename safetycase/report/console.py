"""Rich, as the commands use it. Users' text is printed as text, never as markup."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from safetycase.report import page


def plain_console() -> Console:
    return Console(
        markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else page.PIPE_WIDTH
    )


def plain_table(header: Sequence[str], rows: Iterable[Sequence[str | Text]], numeric: Sequence[int]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, title in enumerate(header):
        table.add_column(title, justify="right" if index in numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table


def _stacked(header: Sequence[str], cells: list[list[Text]], width: int) -> list[list[Text]]:
    """As one tall row, unless a cell may fold. It looks the same, and is laid out several times as fast."""
    columns = list(zip(*cells, strict=True))
    needed = sum(
        max(len(title), *(each.cell_len for each in column)) + page.GAP
        for title, column in zip(header, columns, strict=False)
    )
    if not cells or needed > width or not all(each.plain.isprintable() for row in cells for each in row):
        return cells
    return [[Text("\n").join(column) for column in columns]]


def print_styled(items: Iterable[page.Line | page.Grid]) -> None:
    console = plain_console()
    for item in items:
        if isinstance(item, page.Grid):
            cells = [
                [Text(each) if isinstance(each, str) else Text(*each) for each in row] for row in item.rows
            ]
            console.print(plain_table(item.header, _stacked(item.header, cells, console.width), item.numeric))
        else:
            console.print(Text.assemble(*item.pieces), soft_wrap=not item.folds)

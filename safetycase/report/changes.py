"""A comparison for the terminal, and as Markdown for a pull request. Users' text stays text."""

import re
from collections.abc import Iterable, Iterator, Sequence

from rich.text import Text

from safetycase.assessment.comparison.baselines import Gate
from safetycase.assessment.comparison.records import Comparison, Move, Regression, relative
from safetycase.assessment.comparison.wording import bands_text, figures, percent
from safetycase.model.language import decimal
from safetycase.report.console import plain_console, plain_table

MOST_IN_MARKDOWN = 50  # entries of a list, since a comment's length is limited

_HEADER = ("Function", "Old PFH /h", "New PFH /h", "Change", "Band")
_NO_CHANGE = "No change."


def _line(text: str) -> str:
    """With no line break and no control character."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)


def _row(move: Move) -> tuple[str, ...]:
    if move.old is None or move.new is None:
        old, new = ("" if each is None else decimal(f"{each:.1e}") for each in (move.old, move.new))
        return move.function, old, new, "", bands_text(move)
    return (
        move.function,
        *figures(move.old, move.new),
        percent(relative(move.old, move.new)),
        bands_text(move),
    )


def _regression(each: Regression) -> str:
    return f"{each.text} ({each.location})" if each.location else each.text


def _lists(comparison: Comparison) -> Iterator[tuple[str, Sequence[str]]]:
    brought = [each for each in comparison.regressions if each.from_version]
    told = {(each.check, each.subject) for each in brought}
    brought += [
        one for each in comparison.tool for one in each.regressions if (one.check, one.subject) not in told
    ]
    tool = [*(each.text for each in comparison.tool), *map(_regression, brought)]
    lists = {
        "Changed inputs, the largest effect first": [each.text for each in comparison.changes],
        "From the tool's version": tool,
        "Regressions": [_regression(each) for each in comparison.regressions if not each.from_version],
        "Mended": comparison.mended,
        "Notes": comparison.notes,
    }
    return ((title, lines) for title, lines in lists.items() if lines)


def _verdict(comparison: Comparison) -> str:
    old, new = comparison.old.verdict, comparison.new.verdict
    return f"Verdict: still {new}" if old == new else f"Verdict: {old} to {new}"


def print_comparison(comparison: Comparison) -> None:
    console = plain_console()
    console.print(Text(_line(comparison.new.title), "bold"), soft_wrap=True)
    if comparison.unchanged:
        console.print(_NO_CHANGE)
    if comparison.functions:
        console.print(
            plain_table(_HEADER, ([*map(_line, _row(each))] for each in comparison.functions), (1, 2, 3))
        )
    for title, lines in _lists(comparison):
        console.print(Text(f"\n{title}", "bold red" if title == "Regressions" else "bold"))
        for line in lines:
            console.print(f"  {_line(line)}", soft_wrap=True)
    console.print(f"\n{_verdict(comparison)}")


def print_gate(gate: Gate) -> None:
    console = plain_console()
    for each in gate.regressions:
        console.print(Text.assemble(("regression ", "bold red"), _line(_regression(each))), soft_wrap=True)
    for note in gate.notes:
        console.print(Text(_line(note), "dim"), soft_wrap=True)
    count = len(gate.regressions)
    outcome = (
        Text(f"{count} regression{'s' * (count > 1)}", "bold red")
        if count
        else Text("no regression", "green")
    )
    if newer := sum(each.from_version for each in gate.regressions):
        outcome.append(f", {newer} from the tool's version")
    console.print(Text.assemble(f"Against {_line(str(gate.baseline))}: ", outcome), soft_wrap=True)


def _escaped(text: str) -> str:
    """Also against what a forge makes of plain text: mentions, references to issues, links and emoji."""
    text = re.sub(
        r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]",
        r"\\\g<0>",
        _line(text).strip(),
    )
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[@#!]|:(?=[/a-z+-])|(?<=www)\.", "\\g<0>&#8203;", text)


def _table_row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def markdown(comparison: Comparison) -> str:
    lines = [f"### Safety case: {_escaped(comparison.new.title)}", "", f"**{_verdict(comparison)}**"]
    if comparison.unchanged:
        lines += ["", _NO_CHANGE]
    if comparison.functions:
        lines += ["", _table_row(_HEADER), "|---|--:|--:|--:|---|"]
        lines += [_table_row([_escaped(name), *rest]) for name, *rest in map(_row, comparison.functions)]
    for title, entries in _lists(comparison):
        lines += ["", f"#### {title}", "", *(f"- {_escaped(each)}" for each in entries[:MOST_IN_MARKDOWN])]
        if (more := len(entries) - MOST_IN_MARKDOWN) > 0:
            lines.append(f"- and {more} more, which `safetycase diff` lists")
    return "\n".join(lines) + "\n"

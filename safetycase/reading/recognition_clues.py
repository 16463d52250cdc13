r"""The clues of a pattern: short strings, one of which is in the outline of any text that holds it.

\bto-?92|diode has the clues to-11, to11 and diode. The empty clue is in every text. No clue holds a bar.
"""

import re
from collections.abc import Iterator

_MOST_CLUES = 24  # of one run of items
# One item and its quantifier. A character that has one is an item of its own.
_ITEM = re.compile(
    r"(?:(?P<literal>[\w ,/-]+(?![?*+{])|[\w ,/-])|(?P<opens>\((?:\?(?::|<?[=!]))?)"
    r"|\[(?P<listed>\^?\]?(?:\\.|[^]])*)\]|(?P<other>\\?.))(?P<repeat>(?:[?*+]|\{[\d,]+\})*)"
)
_NOT_PROVIDED_FOR = re.compile(r"\\[xuUN0-9]|\(\?(?!:|<?[=!])")
_DIGITS = re.compile(r"\\d|[0-9]-[0-9]|\d")
_DIGIT = re.compile(r"\d")
_TAKE_NO_ROOM = (r"\b", "^", "$")


def with_ones(text: str) -> str:
    """The outline, with the digits of other scripts made 1 as well."""
    return _DIGIT.sub("1", text)


def clues(source: str) -> list[str]:
    if _NOT_PROVIDED_FOR.search(source):
        raise ValueError(f"flags, named groups and coded characters are not provided for: {source}")
    return _group(_ITEM.finditer(source))[0]


def _group(items: Iterator[re.Match[str]]) -> tuple[list[str], bool, str]:
    """Of the group just opened: its clues, whether they spell out all its matches, and its quantifier."""
    found: list[str] = []
    spelt, closing = True, ""
    best, run = [""], [""]  # of this alternative: the best clues so far, and how its last items are spelt
    for item in items:
        other = item["other"]
        if other == ")":
            closing = item["repeat"]
            break
        if other == "|":
            found += _best(run, best)
            best, run = [""], [""]
        elif other not in _TAKE_NO_ROOM:
            own, whole, repeat = _item(item, items)
            if repeat.startswith(("?", "*", "{0", "{,")):
                own, whole, repeat = [*own, ""], whole and repeat == "?", ""
            joins = whole and len(run) * len(own) <= _MOST_CLUES
            if joins:
                run = [start + end for start in run for end in own]
            if repeat or not joins:
                spelt, best, run = False, _best(best, run, own), own if whole else [""]
    return found + _best(run, best), spelt, closing


def _item(item: re.Match[str], rest: Iterator[re.Match[str]]) -> tuple[list[str], bool, str]:
    """As for a group."""
    if item["literal"]:
        return [with_ones(item["literal"])], True, item["repeat"]
    if opens := item["opens"]:
        own, whole, repeat = _group(rest)
        if opens.endswith("!"):  # it only forbids
            return [""], True, ""
        return list(dict.fromkeys(own)), whole and not opens.endswith("="), repeat
    listed = _DIGITS.sub("1", item["listed"] or (r"\d" if item["other"] == r"\d" else "^"))
    if listed.startswith("^") or "\\" in listed or "|" in listed or "-" in listed[1:-1]:
        return [""], False, item["repeat"]
    return list(dict.fromkeys(listed)), True, item["repeat"]


def _best(*choices: list[str]) -> list[str]:
    """That whose shortest clue is longest."""
    return max(choices, key=lambda each: min(map(len, each)))

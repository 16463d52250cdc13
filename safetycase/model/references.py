"""Reference designators: lists and ranges such as R1, R2, R48-R51."""

import re
from collections.abc import Sequence

from safetycase.model.letters import latin
from safetycase.model.problems import RefusalError

MAX_RANGE = 10_000
MAX_LISTED = 100_000  # in one cell or key

_DASH = r"(?:-|–|—|‐|‑|−|~|:|÷|\.{2,3}|…)"
_RANGE = re.compile(rf"(?P<prefix>.*?\D)(?P<first>\d{{1,9}}){_DASH}(?P=prefix)(?P<last>\d{{1,9}})", re.I)
_SHORT_RANGE = re.compile(rf"(?P<prefix>[^\W\d]+)(?P<first>\d{{1,9}}){_DASH}(?P<last>\d{{1,9}})")
_FIRST_REFERENCE = re.compile(r"\d?[^\W\d]{1,8}\$?(?:\d|\?)|[A-Z]{1,3} \d+(?:,|$)")
_PLAIN = re.compile(r"([A-Z]+)([1-9][0-9]{0,8})")
_LETTERS = re.compile(r"[^\W\d_]*")
_LONGEST_REFERENCE = 100


def canonical(ref: str) -> str:
    """The form in which references are compared: upper case, with Latin letters for Cyrillic twins."""
    return latin(ref.upper())


def prefix(ref: str) -> str:
    """The letters before the number: LED for LED3."""
    found = _LETTERS.match(canonical(ref))
    return found[0] if found else ""


def looks_like_references(text: str) -> bool:
    return _FIRST_REFERENCE.match(text) is not None


def may_hide_several(ref: str) -> bool:
    """Whether one name may be a list or a range that `split` cannot expand, as R1A-R1D or R10/11."""
    if _PLAIN.fullmatch(ref):
        return False
    return bool(re.search(rf"\d/\d+$|^([^\W\d]+)\d\w*{_DASH}\1\d", ref))


def split(text: str) -> tuple[str, ...]:
    """Every reference that the text names. Both ends of a range carry the prefix: CH1-6 is one name."""
    if _PLAIN.fullmatch(text):
        return (text,)
    closed_up = re.sub(r"(?<=\d) (?:to|thru|through) (?=\w)", "-", " ".join(text.split()))
    closed_up = re.sub(rf"(?<=\d) ?({_DASH}) ?(?=\w)", r"\1", closed_up)
    closed_up = re.sub(r"(?<![\w-])([A-Z]{1,3}) (?=\d+\b)", r"\1", closed_up)
    closed_up = re.sub(r"(?<=\d)[/+](?=[A-Za-z]{1,3}\d)", ",", closed_up)
    words: list[str] = []
    for item in filter(None, map(str.strip, re.split(r"[,;]", closed_up))):
        # Spaces part references, but not the words of a name such as "Front panel".
        words += item.split() if re.search(r"\d \S*\d|\? ", item) else [item]
    refs: list[str] = []
    for word in words:
        found = _RANGE.fullmatch(canonical(word)) if len(word) <= _LONGEST_REFERENCE else None
        refs += _expand(found) if found else [_in_latin(word)]
        _refuse_too_many(refs)
    return tuple(refs)


def _refuse_too_many(refs: Sequence[str]) -> None:
    if len(refs) > MAX_LISTED:
        raise RefusalError(f"the list names over {MAX_LISTED} parts", "check its ranges")


def _in_latin(ref: str) -> str:
    return latin(ref) if latin(ref).isascii() else ref


def with_short_ranges(refs: Sequence[str]) -> tuple[str, ...]:
    """What the references would name if R1-4 were a range."""
    widened: list[str] = []
    for ref in refs:
        found = _SHORT_RANGE.fullmatch(ref)
        is_range = found and 0 < int(found["last"]) - int(found["first"]) < MAX_RANGE
        widened += _expand(found) if found and is_range else [ref]
        _refuse_too_many(widened)
    return tuple(widened)


def _expand(found: re.Match[str]) -> list[str]:
    first, last = int(found["first"]), int(found["last"])
    if last < first:
        raise RefusalError(f"the range {found[0]} runs backwards", "put the lower number first")
    if last - first >= MAX_RANGE:
        raise RefusalError(f"the range {found[0]} names over {MAX_RANGE} parts", "check its ends")
    width = len(found["first"]) if found["first"].startswith("0") else 0
    return [f"{found['prefix']}{number:0{width}}" for number in range(first, last + 1)]


def compact(refs: Sequence[str]) -> str:
    """The references with runs of three or more written as ranges, in a form that `split` reads back."""
    if len(refs) < 3:
        return ", ".join(refs)
    runs: list[list[str]] = []
    for ref in refs:
        numbered = _PLAIN.fullmatch(ref)
        if (
            numbered
            and runs
            and int(numbered[2]) > 1
            and runs[-1][-1] == f"{numbered[1]}{int(numbered[2]) - 1}"
        ):
            runs[-1].append(ref)
        else:
            runs.append([ref])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)

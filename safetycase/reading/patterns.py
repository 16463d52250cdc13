"""Many patterns sought in many texts. A text's outline rules out most, which are then never compiled."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, reduce
from itertools import compress
from operator import or_

from safetycase.reading.recognition_clues import clues, with_ones

_ONES = bytes.maketrans(b"0123456789", b"1" * 10)
_UNESCAPED = re.compile(r"(\\.)|[^\\]+")
_DIGIT = re.compile(r"(\\.|\{[\d,]+\})|[0-9]")
_LONGEST_CLUE = 7  # the rest of it would tell little more
_REMEMBERED = 2**14


def outline(text: str) -> bytes:
    """The text with every digit made 1. The lines of a large BOM all differ, but have few outlines."""
    return text.encode("utf-8", "replace").translate(_ONES)


def for_outlines(source: str) -> re.Pattern[str]:
    """It matches the outline of any text that the source matches, if that forbids no digit as [^5] would."""
    return re.compile(_DIGIT.sub(lambda found: found[1] or "1", source))


def cells_like(cells: Sequence[str], test: Callable[[str], object]) -> set[str]:
    """The cells whose outline passes the test. None may hold a line end."""
    outlines = outline("\n".join(cells)).split(b"\n")
    passing = {each for each in set(outlines) if test(each.decode())}
    return set(compress(cells, map(passing.__contains__, outlines))) if passing else set()


class Pattern:
    """For text in lower case."""

    def __init__(self, written: str, bit: int) -> None:
        self.source = _UNESCAPED.sub(lambda found: found[1] or found[0].lower(), written)
        self.bit = bit  # what stands for it in a sieve's answer

    @cached_property
    def search(self) -> Callable[[str], re.Match[str] | None]:
        return re.compile(self.source).search


class Sieve:
    """Says which of its patterns a text may hold."""

    def __init__(self) -> None:
        self.patterns: dict[str, Pattern] = {}
        self._by_clue = {"": 0}  # each start of a clue is a key too
        self._in_outlines = lru_cache(_REMEMBERED)(self._gather)
        self._in_outline = lru_cache(_REMEMBERED)(self._look_through)

    def pattern(self, written: str) -> Pattern:
        """All are added before any text is sifted."""
        if written not in self.patterns:
            pattern = self.patterns[written] = Pattern(written, 1 << len(self.patterns))
            for clue in {each[:_LONGEST_CLUE].strip() for each in clues(pattern.source)}:
                self._by_clue[clue] = self._by_clue.get(clue, 0) | pattern.bit
                while (clue := clue[:-1]) not in self._by_clue:
                    self._by_clue[clue] = 0
        return self.patterns[written]

    def possible(self, texts: Iterable[str]) -> int:
        """For each text, `shifted` by its place, the bits of every pattern that it holds and of a few more.

        Texts that are joined by " | " hold no pattern whose bit none of them has. None may hold a line end.
        """
        return self._in_outlines(outline("\n".join(texts)))

    def shifted(self, bits: int, place: int) -> int:
        return bits << place * len(self.patterns)

    def _gather(self, outlines: bytes) -> int:
        bits = 0
        for place, outlined in enumerate(outlines.split(b"\n")):
            bits |= self.shifted(self._in_outline(outlined), place)
        return bits

    def _look_through(self, outlined: bytes) -> int:
        if b"|" in outlined:  # its pieces repeat more often than the whole
            return reduce(or_, map(self._in_outline, outlined.split(b"|")))
        text, by_clue = with_ones(outlined.decode()), self._by_clue
        bits = by_clue[""]
        for start in range(len(text)):
            clue = ""
            for character in text[start : start + _LONGEST_CLUE]:
                clue += character
                if clue not in by_clue:
                    break
                bits |= by_clue[clue]
        return bits

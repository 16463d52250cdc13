"""Many patterns sought in many texts. A text's outline rules out most, which are then never compiled."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import compress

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


class _Branch(dict[str, "_Branch"]):
    """Of the tree of all clues: how they go on, by their next character."""

    bits = 0  # of the patterns that have a clue which ends here


class Sieve:
    """Says which of its patterns a text may hold."""

    def __init__(self) -> None:
        self.patterns: dict[str, Pattern] = {}
        self._clues = _Branch()
        self._in_outline = lru_cache(_REMEMBERED)(self._look_through)

    def pattern(self, written: str) -> Pattern:
        """All are added before any text is sifted."""
        if written not in self.patterns:
            pattern = self.patterns[written] = Pattern(written, 1 << len(self.patterns))
            for clue in {each[:_LONGEST_CLUE].strip() for each in clues(pattern.source)}:
                branch = self._clues
                for character in clue:
                    branch = (
                        branch[character] if character in branch else branch.setdefault(character, _Branch())
                    )
                branch.bits |= pattern.bit
        return self.patterns[written]

    def possible(self, text: str) -> int:
        """The bits of every pattern that the text holds, and of a few more.

        Texts that are joined by " | " hold no pattern whose bit none of them has.
        """
        return self._in_outline(outline(text))

    def _look_through(self, outlined: bytes) -> int:
        root = self._clues
        bits = root.bits
        if b"|" in outlined:  # its pieces repeat more often than the whole
            for piece in outlined.split(b"|"):
                bits |= self._in_outline(piece)
            return bits
        text = with_ones(outlined.decode())
        for start in range(len(text)):
            branch = root
            for character in text[start : start + _LONGEST_CLUE]:
                if character not in branch:
                    break
                branch = branch[character]
                if branch.bits:
                    bits |= branch.bits
        return bits

"""The Markdown that an author may write: CommonMark with tables, and no HTML."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

# A paragraph that is one picture. Only a fence around it could make it anything else.
_LONE_PICTURE = r"(?:\A|(?<=\n\n))!\[[^\[\]\\`<\n]*\]\(((?a:\w[\w./-]*))\)(?=\n\n|\n?\Z)"


def parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt  # it is slow to load, and most checks do without

    return MarkdownIt("commonmark", {"html": False}).enable("table")


def picture_addresses(text: str) -> list[tuple[str, int]]:
    """Each with the first line of its paragraph."""
    if "![" not in text:
        return []
    lone = list(re.finditer(_LONE_PICTURE, text))
    if len(lone) == text.count("![") and "```" not in text and "~~~" not in text:
        return [(each[1], text.count("\n", 0, each.start()) + 1) for each in lone]
    return [
        (str(token.attrs["src"]), (block.map or [0])[0] + 1)
        for block in parser().parse(text)
        for token in block.children or ()
        if token.type == "image"
    ]

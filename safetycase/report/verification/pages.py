"""The printed pages against those that the inputs give."""

import io
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any

import pypdf
from pypdf.generic import IndirectObject, StreamObject

from safetycase.model.digests import digest
from safetycase.model.frozen import frozen
from safetycase.reading.pdf_dossier import reading_pdf

MAX_PAGES = 20_000
_CONTEXT = 4  # words
_LOOKS = ("/Resources", "/MediaBox", "/CropBox", "/Rotate", "/UserUnit", "/Group")
_LINK_LOOKS = ("/Rect", "/Border", "/BS", "/C", "/AP")
_ENCODING = ("/Length", "/Filter", "/DecodeParms")  # another program may pack a stream otherwise


@frozen
class Page:
    words: tuple[str, ...]
    drawing: str  # a digest of all that it paints, fonts and links included
    marks: tuple[str, ...]  # annotations that are no link and no signature
    signatures: tuple[bool, ...]  # whether each is visible


def pages_of(pdf: bytes) -> list[Page]:
    with reading_pdf():
        pages = pypdf.PdfReader(io.BytesIO(pdf)).pages
        if len(pages) > MAX_PAGES:
            raise ValueError(f"it has over {MAX_PAGES} pages")
        known: dict[int, str] = {}
        return [_page(each, known) for each in pages]


def _page(page: pypdf.PageObject, known: dict[int, str]) -> Page:
    contents = page.get_contents()
    annotations = [each.get_object() for each in page.annotations or ()]
    links = [each for each in annotations if each.get("/Subtype") == "/Link"]
    looks = [[page.get(key) for key in _LOOKS], [[each.get(key) for key in _LINK_LOOKS] for each in links]]
    return Page(
        tuple(page.extract_text().split()),
        digest((b"" if contents is None else contents.get_data()) + _spelt(looks, known).encode()),
        tuple(
            str(each.get("/Subtype")).lstrip("/")
            for each in annotations
            if not _is_signed(each) and each.get("/Subtype") != "/Link"
        ),
        tuple(each["/Rect"][0] != each["/Rect"][2] for each in annotations if _is_signed(each)),
    )


def _spelt(value: Any, known: dict[int, str]) -> str:
    """An object with all that it refers to, whatever their numbers. `known` holds those that are done."""
    if isinstance(value, IndirectObject):
        if value.idnum not in known:
            known[value.idnum] = "itself"
            known[value.idnum] = digest(_spelt(value.get_object(), known).encode())
        return known[value.idnum]
    if isinstance(value, dict):
        items = [
            f"{key} {_spelt(each, known)}" for key, each in sorted(value.items()) if key not in _ENCODING
        ]
        return f"<{' '.join(items)}>{digest(value.get_data()) if isinstance(value, StreamObject) else ''}"
    if isinstance(value, list):
        return f"[{' '.join(_spelt(each, known) for each in value)}]"
    return f"{value:.6g}" if isinstance(value, float | int) else ascii(value)


def _is_signed(annotation: Any) -> bool:
    field = annotation["/Parent"] if "/FT" not in annotation and "/Parent" in annotation else annotation
    return annotation.get("/Subtype") == "/Widget" and field.get("/FT") == "/Sig" and "/V" in field


def text_differences(printed: Sequence[Page], rebuilt: Sequence[Page]) -> Iterator[str]:
    one, other = (["".join(each.words) for each in pages] for pages in (printed, rebuilt))
    for kind, start, end, first, last in SequenceMatcher(None, one, other, autojunk=False).get_opcodes():
        if kind == "equal":
            continue
        paired = min(end - start, last - first)
        for offset in range(paired):
            change = _first_change(printed[start + offset].words, rebuilt[first + offset].words)
            yield f"page {start + offset + 1} was altered: {change}"
        yield from (f"page {number + 1} was added or moved" for number in range(start + paired, end))
        yield from (f"page {number + 1} was removed or moved" for number in range(first + paired, last))


def _first_change(printed: Sequence[str], rebuilt: Sequence[str]) -> str:
    pairs = enumerate(zip(printed, rebuilt, strict=False))
    at = next((index for index, (one, other) in pairs if one != other), min(len(printed), len(rebuilt)))
    shown = slice(max(at - _CONTEXT, 0), at + _CONTEXT)
    return f"it reads '{' '.join(printed[shown])}', where the inputs give '{' '.join(rebuilt[shown])}'"


def only_laid_out_anew(printed: Sequence[Page], rebuilt: Sequence[Page]) -> bool:
    """Whether all pages are there, and no word or figure stands in one document alone."""
    one, other = (
        {word for page in pages for word in page.words if not word.strip(".").isdigit()}
        for pages in (printed, rebuilt)
    )
    total = str(len(printed))
    return one == other and all(total in page.words for page in printed)

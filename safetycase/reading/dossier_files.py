"""What a dossier takes from the project: the author's Markdown, its pictures, a logo and templates."""

import posixpath
import re
from collections.abc import Iterator
from urllib.parse import unquote

from safetycase.model.dossier import (
    NARRATIVE,
    SECTIONS,
    Dossier,
    DossierFiles,
    Markdown,
    OwnTemplate,
    Picture,
)
from safetycase.model.fields import LANGUAGES
from safetycase.model.problems import Location, Problem, RefusalError, collecting, suggest
from safetycase.reading.files import File
from safetycase.reading.markdown import picture_addresses
from safetycase.reading.sources import Source

_PLACEHOLDERS = re.compile(r"(?s:<!--.*?-->)|^#+ .*", re.MULTILINE)  # these alone write no section
_SIGNATURES = (
    (rb"\x89PNG", "image/png"),
    (rb"\xff\xd8\xff", "image/jpeg"),
    (rb"(?s).{0,4000}?<svg[\s>]", "image/svg+xml"),
)


def read_dossier_files(folder: Source, dossier: Dossier, problems: list[Problem]) -> DossierFiles:
    narrative: dict[str, dict[str, Markdown]] = {}
    for name in folder.listing(NARRATIVE, ".md"):
        with collecting(problems, Location(name)):
            section, language = _section_of(name)
            if section not in SECTIONS:
                continue  # it is reported as unread
            if language in narrative.get(section, ()):
                raise RefusalError(f"another file holds {section} in this language", "keep one")
            markdown = _markdown(folder, folder.read(name), problems)
            if _PLACEHOLDERS.sub("", markdown.text).strip():
                narrative.setdefault(section, {})[language] = markdown
    logo, templates = None, {}
    if dossier.logo:
        with collecting(problems, dossier.location_of("logo")):
            logo = _picture(folder.read(dossier.logo))
    if dossier.templates:
        with collecting(problems, dossier.location_of("templates")):
            templates = dict(_templates(folder, dossier.templates))
    return DossierFiles(narrative, logo, templates)


def _section_of(file: str) -> tuple[str, str]:
    stem = posixpath.basename(file).lower().removesuffix(".md")
    section, _, language = stem.rpartition(".")
    return (section, language) if language in LANGUAGES else (stem, "en")


def _markdown(folder: Source, file: File, problems: list[Problem]) -> Markdown:
    text, pictures = file.text(), {}
    for address, line in picture_addresses(text):
        with collecting(problems, Location(file.name, line)):
            if re.match(r"[a-z][a-z0-9+.-]*:|/", address, re.IGNORECASE):
                raise RefusalError(
                    f"the picture {address[:60]} is no file of the project", "copy it into the folder"
                )
            pictures[address] = _picture(folder.read(posixpath.join(NARRATIVE, unquote(address))))
    return Markdown(file.name, text, pictures)


def _picture(file: File) -> Picture:
    for signature, media_type in _SIGNATURES:
        if re.match(signature, file.data):
            return Picture(file.name, media_type, file.data)
    raise RefusalError(f"{file.name} is no PNG, JPEG or SVG picture", "convert it")


def _templates(folder: Source, directory: str) -> Iterator[tuple[str, OwnTemplate]]:
    from importlib.resources import files  # few projects have templates

    own = [each.name for each in (files("safetycase") / "templates").iterdir() if each.is_file()]
    if not (found := folder.listing(directory)):
        raise RefusalError(f"{directory} holds no template", "check the path")
    for path in found:
        if (name := posixpath.basename(path)) not in own:
            raise RefusalError(f"{path} replaces no template", suggest(name, sorted(own)))
        yield name, OwnTemplate(path, folder.read(path).text())

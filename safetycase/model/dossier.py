"""How a project wants its dossier: the layout, the author's own sections, and its looks."""

import re
from collections.abc import Mapping
from typing import Annotated

from safetycase.model.fields import Prose, Word, one_of, parsed
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError
from safetycase.model.record import Record, no_entries

EN_50129, DSTU_4178, CALCULATION = "en50129", "dstu4178", "calculation"
NARRATIVE = "narrative"  # the folder of the author's sections

# The sections that only the author can write, in each layout.
REQUIRED_SECTIONS = {
    EN_50129: (
        "system", "quality", "safety_management", "introduction", "correct_operation", "effects_of_faults",
        "systematic_faults", "external_influences", "qualification_tests", "related_cases", "conclusion",
    ),
    DSTU_4178: (
        "introduction", "documents", "system", "requirements", "effects_of_faults", "qualification_tests",
        "conclusion",
    ),
    CALCULATION: (),
}  # fmt: skip
SECTIONS = tuple(
    dict.fromkeys([*REQUIRED_SECTIONS[EN_50129], *REQUIRED_SECTIONS[DSTU_4178], "application_conditions"])
)

QUOTE = re.compile(r"\{\{([^{}\n]*)\}\}")


def _colour(text: str) -> str:
    if not (found := re.fullmatch(r"#?([0-9a-f]{6})", text.lower())):
        raise RefusalError(f"'{text}' is no colour", 'write it in quotes, like "#17365d"')
    return f"#{found[1]}"


Colour = Annotated[str, parsed(_colour)]


class Colours(Record):
    main: Colour = "#17365d"
    tint: Colour = "#e9eef4"


class Approval(Record):
    role: Prose
    name: Prose | None = None
    date: Word | None = None


class Revision(Record):
    version: Word
    date: Word | None = None
    change: Prose
    author: Prose | None = None


class Dossier(Record):
    layout: Annotated[str, one_of(*REQUIRED_SECTIONS)] = EN_50129
    organisation: Prose | None = None
    approvals: tuple[Approval, ...] = ()
    revisions: tuple[Revision, ...] = ()
    abbreviations: dict[Word, Prose] = no_entries()
    logo: Word | None = None
    colours: Colours = Colours()
    templates: Word | None = None


@frozen
class Picture:
    file: str
    media_type: str
    data: bytes


@frozen
class Markdown:
    file: str
    text: str
    pictures: Mapping[str, Picture]  # by the address in the text


@frozen
class OwnTemplate:
    file: str
    text: str


@frozen
class DossierFiles:
    narrative: Mapping[str, Mapping[str, Markdown]]  # by section and language
    logo: Picture | None
    templates: Mapping[str, OwnTemplate]  # by the name of the one that each replaces

    def section(self, name: str, language: str) -> Markdown | None:
        """In the other language where only that is written."""
        written = self.narrative.get(name, {})
        return written.get(language) or next(iter(written.values()), None)

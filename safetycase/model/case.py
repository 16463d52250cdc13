"""What makes a calculation a safety case: hazards, evidence, application conditions and waivers."""

import re
from collections.abc import Iterator
from typing import Annotated

from safetycase.model.document import Entries
from safetycase.model.fields import AS_LIST, Flag, PositiveRate, Prose, Word, Words, name_in, parsed
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.record import Record, no_entries


def _digest(text: str) -> str:
    if not re.fullmatch(r"[0-9a-f]{64}", text.lower()):
        raise RefusalError(f"'{text}' is no SHA-256", "give its 64 hexadecimal digits")
    return text.lower()


class Hazard(Record):
    title: Prose | None = None
    thr: PositiveRate | None = None
    functions: Annotated[tuple[Annotated[str, name_in("functions")], ...], AS_LIST] = ()


class Evidence(Record):
    title: Prose
    reference: Prose | None = None  # its number and revision, or where it is kept
    file: Word | None = None
    sha256: Annotated[str, parsed(_digest)] | None = None
    supports: dict[Word, Words] = no_entries()  # the subjects of each check id

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        if "sha256" in given and "file" not in given:
            yield Problem(given.key_location("sha256"), "there is no file to compare it with", "add 'file'")


class Condition(Record):
    text: Prose
    title: Prose | None = None
    receiver: Prose | None = None
    hazards: Annotated[tuple[Annotated[str, name_in("hazards")], ...], AS_LIST] = ()
    verification: Prose | None = None
    inherited_from: Prose | None = None  # the related safety case
    passed_on: Flag = False

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        if "passed_on" in given and "inherited_from" not in given:
            what = "only an inherited condition is passed on"
            yield Problem(given.key_location("passed_on"), what, "add 'inherited_from', or remove it")


class Waiver(Record):
    check: Word
    subject: Words
    reason: Prose
    approver: Prose
    date: Word | None = None

"""What the engineer states of a part's failure modes: the entries of an FMEDA."""

from collections.abc import Iterator
from typing import Annotated

from safetycase.model import quantities
from safetycase.model.document import Entries
from safetycase.model.fields import AS_LIST, Prose, Refs, Share, UnitName, Word, check_whole, name_in, parsed
from safetycase.model.letters import normalised
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.record import Record, exactly_one
from safetycase.model.shapes import AfterValidator

DANGEROUS, PROTECTIVE, NO_EFFECT, EXCLUDED = EFFECTS = ("dangerous", "protective", "no effect", "excluded")
SHEET_COLUMNS = (
    "refs",
    "value",
    "family",
    "mode",
    "share",
    "fit",
    "effect",
    "diagnostic",
    "coverage",
    "reason",
)

EFFECT_SYNONYMS = {
    "safe": PROTECTIVE,
    "небезпечна": DANGEROUS,
    "захисна": PROTECTIVE,
    "без наслідків": NO_EFFECT,
}
_ALLOWED_BESIDE = {
    "sheet": ("unit",),
    "shares": ("unit", "refs", "family", "reason"),
}


def _effect(text: str) -> str:
    word = text.lower().replace("_", " ")
    return EFFECT_SYNONYMS.get(word) or quantities.parse_choice(word, EFFECTS)


def _whole(shares: dict[str, float]) -> dict[str, float]:
    check_whole(list(shares.values()))
    if len(set(map(normalised, shares))) < len(shares):
        raise RefusalError("two modes have the same name", "keep one of them")
    return shares


class ModeEntry(Record):
    """One of three things: an `effect` of some modes, their `shares`, or a `sheet` of effects."""

    unit: UnitName
    refs: Refs | None = None
    family: Word | None = None
    mode: Annotated[tuple[Word, ...], AS_LIST] = ()  # none means all
    effect: Annotated[str, parsed(_effect)] | None = None
    diagnostic: Annotated[str, name_in("diagnostics")] | None = None
    coverage: Share | None = None
    shares: Annotated[dict[Word, Share], AfterValidator(_whole)] | None = None
    sheet: Word | None = None
    reason: Prose | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        yield from exactly_one(given, ("effect", "shares", "sheet"))
        for kind, allowed in _ALLOWED_BESIDE.items():
            for key in given if kind in given and "effect" not in given else ():
                if key in cls.declared_keys and key not in ("shares", "sheet", *allowed):
                    yield Problem(
                        given.key_location(key), f"'{key}' has no place beside '{kind}'", "remove it"
                    )
        effect = str(given.get("effect", "")).lower()
        if "reason" not in given and ("shares" in given or effect == EXCLUDED):
            what = f"{'other shares need' if 'shares' in given else 'an excluded mode needs'} a justification"
            yield Problem(given.location, what, "add 'reason'")
        if "coverage" in given and "diagnostic" not in given:
            yield Problem(
                given.key_location("coverage"), "a coverage needs its diagnostic", "add 'diagnostic'"
            )
        if given.get("mode") == []:
            yield Problem(
                given.key_location("mode"), "no mode is listed", "name one, or remove the key for all"
            )


class SheetStatement(ModeEntry):
    """A row of a sheet. It repeats the part's value and the mode's share, which shows when it is outdated."""

    value: Word | None = None
    share: Share | None = None

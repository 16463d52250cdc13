"""Field types of the schema: each reads its value from the text of a scalar."""

import math
from collections.abc import Callable, Sized
from functools import lru_cache
from typing import Annotated

from safetycase.model import quantities, references
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError, suggest
from safetycase.model.shapes import AfterValidator, BeforeValidator, PlainValidator, Scope

LANGUAGES = ("en", "uk")
ENVIRONMENTS = ("GB", "GF", "GM", "NS", "NU", "AIC", "AIF", "AUC", "AUF", "ARW", "SF", "MF", "ML", "CL")

BLANK = "FILL IN"  # what a suggested rule leaves for the user
_REMEMBERED = 256  # texts of each kind of value, since a project repeats most of them
_SUM_TOLERANCE = 0.0101  # shares that were rounded to whole per cents may miss 100 % by this much


@frozen
class Text:
    """The author's words, in one language or both."""

    en: str
    uk: str

    def into(self, language: str) -> str:
        return self.uk if language == "uk" else self.en


def text_of(node: object) -> str:
    if not isinstance(node, str):
        raise RefusalError("a single value is expected here", "remove the list or the nested keys")
    if not node.strip():
        raise RefusalError("the value is blank", "fill it in, or remove the key")
    if BLANK in node:
        raise RefusalError(f"'{BLANK}' still stands here", "put the real value in its place")
    return " ".join(node.split())


class Parsed(PlainValidator):
    """It tells what it reads, so that the JSON Schema can say what is allowed."""

    def __init__(
        self,
        func: Callable[[object, Scope], object],
        parse: Callable[..., object] | None = None,
        choices: tuple[str, ...] = (),
    ) -> None:
        super().__init__(func, scoped=True)
        self.parse, self.choices = parse, choices


def parsed(parse: Callable[[str], object]) -> PlainValidator:
    remembering = lru_cache(_REMEMBERED)(parse)

    def validate(node: object, _: Scope) -> object:
        return remembering(text_of(node))

    return Parsed(validate, parse=parse)


def parsed_in_language(parse: Callable[[str, str], object]) -> PlainValidator:
    remembering = lru_cache(_REMEMBERED)(parse)

    def validate(node: object, scope: Scope) -> object:
        return remembering(text_of(node), scope.language)

    return Parsed(validate, parse=parse)


def one_of(*choices: str) -> PlainValidator:
    def validate(node: object, _: Scope) -> str:
        return quantities.parse_choice(text_of(node), choices)

    return Parsed(validate, choices=choices)


def check_name(name: str, section: str, scope: Scope) -> str:
    names = scope.names.get(section)
    if names is not None and name not in names:
        raise RefusalError(f"'{name}' is not defined under {section}", suggest(name, names))
    return name


def name_in(section: str) -> PlainValidator:
    def validate(node: object, scope: Scope) -> str:
        return check_name(text_of(node), section, scope)

    return Parsed(validate)


def above_zero(number: float) -> float:
    if number <= 0:
        raise RefusalError("zero is not possible here", "give a value above zero")
    return number


def check_whole(shares: list[float]) -> None:
    if abs(math.fsum(shares) - 1) > _SUM_TOLERANCE:
        raise RefusalError(f"the shares add up to {math.fsum(shares) * 100:g} %", "make them add up to 100 %")


def _at_least_one(number: float) -> float:
    if number < 1:
        raise RefusalError(f"{number:g} would make the figures look better", "give 1 or more")
    return number


def _text(node: object) -> Text:
    if not isinstance(node, dict):
        return Text(text_of(node), text_of(node))
    if not node or any(language not in LANGUAGES for language in node):
        raise RefusalError("text can be given only in the languages en and uk", "write {en: ..., uk: ...}")
    words = {str(language): text_of(each) for language, each in node.items()}
    return Text(words.get("en") or words["uk"], words.get("uk") or words["en"])


def _refs(node: object) -> tuple[str, ...]:
    texts = node if isinstance(node, list) else [node]
    refs = tuple(ref for text in texts for ref in references.split(text_of(text)))
    if not refs:
        raise RefusalError("no reference is named", "write them like [R1, C12-C14]")
    return refs


def _counted(node: object) -> object:
    """A name, a list of names and {name: count} all become counts. A repeated name counts again."""
    if not node:
        raise RefusalError("nothing is listed", "name at least one")
    if isinstance(node, dict):
        return node
    counts: dict[str, str] = {}
    for name in node if isinstance(node, list) else [node]:
        if not isinstance(name, str):
            raise RefusalError("the list holds more than names", "write [a, b], or {a: 1, b: 4} for counts")
        counts[name] = str(int(counts.get(name, "0")) + 1)
    return counts


def _as_list(node: object) -> object:
    return [node] if isinstance(node, str) else node


def _filled(items: Sized) -> Sized:
    if not items:
        raise RefusalError("the list is empty", "name at least one")
    return items


class _NotEmpty(AfterValidator):
    min_length = 1  # for the JSON Schema


AS_LIST = BeforeValidator(_as_list)
COUNTED = BeforeValidator(_counted)
NOT_EMPTY = _NotEmpty(_filled)
POSITIVE = AfterValidator(above_zero)

Word = Annotated[str, parsed(str)]
Words = Annotated[tuple[Word, ...], AS_LIST, NOT_EMPTY]
Prose = Annotated[Text, PlainValidator(_text)]
Flag = Annotated[bool, parsed(quantities.parse_flag)]
Number = Annotated[float, parsed(quantities.parse_number)]
Count = Annotated[int, parsed(quantities.parse_count)]
Factor = Annotated[Number, AfterValidator(_at_least_one)]
Share = Annotated[float, parsed(quantities.parse_share)]
Time = Annotated[float, parsed_in_language(quantities.parse_time)]
Interval = Annotated[Time, POSITIVE]
Rate = Annotated[float, parsed_in_language(quantities.parse_rate)]
PositiveRate = Annotated[Rate, POSITIVE]
Temperature = Annotated[float, parsed(quantities.parse_temperature)]
Environment = Annotated[str, one_of(*ENVIRONMENTS)]
Refs = Annotated[tuple[str, ...], PlainValidator(_refs)]
UnitName = Annotated[str, name_in("units")]
UnitCounts = Annotated[dict[UnitName, Count], COUNTED]
BlockCounts = Annotated[dict[Annotated[str, name_in("blocks")], Count], COUNTED]

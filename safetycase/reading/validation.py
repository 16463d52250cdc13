"""A node of a file becomes a record, or problems in the user's terms."""

from typing import TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from safetycase.model.document import Node, location_of
from safetycase.model.problems import Location, Problem, RefusalError
from safetycase.model.record import Record, Scope

R = TypeVar("R", bound=Record)

_KEYS_EXPECTED = ("keys and values are expected here", "write {key: value, ...}")
_SHAPES = {
    "model_type": _KEYS_EXPECTED,
    "dict_type": _KEYS_EXPECTED,
    "tuple_type": ("a list is expected here", "write [a, b]"),
    "too_short": ("the list is empty", "name at least one"),
}


def validate(record: type[R], node: Node, name: str, scope: Scope) -> R | None:
    """The record, or None with its problems added to the scope. `name` is what a message calls the node."""
    before = len(scope.problems)
    try:
        valid = record.model_validate(node, context=scope)
    except ValidationError as error:
        # A list whose items all failed is reported as too short as well, which it is not.
        errors = [each for each in error.errors() if not (each["type"] == "too_short" and each["input"])]
        scope.problems.extend(_problem(each, name, node.location) for each in errors)
        return None
    return valid if len(scope.problems) == before else None


def _problem(error: ErrorDetails, name: str, fallback: Location) -> Problem:
    location = location_of(error["input"], fallback)
    path = [name, *(step for step in error["loc"] if isinstance(step, str) and step != "[key]")]
    if error["type"] == "missing":
        return Problem(location, f"{path[-2]}: '{path[-1]}' is missing", "add it")
    key = path[-2] if error["loc"][-1:] == ("[key]",) else path[-1]
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, RefusalError):
        return Problem(location, f"{key}: {cause.what}", cause.remedy)
    what, remedy = _SHAPES.get(error["type"], (error["msg"], "see docs/project-format.md"))
    return Problem(location, f"{key}: {what}", remedy)

"""A node of a file becomes a record, or problems in the user's terms."""

from typing import TypeVar

from safetycase.model.document import Node, location_of
from safetycase.model.problems import Problem
from safetycase.model.record import Record, Scope
from safetycase.model.shapes import ValidationError

R = TypeVar("R", bound=Record)


def validate(record: type[R], node: Node, name: str, scope: Scope) -> R | None:
    """The record, or None with its problems added to the scope. `name` is what a message calls the node."""
    before = len(scope.problems)
    try:
        valid = record.read(node, name, scope)
    except ValidationError as error:
        scope.problems.extend(
            Problem(location_of(each.node, node.location), f"{each.key}: {each.what}", each.remedy)
            for each in error.faults
        )
        return None
    return valid if len(scope.problems) == before else None

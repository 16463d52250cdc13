"""YAML becomes a tree of located text.

PyYAML's own typing is never used: it loads 1e-9 as a string, 0603 as 387 and NO as False, and lets a
repeated key win in silence.
"""

import re
from collections.abc import Callable
from typing import Any

import yaml

from safetycase.model.document import Entries, Items, Node, Scalar, entries, scalar
from safetycase.model.problems import InputError, Location, Problem

MAX_DEPTH = 20
MAX_NODES = 1_000_000  # with aliases expanded

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("~", "null", "Null", "NULL")


def parse_yaml(text: str, file: str, problems: list[Problem]) -> Node | None:
    """The file's tree, or None where its syntax is broken. An empty file is a blank scalar."""
    try:
        return _Builder(text.replace("\xa0", " "), file, problems).document()
    except InputError as error:
        problems += error.problems
    except yaml.MarkedYAMLError as error:
        problems.append(_syntax_problem(error, text, file))
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, max(text.find(chr(error.character)), 0)) + 1
        problems.append(Problem(Location(file, line), "the line holds a control character", "remove it"))
    return None


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, file: str) -> Problem:
    lines = text.rstrip("\n").split("\n")
    line = min(error.problem_mark.line + 1 if error.problem_mark else 1, len(lines))
    what = f"this is not valid YAML ({error.problem})"
    if error.context_mark and error.context_mark.line + 1 < line:
        what += f", in what starts on line {error.context_mark.line + 1}"
    if re.match(r" *\t", lines[line - 1]):
        return Problem(Location(file, line), what, "indent with spaces, not tabs")
    return Problem(
        Location(file, line), what, "check the indentation and brackets, and quote text that holds : or #"
    )


class _Builder:
    def __init__(self, text: str, file: str, problems: list[Problem]) -> None:
        self._next_event: Callable[[], Any] = _LOADER(text).get_event
        self._last_location = Location(file)
        self._problems = problems
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._size = 0

    def document(self) -> Node:
        blank = scalar("", self._last_location)
        roots = [
            self._node(self._next_event(), 0)
            for event in iter(self._next_event, None)
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        roots = [root for root in roots if root != ""]
        if len(roots) > 1:
            raise _stop(roots[1].location, "a second YAML document starts here", "remove the --- above it")
        return roots[0] if roots else blank

    def _node(self, event: Any, depth: int) -> Node:
        location, kind = self._last_location, type(event)
        if (line := event.start_mark.line + 1) != location.line:
            location = self._last_location = Location(location.file, line)
        if kind is yaml.AliasEvent:
            if event.anchor not in self._anchors:
                raise _stop(
                    location, f"*{event.anchor} has no anchor above it", "quote it, or add the anchor"
                )
            node, size = self._anchors[event.anchor or ""]
            self._grow(size, location)
            return node
        if depth > MAX_DEPTH:
            raise _stop(location, f"the nesting is deeper than {MAX_DEPTH} levels", "flatten it")
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            self._problems.append(Problem(location, "YAML tags are not read", "remove the tag"))
        size_before = self._size
        self._grow(1, location)
        if kind is yaml.ScalarEvent:
            node = scalar("" if event.value in _NULLS and not event.style else event.value, location)
        elif kind is yaml.SequenceStartEvent:
            node = Items([child for _, child in self._children(depth)])
            node.location = location
        else:
            node = self._mapping(location, depth)
        if event.anchor:
            self._anchors[event.anchor] = (node, self._size - size_before)
        return node

    def _children(self, depth: int) -> list[tuple[Any, Node]]:
        children = []
        while not isinstance(event := self._next_event(), yaml.CollectionEndEvent):
            children.append((event, self._node(event, depth + 1)))
        return children

    def _mapping(self, location: Location, depth: int) -> Entries:
        children = self._children(depth)
        own = entries({}, location)
        merged: dict[str, Node] = {}
        for key, value in _pairs(children):
            if not isinstance(key, Scalar):
                self._problems.append(Problem(key.location, "a key must be plain text", "write key: value"))
            elif key == "<<":
                for parent in value if isinstance(value, Items) else [value]:
                    if not isinstance(parent, Entries):
                        raise _stop(key.location, "<< must name a mapping", "write <<: *anchor")
                    merged = parent | merged
            elif key in own:
                first = own.key_location(key).line
                self._problems.append(
                    Problem(key.location, f"'{key}' is repeated (first on line {first})", "keep one of them")
                )
            else:
                if isinstance(value, Entries) and value.location.line > key.location.line:
                    value.location = key.location  # a message about an entry points at its name
                own[key] = value
        if merged:
            own.update({key: value for key, value in merged.items() if key not in own})
        return own

    def _grow(self, nodes: int, location: Location) -> None:
        self._size += nodes
        if self._size > MAX_NODES:
            raise _stop(location, f"the file expands to over {MAX_NODES} values", "use fewer aliases")


def _pairs(children: list[tuple[Any, Node]]) -> list[tuple[Node, Node]]:
    """Keys with their values. YAML cuts {period: 1,5 h} at the decimal comma; this joins it again."""
    pairs: list[tuple[Node, Node]] = []
    for index in range(0, len(children), 2):
        (key_event, key), (_, value) = children[index : index + 2]
        if pairs and value == "" and isinstance(key, Scalar) and key[:1].isdigit():
            whole_event, whole = children[index - 1]
            adjacent = key_event.start_mark.index == whole_event.end_mark.index + 1
            if adjacent and isinstance(whole, Scalar) and whole.lstrip("-").isdigit():
                pairs[-1] = (pairs[-1][0], scalar(f"{whole},{key}", whole.location))
                continue
        pairs.append((key, value))
    return pairs


def _stop(location: Location, what: str, remedy: str) -> InputError:
    return InputError([Problem(location, what, remedy)])

"""What an Open-PSA file defines, and what each reference in it means."""

from safetycase.model.fault_tree import inputs_first
from safetycase.model.frozen import frozen_unique
from safetycase.model.problems import Location, Problem, RefusalError, suggest
from safetycase.reading.xml_tree import Element

_NOTES = ("label", "attributes")
_DATA = ("define-basic-event", "define-house-event", "define-parameter")
_CONTENTS = {
    "opsa-mef": ("define-fault-tree", "model-data"),
    "define-fault-tree": ("define-gate", "define-component", *_DATA),
    "define-component": ("define-gate", "define-component", *_DATA),
    "model-data": _DATA,
}
_ATTRIBUTES = {
    **dict.fromkeys(_CONTENTS["define-component"], ("name", "role")),
    **dict.fromkeys(("define-fault-tree", "gate", "basic-event", "house-event"), ("name",)),
    **dict.fromkeys(("float", "int", "bool", "constant"), ("value",)),
    "define-parameter": ("name", "role", "unit"),
    "parameter": ("name", "unit"),
    "system-mission-time": ("unit",),
    "event": ("name", "type"),
    "atleast": ("min",),
}
_PLAIN_UNITS = ("hours", "hours-1", "float", "int", "bool", "demands")
_SUGGESTIONS = 20  # each takes a search of all names
_MAX_NESTING = 100


@frozen_unique
class Definition:
    name: str  # with its containers before it if it is private, as in tree.component.name
    kind: str  # gate, basic-event, house-event or parameter
    scope: tuple[str, ...]
    element: Element
    body: Element | None  # None if that was refused


def attribute(element: Element, name: str) -> str:
    if value := element.attributes.get(name, "").strip():
        return value
    raise RefusalError(f"<{element.tag}> has no {name}", f'add {name}="..."')


def truth(element: Element) -> bool:
    value = attribute(element, "value")
    if value not in ("true", "false", "1", "0"):
        raise RefusalError(f"'{value}' is no truth value", "write true or false")
    return value in ("true", "1")


def check_form(element: Element, arguments: int | None) -> None:
    """Refuses what would otherwise be passed over. With no number of arguments, one or more will do."""
    count = len(element.children)
    if count != arguments and (arguments is not None or not count):
        wanted = "one or more" if arguments is None else arguments or "none"
        raise RefusalError(f"<{element.tag}> has {count} arguments", f"give it {wanted}")
    _check_markup(element)


def _check_markup(element: Element) -> None:
    if element.has_text:
        raise RefusalError(f"<{element.tag}> holds loose text", "remove it, or make it a comment")
    for name, value in element.attributes.items():
        if element.tag != "opsa-mef" and name not in _ATTRIBUTES.get(element.tag, ()):
            raise RefusalError(f"<{element.tag}> takes no attribute '{name}'", "remove it")
        if name == "unit" and value not in _PLAIN_UNITS:
            raise RefusalError(
                f"the unit '{value}' is not converted", "give times in hours and rates in hours-1"
            )


class Names:
    """Events and gates share one set of names, and parameters have their own."""

    def __init__(self, root: Element, file: str) -> None:
        self.definitions: list[Definition] = []
        self.problems: list[Problem] = []
        self._file = file
        self._known: dict[tuple[bool, str], Definition] = {}  # by whether it is a parameter, and name or path
        self._containers: dict[Element, tuple[tuple[str, ...], str]] = {root: ((), "public")}
        inputs_first([root], self._open)

    def refuse(self, element: Element, refusal: RefusalError) -> None:
        self.problems.append(refusal.at(Location(self._file, element.line)))

    def _open(self, container: Element) -> list[Element]:
        """Records a container's definitions, and gives the containers in it."""
        try:
            _check_markup(container)
        except RefusalError as refusal:
            self.refuse(container, refusal)
        for element in container.children:
            try:
                if element.tag not in _NOTES:
                    self._record(element, container)
            except RefusalError as refusal:
                self.refuse(element, refusal)
        return [element for element in container.children if element in self._containers]

    def _record(self, element: Element, container: Element) -> None:
        if element.tag not in _CONTENTS[container.tag]:
            raise RefusalError(
                f"<{element.tag}> in <{container.tag}> is not evaluated, and may change the probability",
                "write what it means as gates and basic events of a fault tree, or remove it",
            )
        scope, role = self._containers[container]
        if element.tag == "model-data":
            self._containers[element] = scope, role
            return
        name, role = attribute(element, "name"), element.attributes.get("role", role)
        if not name.isprintable():
            raise RefusalError(f"the name {name!r} holds an unprintable character", "remove it")
        if role not in ("public", "private"):
            raise RefusalError(f"'{role}' is no role", "write public or private")
        if len(scope) > _MAX_NESTING:
            raise RefusalError(f"components are nested more than {_MAX_NESTING} deep", "flatten them")
        if element.tag in _CONTENTS:
            self._containers[element] = (*scope, name), role
        elif role == "private" and not scope:
            raise RefusalError(f"'{name}' is private to no fault tree", "move it into one, or make it public")
        else:
            path = ".".join((*scope, name))
            self._define(element, path if role == "private" else name, path, scope)

    def _define(self, element: Element, name: str, path: str, scope: tuple[str, ...]) -> None:
        kind = element.tag.removeprefix("define-")
        content = [each for each in element.children if each.tag not in _NOTES]
        definition = Definition(name, kind, scope, element, content[0] if len(content) == 1 else None)
        for key in (name, path):
            first = self._known.setdefault((kind == "parameter", key), definition)
            if first is not definition:
                raise RefusalError(
                    f"'{key}' is also defined on line {first.element.line}", "rename or remove one"
                )
        self.definitions.append(definition)
        if len(content) != 1:
            wanted = {"gate": "formula", "house-event": "constant"}.get(kind, "expression")
            raise RefusalError(f"'{name}' has {len(content)} {wanted}s", "give it one")
        _check_markup(element)

    def find(self, reference: Element, scope: tuple[str, ...]) -> Definition:
        """A name means what its own container defines, or else what is public. A path reaches anything."""
        check_form(reference, 0)
        name, kind = attribute(reference, "name"), reference.attributes.get("type", reference.tag)
        is_parameter = reference.tag == "parameter"
        found = self._known.get((is_parameter, ".".join((*scope, name))))
        if found is None:
            found = self._known.get((is_parameter, name))
            for depth in range(1, len(scope)):
                outer = self._known.get((is_parameter, ".".join((*scope[:depth], name))), found)
                if outer and outer is not found:
                    raise RefusalError(
                        f"'{name}' may mean '{outer.name}', which is private to an outer container",
                        "write its full path, or rename it",
                    )
        if found is None:
            remedy = "define it"
            if len(self.problems) < _SUGGESTIONS:
                remedy = suggest(name, (key for group, key in self._known if group == is_parameter))
            raise RefusalError(f"the {kind} '{name}' is not defined", remedy)
        if kind not in ("event", found.kind):
            raise RefusalError(f"'{name}' is a {found.kind}, not a {kind}", f"write <{found.kind}>")
        return found

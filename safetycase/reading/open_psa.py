"""A fault tree in the Open-PSA Model Exchange Format. What is not evaluated is refused, never skipped."""

from collections.abc import Mapping

from safetycase.model.fault_tree import (
    FaultTree,
    Gate,
    GateKind,
    check_gate,
    cycle_refusal,
    gate_cycles,
    inputs_first,
)
from safetycase.model.frozen import frozen
from safetycase.model.problems import InputError, Location, Problem, RefusalError, first_few, located, suggest
from safetycase.reading.files import File
from safetycase.reading.open_psa_names import Definition, Names, attribute, check_form, truth
from safetycase.reading.open_psa_values import Values
from safetycase.reading.xml_tree import Element, read_xml

DEFAULT_MISSION_TIME = 8760.0

_REFERENCES = ("event", "gate", "basic-event", "house-event")
_PLAIN: dict[str, GateKind] = {"and": "and", "or": "or", "xor": "xor", "not": "not"}
_NEGATED: dict[str, GateKind] = {"nand": "and", "nor": "or", "iff": "xor"}
_ARGUMENTS: dict[str, int | None] = {
    **dict.fromkeys(("and", "or", "atleast", "xor", "nand", "nor")),
    "not": 1,
    "iff": 2,
    "imply": 2,
    "constant": 0,
}


@frozen
class OpenPsaTree:
    tree: FaultTree
    probabilities: Mapping[str, float]  # of every basic event in the file
    location: Location  # of the top gate
    mission_time: float | None  # in hours; None if no expression uses it


def read_open_psa(
    file: File, top: str | None = None, mission_time: float = DEFAULT_MISSION_TIME
) -> OpenPsaTree:
    root = read_xml(file)
    if root.tag != "opsa-mef":
        what = f"the file starts with <{root.tag}>, not <opsa-mef>"
        raise InputError([Problem(Location(file.name, root.line), what, "give an Open-PSA model")])
    names = Names(root, file.name)
    values = Values(names, mission_time)
    gates = _Gates(names).gates
    defined = {each.name: each.element for each in names.definitions if each.kind == "gate"}
    for cycle in gate_cycles(gates):
        written = [name for name in cycle if name in defined]
        names.refuse(defined[written[0]], cycle_refusal(written))
    if names.problems:  # a refused formula would make its inputs look like tops
        raise InputError(names.problems)
    with located(Location(file.name, root.line)):
        top = _top(top, list(defined), gates)
    return OpenPsaTree(
        FaultTree(top, gates),
        values.probabilities,
        Location(file.name, defined[top].line),
        mission_time if values.uses_mission_time else None,
    )


def _top(asked: str | None, defined: list[str], gates: Mapping[str, Gate]) -> str:
    if not defined:
        raise RefusalError("the file defines no gate", "give a model with a fault tree")
    if asked is not None:
        if asked not in defined:
            raise RefusalError(f"there is no gate '{asked}'", suggest(asked, defined))
        return asked
    used = {each for gate in gates.values() for each in gate.inputs}
    tops = [name for name in defined if name not in used]
    if len(tops) > 1:
        raise RefusalError(f"there are {len(tops)} top gates: {first_few(tops)}", "pick one with --top")
    return tops[0]


class _Gates:
    """A nested formula becomes a gate of its own, and a house event a constant gate."""

    def __init__(self, names: Names) -> None:
        self.gates: dict[str, Gate] = {}
        self._names = names
        self._taken = {each.name for each in names.definitions}
        for definition in names.definitions:
            if definition.body and definition.kind in ("gate", "house-event"):
                self._read(definition, definition.body)

    def _read(self, owner: Definition, body: Element) -> None:
        named: dict[Element, str] = {}
        for element in inputs_first([body], lambda each: each.children if each.tag in _ARGUMENTS else ()):
            try:
                if owner.kind == "house-event" and element.tag != "constant":
                    raise RefusalError(f"'{owner.name}' is set by <{element.tag}>", "use <constant>")
                if element.tag in _REFERENCES:
                    named[element] = self._names.find(element, owner.scope).name
                    if element is body:
                        self.gates[owner.name] = Gate("or", (named[element],))
                    continue
                # An input that was refused keeps its place, so that the gate's own faults still show.
                gate = self._gate(element, tuple([named.get(each, "") for each in element.children]), owner)
                check_gate(owner.name, gate)
                if element is body:
                    self.gates[owner.name] = gate
                else:
                    named[element] = self._inner(gate, owner)
            except RefusalError as refusal:
                self._names.refuse(element, refusal)

    def _gate(self, element: Element, inputs: tuple[str, ...], owner: Definition) -> Gate:
        tag = element.tag
        if tag not in _ARGUMENTS:
            raise RefusalError(
                f"the formula <{tag}> is not evaluated", suggest(tag, (*_ARGUMENTS, *_REFERENCES))
            )
        check_form(element, _ARGUMENTS[tag])
        if tag in _PLAIN:
            return Gate(_PLAIN[tag], inputs)
        if tag in _NEGATED:
            return Gate("not", (self._inner(Gate(_NEGATED[tag], inputs), owner),))
        if tag == "imply":
            return Gate("or", (self._inner(Gate("not", inputs[:1]), owner), inputs[1]))
        if tag == "constant":
            return Gate("true" if truth(element) else "false", ())
        count = attribute(element, "min")
        if not (count.isascii() and count.isdigit() and len(count) < 10):
            raise RefusalError(f"'{count}' is no count of inputs", 'write it like min="2"')
        return Gate("atleast", inputs, int(count))

    def _inner(self, gate: Gate, owner: Definition) -> str:
        name = f"{owner.name}#{len(self.gates)}"
        while name in self._taken:
            name += "#"
        self.gates[name] = gate
        return name

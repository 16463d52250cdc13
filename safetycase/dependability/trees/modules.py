"""Independent parts of a tree. Each is solved apart, and is one variable to the part above it."""

from safetycase.dependability.trees.logic import DUAL, Logic, Node
from safetycase.model.fault_tree import inputs_first
from safetycase.model.frozen import frozen


@frozen
class Module:
    top: int
    gates: dict[int, Node]  # each after its inputs; any other input is an event or a lower module


def modules(logic: Logic) -> list[Module]:
    """Each after those that it uses."""
    groups = _independent_groups(logic)

    def split(number: int, node: Node) -> int | None:
        if number not in groups:
            return None
        parts = [logic.add(node.kind, [node.inputs[index] for index in group]) for group in groups[number]]
        return logic.add(node.kind, parts)

    logic.rewrite(split)
    return _cut(logic)


def _cut(logic: Logic) -> list[Module]:
    tops = _module_tops(logic)
    found = []
    for top in (number for number in logic.gates if number in tops):
        inside = inputs_first(
            [top], lambda gate: (each for each in logic.inputs_of(gate) if _inside(each, logic, tops))
        )
        found.append(Module(top, {number: logic.gates[number] for number in inside}))
    return found


def _inside(number: int, logic: Logic, tops: set[int]) -> bool:
    return number in logic.gates and number not in tops


def _module_tops(logic: Logic) -> set[int]:
    """A gate tops a module if a walk meets all below it only between entering and leaving it.

    This is the linear method of Dutuit and Rauzy.
    """
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    waiting = [abs(logic.top)]
    date = 0
    while waiting:
        number = waiting.pop()
        date += 1
        if number < 0:
            left[-number] = last[-number] = date
            continue
        last[number] = date
        if number not in first:
            first[number] = date
            if number in logic.gates:
                waiting += (-number, *logic.inputs_of(number))
    tops = set()
    for number in logic.gates:
        earliest = min(first[each] for each in logic.inputs_of(number))
        latest = max(last[each] for each in logic.inputs_of(number))
        if first[number] < earliest and latest < left[number]:
            tops.add(number)
        first[number], last[number] = min(first[number], earliest), max(last[number], latest)
    return tops


def _independent_groups(logic: Logic) -> dict[int, list[list[int]]]:
    """For each and or or gate, the places of its inputs, in groups that are to become gates."""
    uses = logic.uses()
    found = {}
    for module in _cut(logic):
        if len(module.gates) == 1:
            continue
        for number, node in module.gates.items():
            if node.kind not in DUAL:
                continue
            if number == module.top:
                keys = _connected_parts(module)
            else:  # what this gate alone uses goes together
                keys = [0 if uses[each] == 1 and each not in module.gates else each for each in _inputs(node)]
            groups: dict[int, list[int]] = {}
            for index, key in enumerate(keys):
                groups.setdefault(key, []).append(index)
            found[number] = list(groups.values())
    return found


def _inputs(node: Node) -> list[int]:
    return [abs(each) for each in node.inputs]


def _connected_parts(module: Module) -> list[int]:
    """For each input of the top, a number that is the same for inputs which share anything."""
    links: dict[int, list[int]] = {}
    for number, node in module.gates.items():
        if number != module.top:
            for each in _inputs(node):
                links.setdefault(number, []).append(each)
                links.setdefault(each, []).append(number)
    part: dict[int, int] = {}
    inputs = _inputs(module.gates[module.top])
    for start in inputs:
        if start not in part:
            part |= dict.fromkeys(inputs_first([start], lambda each: links.get(each, ())), start)
    return [part[each] for each in inputs]

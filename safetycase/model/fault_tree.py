"""A fault tree's logic, apart from any rates."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Literal, TypeVar

from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

# "true" and "false" are constants, and take no input. "xor" holds when an odd number of its inputs do.
GateKind = Literal["and", "or", "atleast", "not", "xor", "true", "false"]

_Node = TypeVar("_Node", bound=Hashable)


@frozen
class Gate:
    kind: GateKind
    inputs: tuple[str, ...]  # a name that is no gate's is a basic event; a repeated one counts each time
    at_least: int | None = None


@frozen
class FaultTree:
    top: str
    gates: Mapping[str, Gate]

    def names(self) -> list[str]:
        """The gates and events that the top depends on, each after its inputs."""
        return inputs_first([self.top], lambda name: self.gates[name].inputs if name in self.gates else ())

    def events(self) -> tuple[str, ...]:
        return tuple(sorted(name for name in self.names() if name not in self.gates))


def inputs_first(tops: Iterable[_Node], inputs_of: Callable[[_Node], Iterable[_Node]]) -> list[_Node]:
    """A depth-first walk that uses no recursion, since a tree may be thousands of gates deep."""
    found: list[_Node] = []
    seen: set[_Node] = set()
    path: list[_Node] = []
    waiting = [iter(tops)]
    while waiting:
        for node in waiting[-1]:
            if node not in seen:
                seen.add(node)
                path.append(node)
                waiting.append(iter(inputs_of(node)))
                break
        else:
            waiting.pop()
            if path:
                found.append(path.pop())
    return found


def cycles(inputs: Mapping[str, Sequence[str]]) -> list[tuple[str, ...]]:
    """One cycle from each knot of names that depend on one another. Its last name uses its first."""
    order = inputs_first(inputs, lambda name: inputs.get(name, ()))
    place = {name: index for index, name in enumerate(order)}
    if all(place[each] < place[name] for name, used in inputs.items() for each in used):
        return []
    users: dict[str, list[str]] = {name: [] for name in order}
    for name, used in inputs.items():
        for each in used:
            users[each].append(name)
    found = []
    for name in reversed(order):  # Kosaraju's second pass
        if name not in users:
            continue
        knot = set(inputs_first([name], lambda each: (user for user in users.pop(each) if user in users)))
        if len(knot) > 1 or name in inputs.get(name, ()):
            path: dict[str, int] = {}
            while name not in path:
                path[name] = len(path)
                name = next(each for each in inputs[name] if each in knot)
            found.append(tuple(path)[path[name] :])
    return found


def gate_cycles(gates: Mapping[str, Gate]) -> list[tuple[str, ...]]:
    return cycles({name: gate.inputs for name, gate in gates.items()})


def cycle_refusal(cycle: Sequence[str]) -> RefusalError:
    shown = cycle if len(cycle) <= 8 else (*cycle[:4], "...", *cycle[-3:])
    return RefusalError(
        f"'{cycle[0]}' depends on itself: {' -> '.join((*shown, cycle[0]))}", "remove one of these links"
    )


def check_gate(name: str, gate: Gate) -> None:
    """Refuses a gate that has no meaning, or that could never hold through a slip in its count."""
    count = len(gate.inputs)
    if gate.kind in ("true", "false"):
        if count:
            raise RefusalError(f"the constant '{name}' has inputs", "remove them")
    elif not count:
        raise RefusalError(f"the gate '{name}' has no input", "give it one or more")
    elif gate.kind == "not" and count > 1:
        raise RefusalError(f"the gate '{name}' negates {count} inputs", "give it one")
    elif gate.kind == "atleast" and not 1 <= (gate.at_least or 0) <= count:
        raise RefusalError(
            f"the gate '{name}' asks for at least {gate.at_least} of {count} inputs",
            f"give a number from 1 to {count}",
        )


def check_tree(tree: FaultTree) -> None:
    """Refuses the first unsound gate or cycle below the top."""
    place = {name: index for index, name in enumerate(tree.names())}
    gates = {name: tree.gates[name] for name in place if name in tree.gates}
    for name, gate in gates.items():
        check_gate(name, gate)
        if any(place[each] >= place[name] for each in gate.inputs):
            raise cycle_refusal(gate_cycles(gates)[0])

"""The exact probability of a fault tree whose basic events are independent."""

from collections.abc import Mapping, Sequence

from safetycase.dependability.trees.logic import DUAL, FIRST_EVENT, TRUE, Logic
from safetycase.dependability.trees.managers import (
    DEFAULT_MAX_NODES,
    LARGEST_MAX_NODES,
    too_large,
    with_stack_for,
)
from safetycase.dependability.trees.modules import modules
from safetycase.dependability.trees.part import Part, Value, everywhere
from safetycase.model.fault_tree import FaultTree, check_tree
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError


@frozen
class Diagram:
    """`q` gives each event's probability, as floats or as numpy arrays of one shape.

    `complements` may give 1 - q for events so near to certain that q has lost it.
    """

    events: tuple[str, ...]  # sorted; all that the top names, even if the logic makes them irrelevant
    parts: tuple[Part, ...]  # the last is the top
    coherent: bool  # no negation or xor is left once constants are folded

    @property
    def nodes(self) -> int:
        return sum(len(part.variables) for part in self.parts)

    def probability(
        self, q: Mapping[str, Value], complements: Mapping[str, Value] | None = None
    ) -> tuple[Value, Value]:
        """That the top event holds, and that it does not. Each is a sum of products, with no subtraction."""
        holds, fails = self._chances(q, complements or {})
        zero = self._zero(q)
        return _at_most_one(holds[-1] + zero), _at_most_one(fails[-1] + zero)

    def birnbaum(
        self, q: Mapping[str, Value], complements: Mapping[str, Value] | None = None
    ) -> dict[str, Value]:
        """For each event, the top's probability if it holds less that if it does not."""
        holds, fails = self._chances(q, complements or {})
        slopes: dict[int, Value] = {len(holds) - 1: 1.0}
        for number, part in reversed(list(enumerate(self.parts, len(self.events)))):
            if number in slopes:
                for variable, slope in part.slopes(holds, fails).items():
                    slopes[variable] = slopes[number] * slope
        zero = self._zero(q)
        return {event: slopes.get(number, 0.0) + zero for number, event in enumerate(self.events)}

    def _chances(
        self, q: Mapping[str, Value], complements: Mapping[str, Value]
    ) -> tuple[list[Value], list[Value]]:
        """That each variable holds, and that it does not."""
        holds = [q[event] for event in self.events]
        fails = [complements[event] if event in complements else 1.0 - q[event] for event in self.events]
        for event, chance, rest in zip(self.events, holds, fails, strict=True):
            if not everywhere((chance >= 0) & (rest >= 0) & (abs(chance + rest - 1) < 1e-9)):
                raise RefusalError(f"the probability of '{event}' is not from 0 to 1", "check its inputs")
        for part in self.parts:
            holds.append(part.chances(holds, fails, True)[part.root])
            fails.append(part.chances(holds, fails, False)[part.root])
        return holds, fails

    def _zero(self, q: Mapping[str, Value]) -> Value:
        """In the inputs' shape, which a result that depends on none of them would lack."""
        return sum((0.0 * q[event] for event in self.events), 0.0)


def _at_most_one(chance: Value) -> Value:
    """Rounding can take a sum a last digit beyond one."""
    return min(chance, 1.0) if isinstance(chance, float) else chance.clip(max=1.0)


def decision_diagram(tree: FaultTree, max_nodes: int = DEFAULT_MAX_NODES) -> Diagram:
    """`max_nodes` bounds the nodes made on the way, in all modules together, each under its best order."""
    if not 1 <= max_nodes <= LARGEST_MAX_NODES:
        raise RefusalError(f"{max_nodes} is no budget of nodes", f"give 1 to {LARGEST_MAX_NODES:,}")
    check_tree(tree)
    events = tree.events()
    logic = Logic(tree, events)
    coherent = logic.top >= -TRUE and all(
        node.kind != "xor" and min(node.inputs) > 0 for node in logic.gates.values()
    )
    logic.simplify()
    try:
        parts = with_stack_for(len(events), lambda: _parts(logic, len(events), max_nodes))
    except MemoryError:
        parts = ()  # leaving the handler frees oxidd's managers, which the traceback holds
    if not parts:
        raise too_large(max_nodes)
    return Diagram(events, parts, coherent)


def _parts(logic: Logic, events: int, budget: int) -> tuple[Part, ...]:
    variables = {FIRST_EVENT + number: number for number in range(events)}
    parts: list[Part] = []
    for module in modules(logic):
        kind, inputs, _ = module.gates[module.top]
        if len(module.gates) == 1 and kind in DUAL:
            part, made = _chain(kind, inputs, variables), len(inputs)
        else:
            from safetycase.dependability.trees.building import build  # many trees need no oxidd

            part, made = build(module, variables, budget)
        budget -= made
        if budget < 0:
            raise MemoryError
        variables[module.top] = events + len(parts)
        parts.append(part)
    if abs(logic.top) == TRUE:
        return (Part((), (), (), int(logic.top == TRUE)),)
    return (*parts, _chain("or", [logic.top], variables))


def _chain(kind: str, literals: Sequence[int], variables: Mapping[int, int]) -> Part:
    """A gate over independent inputs needs one node for each."""
    rows = []
    rest = int(kind == "and")
    for node, literal in enumerate(literals, 2):
        high, low = (rest, 0) if kind == "and" else (1, rest)
        rows.append((variables[literal], high, low) if literal > 0 else (variables[-literal], low, high))
        rest = node
    tested, highs, lows = zip(*rows, strict=True)
    return Part(tested, highs, lows, rest)

"""The least sets of events that bring about the top event of a coherent tree."""

from collections.abc import Iterator
from math import inf
from typing import TypeAlias

from oxidd.zbdd import ZBDDManager

from safetycase.dependability.trees.diagram import Diagram, decision_diagram
from safetycase.dependability.trees.managers import (
    DEFAULT_MAX_NODES,
    capacities,
    nodes_made,
    too_large,
    with_stack_for,
)
from safetycase.dependability.trees.part import Part
from safetycase.model.fault_tree import FaultTree, inputs_first
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

DEFAULT_MAX_SETS = 1_000_000

_Chain: TypeAlias = "tuple[int, _Chain] | None"  # a list whose tail many others share


@frozen
class CutSets:
    max_order: int
    sets: tuple[tuple[str, ...], ...]  # all up to that order, by order and then by name
    larger_exist: bool

    @property
    def single_events(self) -> tuple[str, ...]:
        return tuple(each[0] for each in self.sets if len(each) == 1)


def minimal_cut_sets(
    tree: FaultTree | Diagram,
    max_order: int,
    max_sets: int = DEFAULT_MAX_SETS,
    max_nodes: int = DEFAULT_MAX_NODES,
) -> CutSets:
    """Refuses to list more than `max_sets`. A top that always holds has one cut set, the empty one."""
    diagram = tree if isinstance(tree, Diagram) else decision_diagram(tree, max_nodes)
    if not diagram.coherent:
        raise RefusalError(
            "a tree with negation or xor has no minimal cut sets", "ask for its probability alone"
        )
    try:
        family = with_stack_for(len(diagram.events), lambda: _Family(diagram, max_nodes))
    except MemoryError:
        raise too_large(max_nodes) from None
    found: list[tuple[str, ...]] = []
    for numbers in family.up_to(max_order):
        if len(found) == max_sets:
            raise RefusalError(
                f"there are more than {max_sets:,} minimal cut sets up to order {max_order}",
                "ask for a lower order",
            )
        found.append(tuple(diagram.events[number] for number in sorted(numbers)))
    found.sort(key=lambda each: (len(each), each))
    return CutSets(max_order, tuple(found), family.most[family.root] > max_order)


class _Family:
    """All minimal cut sets, as a zero-suppressed diagram. Node 0 holds no set, and node 1 the empty one."""

    def __init__(self, diagram: Diagram, budget: int) -> None:
        self.rows = [(0, 0, 0), (0, 0, 0)]
        self.least: list[float] = [inf, 0]  # the orders of each node's sets, with modules filled in
        self.most: list[float] = [-inf, 0]
        self.modules: dict[int, int] = {}  # the node of each variable that is no event
        for variable, part in enumerate(diagram.parts, len(diagram.events)):
            self.root = self.modules[variable] = self._add_part(part, budget)

    def _add(self, variable: int, high: int, low: int) -> int:
        module = self.modules.get(variable)
        least, most = (1, 1) if module is None else (self.least[module], self.most[module])
        self.least.append(min(least + self.least[high], self.least[low]))
        self.most.append(max(most + self.most[high], self.most[low]))
        self.rows.append((variable, high, low))
        return len(self.rows) - 1

    def _add_part(self, part: Part, budget: int) -> int:
        if set(part.highs) <= {1} or set(part.lows) == {0}:  # a plain or gate or and gate reads the same way
            nodes = [0, 1]
            for variable, high, low in part.rows():
                nodes.append(self._add(variable, nodes[high], nodes[low]))
            return nodes[part.root]
        allowed = min(budget, max(4096, 16 * len(part.variables)))
        while allowed < budget:
            try:
                return self._add_minimal(part, allowed)
            except MemoryError:
                allowed *= 16
        return self._add_minimal(part, budget)

    def _add_minimal(self, part: Part, budget: int) -> int:
        """A node's sets are its low branch's, and with its variable those that only its high branch has."""
        order = list(dict.fromkeys(reversed(part.variables)))
        if 2 * len(order) > budget:  # oxidd ends the process if it has no room for its variables
            raise MemoryError
        manager = ZBDDManager(*capacities(budget))
        singletons = dict(zip(order, map(manager.singleton, manager.add_vars(len(order))), strict=True))
        sets = [manager.empty(), manager.base()]
        for variable, high, low in part.rows():
            sets.append(singletons[variable].make_node(sets[high] - sets[low], sets[low]))
        nodes_made(manager, budget)
        nodes = {sets[0]: 0, sets[1]: 1}
        for each in inputs_first([sets[part.root]], lambda node: node.cofactors() or ()):
            if branches := each.cofactors():
                nodes[each] = self._add(order[each.node_var() or 0], nodes[branches[0]], nodes[branches[1]])
        return nodes[sets[part.root]]

    def up_to(self, max_order: int) -> Iterator[list[int]]:
        """No branch is entered unless it holds a set small enough, so the work follows the sets found."""
        least = self.least
        # The nodes still to choose from, the events chosen, and the least order that this can end in.
        waiting: list[tuple[_Chain, _Chain, float]] = [((self.root, None), None, least[self.root])]
        while waiting:
            nodes, chosen, order = waiting.pop()
            if order > max_order:
                continue
            if nodes is None:
                yield list(_links(chosen))
                continue
            node, rest = nodes
            if node == 1:
                waiting.append((rest, chosen, order))
                continue
            variable, high, low = self.rows[node]
            order -= least[node]
            waiting.append(((low, rest), chosen, order + least[low]))
            if (module := self.modules.get(variable)) is None:
                waiting.append(((high, rest), (variable, chosen), order + least[high] + 1))
            else:
                waiting.append(((module, (high, rest)), chosen, order + least[high] + least[module]))


def _links(chain: _Chain) -> Iterator[int]:
    while chain is not None:
        number, chain = chain
        yield number

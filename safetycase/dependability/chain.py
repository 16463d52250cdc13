"""A block's Markov chain, and the generator that its PFH is solved on."""

from collections.abc import Callable, Mapping
from dataclasses import field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen, frozen_unique

MAX_STATES = 300


@frozen
class Transition:
    """At `rate` per hour, or, with a driver, at `rate` times that driver's rate."""

    source: str
    target: str
    cause: str
    rate: float
    driver: str | None = None


@frozen_unique
class Chain:
    """Blocks of one shape share a chain, and differ in the rates of its drivers."""

    initial: str
    dangerous: tuple[str, ...]
    protective: tuple[str, ...]
    transitions: tuple[Transition, ...]
    after_test: Mapping[str, str] = field(default_factory=dict)  # where a proof test leaves each state
    after_overhaul: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def in_service(self) -> tuple[str, ...]:
        """The states that are neither dangerous nor protective, the initial one first."""
        ends = (state for each in self.transitions for state in (each.source, each.target))
        out_of_service = {*self.dangerous, *self.protective}
        return tuple(state for state in dict.fromkeys([self.initial, *ends]) if state not in out_of_service)

    @cached_property
    def tests(self) -> Floats:
        """For each kind of test, row i is the state that state i becomes. A stop ends in the initial one."""
        index = {state: number for number, state in enumerate(self.in_service)}
        kinds: tuple[Mapping[str, str], ...] = ({}, self.after_test, self.after_overhaul)
        return np.eye(len(index))[
            [[index.get(after.get(state, state), 0) for state in index] for after in kinds]
        ]

    @cached_property
    def tests_until_danger(self) -> Floats:
        """The same, with one last state for danger, which no test ends."""
        tests = np.zeros(np.add(self.tests.shape, (0, 1, 1)))
        tests[:, :-1, :-1], tests[:, -1, -1] = self.tests, 1
        return tests

    def keeping(self, kept: Callable[[Transition], bool]) -> "Chain":
        return replace(self, transitions=tuple(filter(kept, self.transitions)))

    @cached_property
    def operating(self) -> "OperatingRates":
        danger = len(self.in_service)
        index = {state: number for number, state in enumerate(self.in_service)}
        index |= dict.fromkeys(self.dangerous, danger)
        # A stop that leads to one state alone is as good as that state, however long it lasts.
        ways = {stop: {t.target for t in self.transitions if t.source == stop} for stop in self.protective}
        passed = {stop: index[min(to)] for stop, to in ways.items() if len(to) == 1 and to <= index.keys()}
        stops = [stop for stop in self.protective if stop not in passed]
        index |= passed | {state: danger + 1 + number for number, state in enumerate(stops)}
        size = danger + 1 + len(stops)
        moves = [
            (index[each.source] * size + index[each.target], each)
            for each in self.transitions
            if index[each.source] not in (danger, index[each.target]) and each.source not in passed
        ]
        drivers = tuple(dict.fromkeys(each.driver for _, each in moves if each.driver))
        rows = {name: number for number, name in enumerate((None, *drivers))}
        cells, columns = np.unique(np.array([cell for cell, _ in moves], np.intp), return_inverse=True)
        weights = np.zeros((len(rows), len(cells)))
        for column, (_, each) in zip(columns, moves, strict=True):
            weights[rows[each.driver], column] += each.rate
        return OperatingRates(drivers, size, danger, cells, weights)


@frozen_unique
class OperatingRates:
    """Rates among the states in service, with one last, absorbing state for all the dangerous ones.

    PFH is per operating hour, so a protective state takes no time: what enters it goes straight on.
    """

    drivers: tuple[str, ...]  # those that they depend on
    size: int  # with the stops that are yet to be skipped, which come after danger
    danger: int
    cells: NDArray[np.intp]  # of the flattened matrix
    weights: Floats  # of each cell: its fixed rate, then its share of each driver

    @property
    def skips(self) -> bool:
        return self.size > self.danger + 1

    @cached_property
    def by_driver(self) -> Floats:
        """The weights, as flattened matrices."""
        matrices = np.zeros((len(self.weights), self.size**2))
        matrices[:, self.cells] = self.weights
        return matrices

    def at(self, drivers: Floats) -> Floats:
        """A matrix for each column of the drivers' rates. Their first row is one, for the fixed rates."""
        flat = np.zeros((drivers.shape[1], self.size**2))
        flat[:, self.cells] = drivers.T @ self.weights
        rates: Floats = flat.reshape(-1, self.size, self.size)
        for skipped in range(self.size - 1, self.danger, -1):
            onward = rates[:, skipped, :skipped]
            shares = onward / onward.sum(axis=-1, keepdims=True)
            rates = rates[:, :skipped, :skipped] + rates[:, :skipped, skipped, None] * shares[:, None, :]
            rates *= 1 - np.eye(skipped)
        return rates

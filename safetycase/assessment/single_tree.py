"""The figures of one Open-PSA fault tree, with no project."""

from pathlib import Path
from typing import TYPE_CHECKING

from safetycase.dependability.trees.diagram import decision_diagram
from safetycase.dependability.trees.importance import Importance, importance
from safetycase.model.frozen import frozen
from safetycase.model.problems import InputError, Location, RefusalError
from safetycase.model.version import RESULTS_FORMAT
from safetycase.reading.files import read_file
from safetycase.reading.open_psa import read_open_psa

if TYPE_CHECKING:
    from safetycase.dependability.trees.cut_sets import CutSets


@frozen
class TreeResults:
    format: int
    top: str
    probability: float
    mission_time: float | None
    basic_events: int
    unused_events: tuple[str, ...]
    coherent: bool
    nodes: int
    cut_sets: "CutSets | None"
    single_events: tuple[str, ...] | None  # the cut sets of order one
    importance: tuple[Importance, ...] | None


def assess_tree(
    path: Path,
    *,
    top: str | None,
    mission_time: float,
    max_nodes: int,
    max_order: int | None,
    with_importance: bool,
) -> TreeResults:
    location = Location(path.name)
    try:
        model = read_open_psa(read_file(path, path.name), top, mission_time)
        location = model.location
        diagram = decision_diagram(model.tree, max_nodes)
        cut_sets = None
        if max_order is not None:
            from safetycase.dependability.trees.cut_sets import minimal_cut_sets  # it loads oxidd

            cut_sets = minimal_cut_sets(diagram, max_order, max_nodes=max_nodes)
        return TreeResults(
            format=RESULTS_FORMAT,
            top=model.tree.top,
            probability=diagram.probability(model.probabilities)[0],
            mission_time=model.mission_time,
            basic_events=len(diagram.events),
            unused_events=tuple(sorted(set(model.probabilities) - set(diagram.events))),
            coherent=diagram.coherent,
            nodes=diagram.nodes,
            cut_sets=cut_sets,
            single_events=cut_sets.single_events if cut_sets else None,
            importance=importance(diagram, model.probabilities) if with_importance else None,
        )
    except RefusalError as refusal:
        raise InputError([refusal.at(location)]) from None

"""The operating limits of all of a project's blocks."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import partial

from safetycase.assessment.background import in_background
from safetycase.assessment.system import System
from safetycase.dependability.limits import Limit, limit_of, parameters_for, with_mttdf
from safetycase.dependability.parameters import Parameter
from safetycase.dependability.together import together
from safetycase.model import progress
from safetycase.model.problems import InputError, Problem, RefusalError

_WORTH_PROCESSES = 200  # limits
_FINDING = "Finding the operating limits"

_Asked = tuple[str, Parameter]  # of a block


@contextmanager
def finding_limits(system: System, workers: int) -> Iterator[Callable[[], dict[str, list[Limit]]]]:
    """Gives a call that returns each block's. In a large project, so many processes search meanwhile."""
    asked = [
        (name, parameter)
        for name, model in system.blocks.items()
        for parameter in parameters_for(name, model, system.demands_on[name])
    ]
    # The searches for one kind of input share most of their solutions, so they stay together.
    # Those of shared inputs take longest, and are dealt out first.
    shared = {parameter.name for _, parameter in asked if parameter.shared_by}
    kinds = sorted({parameter.name for _, parameter in asked}, key=lambda kind: (kind not in shared, kind))
    count = min(workers, len(kinds)) if len(asked) >= _WORTH_PROCESSES else 1
    shares = [
        [n for n, (_, each) in enumerate(asked) if each.name in kinds[first::count]] for first in range(count)
    ]
    works: list[Callable[[], list[Limit | Problem]]] = [
        partial(_limits, system, [asked[n] for n in share]) for share in shares
    ]

    def by_block() -> dict[str, list[Limit]]:
        found: dict[int, Limit | Problem] = {}
        for share, answer in zip(progress.counted(_FINDING, shares), answers, strict=True):
            found.update(zip(share, answer(), strict=True))
        if problems := [each for each in found.values() if isinstance(each, Problem)]:
            raise InputError(problems)
        limits: dict[str, list[Limit]] = {name: [] for name in system.blocks}
        for number, (name, _) in enumerate(asked):
            limits[name] += with_mttdf(limit) if isinstance(limit := found[number], Limit) else ()
        return limits

    with in_background(works) if count > 1 else nullcontext(works) as answers:
        yield by_block


def _limits(system: System, asked: Sequence[_Asked]) -> list[Limit | Problem]:
    async def limit(each: _Asked) -> Limit | Problem:
        name, parameter = each
        try:
            return await limit_of(name, parameter, system.demands_on[name])
        except RefusalError as refusal:
            return refusal.at(system.blocks[name].design.block.location)

    def weight(each: _Asked) -> float:
        """Each try of a chain of the project's own is a new chain, which the search keeps."""
        model = system.blocks[each[0]]
        return len(model.chain.in_service) ** 2 / 2 if model.design.block.markov else 1

    return together(limit, asked, _FINDING, weight)

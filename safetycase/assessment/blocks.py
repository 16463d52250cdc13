"""The results of a project's blocks."""

from safetycase.assessment.system import System
from safetycase.dependability.block import BlockResult, block_result
from safetycase.dependability.measures import Danger, danger_of
from safetycase.dependability.together import solved, together
from safetycase.model.problems import InputError, Problem, collecting


def block_results(system: System) -> tuple[dict[str, BlockResult], dict[str, Danger]]:
    """Without their limits."""
    problems: list[Problem] = []
    blocks, dangers = {}, {}

    async def solve(name: str) -> None:
        model = system.blocks[name]
        with collecting(problems, model.design.block.location):
            dangers[name] = await danger_of(model)
            await solved(model.service_courses())
            blocks[name] = block_result(model, dangers[name], system.project.identity.language)

    together(solve, [*system.blocks], "Finding the availability")
    if problems:
        raise InputError(problems)
    return {name: blocks[name] for name in system.blocks}, dangers

"""The results of a project's blocks, with their operating limits."""

from safetycase.assessment.system import System
from safetycase.dependability.block import BlockResult, block_result
from safetycase.dependability.limits import Limit, limit_of, parameters_for, with_mttdf
from safetycase.dependability.measures import Danger, danger_of
from safetycase.dependability.parameters import Parameter
from safetycase.dependability.together import solved, together
from safetycase.model.problems import InputError, Problem, collecting


def block_results(system: System) -> tuple[dict[str, BlockResult], dict[str, Danger]]:
    problems: list[Problem] = []
    limits, language = _limits(system, problems), system.project.identity.language

    async def figures(name: str) -> tuple[BlockResult, Danger] | None:
        model = system.blocks[name]
        with collecting(problems, model.design.block.location):
            danger = await danger_of(model)
            await solved(model.service_courses())
            return block_result(model, danger, tuple(limits[name]), language), danger
        return None

    found = together(figures, [*system.blocks], "Finding the availability")
    if problems:
        raise InputError(problems)
    named = {name: each for name, each in zip(system.blocks, found, strict=True) if each}
    return {name: each[0] for name, each in named.items()}, {name: each[1] for name, each in named.items()}


def _limits(system: System, problems: list[Problem]) -> dict[str, list[Limit]]:
    async def limit(asked: tuple[str, Parameter]) -> Limit | None:
        name, parameter = asked
        with collecting(problems, system.blocks[name].design.block.location):
            return await limit_of(name, parameter, system.demands_on[name])
        return None

    asked = [
        (name, parameter)
        for name, model in system.blocks.items()
        for parameter in parameters_for(name, model, system.demands_on[name])
    ]
    limits: dict[str, list[Limit]] = {name: [] for name in system.blocks}
    for (name, _), found in zip(asked, together(limit, asked, "Finding the operating limits"), strict=True):
        limits[name] += with_mttdf(found) if found else ()
    return limits

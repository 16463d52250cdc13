"""A project's blocks and functions as models that can be solved, and asked what if."""

from collections.abc import Mapping
from functools import cached_property

from safetycase.compliance.bands import DstuLimit, dstu_limits
from safetycase.compliance.targets import Bound, demand_of
from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.demand import Demand
from safetycase.dependability.design import Design
from safetycase.dependability.function_model import FunctionModel
from safetycase.dependability.own_chain import own_chain
from safetycase.dependability.together import solved, together
from safetycase.dependability.tree_logic import fault_tree
from safetycase.dependability.trees.diagram import decision_diagram
from safetycase.dependability.trees.managers import DEFAULT_MAX_NODES
from safetycase.life.aged_unit import UnitInput
from safetycase.model.blocks import MARKOV, Block
from safetycase.model.case import Hazard
from safetycase.model.frozen import frozen
from safetycase.model.functions import Function
from safetycase.model.problems import InputError, Problem, collecting
from safetycase.model.project import Project


@frozen
class System:
    project: Project
    units: Mapping[str, UnitInput]
    blocks: Mapping[str, BlockModel]
    functions: Mapping[str, FunctionModel]
    dstu_limits: Mapping[int, DstuLimit]

    @cached_property
    def demands(self) -> dict[str, Demand]:
        """Of each function and hazard that has a limit to keep."""
        found = {name: demand_of(model, self.dstu_limits) for name, model in self.functions.items()}
        for name, hazard in self.project.hazards.items():
            if hazard.thr and hazard.functions:
                models = tuple(self.functions[each] for each in dict.fromkeys(hazard.functions))
                found[name] = Demand(models, pfh=Bound(hazard.thr).highest)
        return {name: each for name, each in found.items() if each}

    @cached_property
    def hazards_of(self) -> dict[str, dict[str, Hazard]]:
        """Those that each function guards against."""
        hazards: dict[str, dict[str, Hazard]] = {name: {} for name in self.functions}
        for name, hazard in self.project.hazards.items():
            for function in hazard.functions:
                hazards[function][name] = hazard
        return hazards

    @cached_property
    def demands_on(self) -> dict[str, dict[str, Demand]]:
        """Each block."""
        demands: dict[str, dict[str, Demand]] = {name: {} for name in self.blocks}
        for name, demand in self.demands.items():
            for block in demand.blocks:
                demands[block][name] = demand
        return demands


def system_of(project: Project, units: Mapping[str, UnitInput], problems: list[Problem]) -> System:
    """Of whatever is sound. Each model is solved once here, so that a refusal is found at its line."""

    async def block_model(block: Block) -> BlockModel | None:
        with collecting(problems, block.location):
            if _is_solvable(block, project, units):
                model = BlockModel(Design.of(block, project, units))
                await solved(model.markov.courses())
                model.pfh(MARKOV)
                return model
            if block.markov:
                own_chain(block.markov)
        return None

    models = together(block_model, [*project.blocks.values()], "Solving the blocks")
    blocks, functions = {name: each for name, each in zip(project.blocks, models, strict=True) if each}, {}
    for name, function in project.functions.items():
        with collecting(problems, function.location):
            functions[name] = _function(function, project, blocks, units)
    for name in project.hazards.keys() & project.functions.keys():
        problems.append(
            Problem(project.hazards[name].location, f"'{name}' is both a hazard and a function", "rename one")
        )
    return System(
        project, units, blocks, functions, dstu_limits(project.standards, project.identity.language)
    )


def _is_solvable(block: Block, project: Project, units: Mapping[str, UnitInput]) -> bool:
    return (
        all(name in units for name in block.unit_names)
        and all(name in project.diagnostics for name in block.diagnostics)
        and (not isinstance(block.repair, str) or block.repair in project.repairs)
    )


def _function(
    function: Function, project: Project, blocks: Mapping[str, BlockModel], units: Mapping[str, UnitInput]
) -> FunctionModel:
    tree = function.tree
    diagram = decision_diagram(fault_tree(tree), tree.max_nodes or DEFAULT_MAX_NODES) if tree else None
    if not (blocks.keys() >= function.block_counts.keys() and units.keys() >= set(function.unit_names)):
        raise InputError([])  # what is wrong with them has been said
    model = FunctionModel(
        function,
        {name: blocks[name] for name in function.block_counts},
        {name: units[name] for name in function.unit_names},
        project.conditions.service_life,
        diagram,
    )
    model.pfh()
    return model

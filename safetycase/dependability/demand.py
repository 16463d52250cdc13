"""What the targets of a function or a hazard demand, as a load that is at most 1 while they are met."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.calendar import life_mean, summed
from safetycase.dependability.function_model import NOTHING_INSTEAD, FunctionModel
from safetycase.life.laws import Floats
from safetycase.model.blocks import MARKOV
from safetycase.model.frozen import frozen


@frozen
class Demand:
    models: tuple[FunctionModel, ...]  # their PFH adds
    on_mean: bool = False
    pfh: float = math.inf  # the highest that meets every target
    stop_rate: float = math.inf  # these two hold for each function
    unavailability: float = math.inf

    @cached_property
    def blocks(self) -> dict[str, BlockModel]:
        return {name: block for each in self.models for name, block in each.blocks.items()}

    @cached_property
    def complete(self) -> bool:
        return all(each.complete for each in self.models)

    @cached_property
    def has_closed_form(self) -> bool:
        return any(each.method != MARKOV for each in self.blocks.values())

    @cached_property
    def counts(self) -> Counter[str]:
        """Of the blocks in series."""
        counts = Counter[str]()
        for each in self.models:
            counts.update(each.function.blocks)
        return counts

    def with_blocks(self, changed: Mapping[str, BlockModel]) -> "Demand":
        return replace(self, models=tuple(each.with_blocks(changed) for each in self.models))

    def assessed(self, by_year: Floats) -> float:
        return life_mean(by_year, self.models[0].life) if self.on_mean else float(by_year.max())

    def yearly_load(self, instead: Mapping[str, Floats] = NOTHING_INSTEAD) -> Floats:
        """Of the PFH alone. `instead` stands in for that of some blocks."""
        return summed(each.pfh(instead=instead) for each in self.models) / self.pfh

    def pfh_load(self, instead: Mapping[str, Floats] = NOTHING_INSTEAD) -> float:
        return self.assessed(self.yearly_load(instead))

    @cached_property
    def only_adds(self) -> bool:
        """Whether its load is a sum of its blocks' PFH."""
        return not self.of_service and not any(each.diagram for each in self.models)

    @property
    def of_service(self) -> bool:
        return math.isfinite(min(self.stop_rate, self.unavailability))

    def load(self) -> float:
        loads = [self.pfh_load()]
        for model in self.models if self.of_service else ():
            if service := model.service():  # where the stops are not modelled, the target's own check says so
                loads.append(self.assessed(service.stop_rate) / self.stop_rate)
                loads.append(self.assessed(service.unavailability) / self.unavailability)
        return max(loads)

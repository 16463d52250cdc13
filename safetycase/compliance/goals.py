"""The bounds on a function's PFH, or a hazard's, for the rules that ask whether a doubt could decide them."""

from collections.abc import Callable, Sequence

from safetycase.compliance.targets import Bound
from safetycase.dependability.calendar import life_mean, summed
from safetycase.dependability.function_model import FunctionModel
from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location


@frozen
class Goal:
    name: str
    location: Location
    models: Sequence[FunctionModel]  # their PFH adds
    bounds: Sequence[Bound]
    on_mean: bool = False

    def pfh(self, by_year: Callable[[FunctionModel], Floats] = FunctionModel.pfh) -> float:
        whole = summed(map(by_year, self.models))
        return life_mean(whole, self.models[0].life) if self.on_mean else float(whole.max())

    def lost_at(self, pfh: float) -> list[Bound]:
        """The bounds that are met as calculated, and would be missed at this figure."""
        own = self.pfh()
        return [each for each in self.bounds if each.admits(own) and not each.admits(pfh)]

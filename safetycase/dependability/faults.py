"""Sorts a channel's dangerous rate by the diagnostic that finds each fault first."""

from collections.abc import Mapping

from safetycase.model.blocks import Block, Diagnostic
from safetycase.model.frozen import frozen
from safetycase.prediction.assembly import Finder


@frozen
class FaultClass:
    """The faults that one diagnostic finds first, or, with no diagnostic, those that none finds."""

    diagnostic: str | None
    period: float | None
    prevents_hazard: bool
    common_cause: float
    escapes_proof_test: bool = False

    @property
    def untimed(self) -> "FaultClass":
        return FaultClass(
            self.diagnostic, None, self.prevents_hazard, self.common_cause, self.escapes_proof_test
        )

    @property
    def state(self) -> str:
        if self.diagnostic:
            return f"latent ({self.diagnostic})"
        return "hidden" if self.escapes_proof_test else "undetected"


def longest_credited(block: Block, life: float) -> float:
    """Detection at the rate 1/period is on the safe side of a fixed period only up to this period."""
    return min(block.proof_test or life, life) / 2


class Detection:
    """The diagnostics that a block runs and that earn credit."""

    def __init__(self, block: Block, diagnostics: Mapping[str, Diagnostic], life: float) -> None:
        longest = longest_credited(block, life)
        declared = {name: diagnostics[name] for name in block.diagnostics}
        # Of two equally quick diagnostics, one that prevents the hazard reacts to all that it covers.
        ordered = sorted(declared.items(), key=lambda item: (item[1].period, not item[1].prevents_hazard))
        self._credited = {name: each for name, each in ordered if each.period <= longest}
        self.uncredited = tuple(name for name in declared if name not in self._credited)
        # Losing the credit must be no gain, even where detected faults have more common cause.
        self.beta = max(block.common_cause, block.beta_detected if self.uncredited else 0.0)
        self._uncovered = {
            FaultClass(None, None, False, self.beta): block.proof_test_coverage,
            FaultClass(None, None, False, self.beta, True): 1 - block.proof_test_coverage,
        }
        self._classes = {
            name: FaultClass(name, each.period, each.prevents_hazard, block.beta_detected)
            for name, each in self._credited.items()
        }

    @property
    def coverage(self) -> float:
        return max((each.coverage for each in self._credited.values()), default=0.0)

    @property
    def classes(self) -> tuple[FaultClass, ...]:
        return (*self._classes.values(), *self._uncovered)

    def shares(self, finder: Finder) -> dict[FaultClass, float]:
        if finder is None:
            return self._by_coverage()
        if not finder or any(name not in self._classes for name in finder):
            return self._uncovered
        slowest = max(
            (self._classes[name] for name in finder), key=lambda each: (each.period, not each.prevents_hazard)
        )
        overrated = slowest.prevents_hazard and not all(
            self._classes[name].prevents_hazard for name in finder
        )
        return self._uncovered if overrated else {slowest: 1.0}

    def _by_coverage(self) -> dict[FaultClass, float]:
        """Diagnostics overlap: a slower one adds only what it covers beyond the quicker ones."""
        shares, covered = {}, 0.0
        for name, each in self._credited.items():
            if each.coverage > covered:
                shares[self._classes[name]] = each.coverage - covered
                covered = each.coverage
        return shares | {fault: share * (1 - covered) for fault, share in self._uncovered.items()}

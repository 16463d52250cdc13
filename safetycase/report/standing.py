"""How the functions and the checks stand, in the words that the terminal and the dossier share."""

import math
from collections import Counter
from collections.abc import Sequence

from safetycase.assessment.results import FunctionResult, Results
from safetycase.compliance.bands import band_name, dstu_level, sil_band
from safetycase.compliance.checks import WORST_FIRST, Check, Status
from safetycase.model.frozen import frozen
from safetycase.model.functions import DSTU_NUMERALS
from safetycase.model.language import mark, tr

# Shown through tr(), since a failure mode is also called open.
STATUS_WORDS = (mark("fail"), mark("open"), mark("warn"), mark("waived"), mark("pass"), mark("incomplete"))


@frozen
class Standing:
    name: str
    function: FunctionResult
    targets: tuple[Check, ...]  # on its PFH
    others: tuple[Check, ...]  # that also decide whether it meets its target
    markov_level: int | None  # the DSTU 4178 level, were every block solved by its chain

    @property
    def status(self) -> Status:
        return min((check.status for check in (*self.targets, *self.others)), key=WORST_FIRST.index)

    @property
    def limit(self) -> float | None:
        """The tightest."""
        return min((check.limit for check in self.targets if check.limit), default=None)

    @property
    def discredited(self) -> bool:
        """Its figure rests on a closed form that cannot be relied on."""
        return any(check.id == "method.decisive" and check.status == "fail" for check in self.others)

    def margin(self, limit: float | None) -> float | None:
        pfh = self.function.pfh_assessed
        return limit / pfh if limit and pfh and self.function.complete and not self.discredited else None

    @property
    def band(self) -> str:
        sil = self.function.sil
        if sil is None or self.discredited:
            return tr("none")
        band = band_name(sil)
        return _by_form(band) if sil_band(self.function.pfh_markov) < sil else band

    @property
    def level(self) -> str:
        level = self.function.dstu_level
        if level is None or self.discredited:
            return tr("none")
        numeral = DSTU_NUMERALS[level]
        shown = numeral if self.function.dstu_confirmed else tr("{level} (unconfirmed)", level=numeral)
        return _by_form(shown) if (self.markov_level or 0) < level else shown


def _by_form(grade: str) -> str:
    return tr("{grade}, by a closed form only", grade=grade)


def most_pressing(functions: Sequence[Standing]) -> list[Standing]:
    """The worst status first, and then the least margin."""
    return sorted(
        functions, key=lambda each: (WORST_FIRST.index(each.status), each.margin(each.limit) or math.inf)
    )


def standings(results: Results) -> list[Standing]:
    targets: dict[str, list[Check]] = {}
    others: dict[str, list[Check]] = {}
    for check in results.checks:
        # The THR of a hazard that one function guards is a target of that function.
        guards = results.hazards[check.subject].functions if check.subject in results.hazards else ()
        name = guards[0] if len(guards) == 1 else check.subject
        if check.id.startswith("target.") or (check.id == "hazard.thr" and check.limit):
            targets.setdefault(name, []).append(check)
        elif check.id.startswith(("service.", "method.decisive")):
            others.setdefault(name, []).append(check)
    return [
        Standing(
            name,
            function,
            tuple(targets[name]),
            tuple(others.get(name, ())),
            dstu_level(function.pfh_markov, results.dstu_limits),
        )
        for name, function in results.functions.items()
    ]


def findings(results: Results) -> list[Check]:
    """The checks that did not pass, the worst first."""
    return sorted(
        (check for check in results.checks if check.status != "pass"),
        key=lambda check: WORST_FIRST.index(check.status),
    )


def tally(results: Results) -> dict[Status, int]:
    counts = Counter(check.status for check in results.checks)
    return {status: counts[status] for status in WORST_FIRST if counts[status]}

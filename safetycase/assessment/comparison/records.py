"""What a comparison finds. Rates are per hour; `text` is the finding as a sentence."""

from typing import Literal

from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location

TOLERANCE = 0.01

Kind = Literal["added", "removed", "changed", "reordered"]


@frozen
class Regression:
    kind: Literal["pfh", "band", "incomplete", "loosened", "disappeared", "check", "waived"]
    subject: str
    text: str
    location: Location | None = None  # in the newer inputs
    check: str | None = None  # its id
    from_version: bool = False  # another version of the tool brought it


@frozen
class Move:
    """A function's assessed PFH and band. The PFH is None on a side that lacks the function."""

    function: str
    old: float | None
    new: float | None
    old_sil: int | None  # None while a part has no rate
    new_sil: int | None
    alone: bool = True  # or else other causes have a part in it

    @property
    def size(self) -> float:
        """Relative to the older figure."""
        return abs(relative(self.old or 0.0, self.new or 0.0))


@frozen
class UnitMove:
    """A unit's dangerous rate."""

    unit: str
    old: float
    new: float


@frozen
class Difference:
    key: str
    old: str | None  # None where it is not stated
    new: str | None
    location: Location


@frozen
class Change:
    section: str
    name: str
    unit: str | None
    refs: tuple[str, ...]
    kind: Kind
    location: Location  # in the older inputs, for what was removed
    differences: tuple[Difference, ...]
    units: tuple[UnitMove, ...]
    functions: tuple[Move, ...]  # the largest first
    recomputed: bool  # the figures are those of the older inputs with this change alone
    what: str
    effect: str
    text: str


@frozen
class ToolChange:
    """What another version of the tool makes of the same inputs."""

    old_version: str
    new_version: str
    functions: tuple[Move, ...]
    regressions: tuple[Regression, ...]
    text: str


@frozen
class Origin:
    title: str
    id: str | None
    version: str | None
    tool_version: str
    data_version: int | None
    verdict: str


@frozen
class Comparison(Exportable):
    old: Origin
    new: Origin
    changes: tuple[Change, ...]  # the largest effect first
    functions: tuple[Move, ...]  # those that moved, from all causes together
    tool: tuple[ToolChange, ...]
    regressions: tuple[Regression, ...]
    mended: tuple[str, ...]  # findings that are gone, or milder
    notes: tuple[str, ...]  # what cannot be told

    @property
    def unchanged(self) -> bool:
        return not (self.changes or self.functions or self.tool or self.regressions or self.mended)


def relative(old: float, new: float) -> float:
    """A rise from zero counts as far above any other."""
    return (new - old) / (old or 1e-100)


def moved(old: float | None, new: float | None) -> bool:
    """By more than the last digits of a float, which differ between machines."""
    return old != new if old is None or new is None else abs(relative(old, new)) > 1e-9

"""What the verification of a dossier found."""

from collections.abc import Iterable
from typing import Literal, Self

from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen


@frozen
class Verification(Exportable):
    outcome: Literal["agrees", "differs", "unknown"]
    differences: tuple[str, ...]
    doubts: tuple[str, ...]  # why it cannot be told
    notes: tuple[str, ...] = ()
    templates: tuple[str, ...] = ()  # that came with the dossier
    verdict: str | None = None  # as recomputed
    inputs_digest: str | None = None

    @classmethod
    def of(cls, differences: Iterable[str] = (), doubts: Iterable[str] = ()) -> Self:
        differences, doubts = tuple(differences), tuple(doubts)
        return cls("differs" if differences else "unknown" if doubts else "agrees", differences, doubts)

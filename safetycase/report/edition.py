"""Which dossier is made of a project's results."""

from safetycase.model.frozen import frozen


@frozen
class Edition:
    calculation_only: bool = False
    attach: bool = True
    baseline: bytes | None = None  # the results.json that the annex on changes compares with

"""The results of a project, as the API returns them and results.json stores them."""

from collections.abc import Mapping

from safetycase.assessment.statements import Statement
from safetycase.compliance.bands import DstuLimit
from safetycase.compliance.checks import Check, Verdict
from safetycase.compliance.conditions import ApplicationCondition
from safetycase.compliance.evidence import EvidenceResult
from safetycase.compliance.hazards import HazardResult
from safetycase.compliance.waivers import WaiverResult
from safetycase.dependability.block import BlockResult
from safetycase.dependability.measures import Measures
from safetycase.dependability.pfh import Pfh
from safetycase.dependability.replacement import Replacement
from safetycase.dependability.tree_result import TreeResult
from safetycase.life.axle_trial import TrialResult
from safetycase.life.entries import EntryResult
from safetycase.life.field import FieldResult
from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location
from safetycase.prediction.unit_rate import UnitRate


@frozen
class ProjectSummary:
    title: str
    id: str | None
    version: str | None
    date: str | None
    language: str
    service_life: float


@frozen
class FunctionResult(Measures, Pfh):
    title: str | None
    location: Location
    blocks: Mapping[str, int]  # in series, or in its tree
    basis: str
    sil: int | None  # the band of pfh_assessed; 0 is Basic Integrity
    dstu_level: int | None
    dstu_confirmed: bool  # whether the project states the limit of that level
    pfh_markov: float  # pfh_assessed, were every block solved by its chain
    pfd_avg: float | None  # by IEC 61508, for voting structures in series
    tree: TreeResult | None
    years_in_band: Mapping[int, float]  # by SIL; empty while a part has no rate
    first_year_over_limit: int | None
    replacement: Replacement | None  # None where nothing of it wears, or it has no limit
    hazards: tuple[str, ...]
    required_sil: int  # whose rules it must follow


@frozen
class Results(Exportable):
    format: int
    tool_version: str
    verdict: Verdict
    project: ProjectSummary
    hazards: Mapping[str, HazardResult]
    functions: Mapping[str, FunctionResult]
    blocks: Mapping[str, BlockResult]
    units: Mapping[str, UnitRate]
    aging: tuple[EntryResult, ...]
    field_data: Mapping[str, FieldResult]  # by unit
    axle_trials: Mapping[str, TrialResult]
    dstu_limits: Mapping[int, DstuLimit]
    application_conditions: tuple[ApplicationCondition, ...]
    evidence: Mapping[str, EvidenceResult]
    waivers: tuple[WaiverResult, ...]
    checks: tuple[Check, ...]
    data_version: int
    inputs: Mapping[str, str]  # the SHA-256 of each file that was read, by its path from the folder
    inputs_digest: str
    statements: tuple[Statement, ...] = ()  # the inputs, as a comparison reads them

"""Every method that applies to a block, side by side."""

from weakref import WeakKeyDictionary

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.calendar import life_mean
from safetycase.dependability.closed_forms import MOST_EXPOSURE, PUBLISHED
from safetycase.dependability.formula import Step, steps
from safetycase.model.blocks import IEC61508, MARKOV, METHODS
from safetycase.model.frozen import frozen

_EQUAL = 1e-4  # closer than this, two methods differ only by the solver's step
_SOUND = WeakKeyDictionary[BlockModel, bool]()  # each limit asks it of every block beside its own


@frozen
class MethodResult:
    pfh: float
    pfh_aged: float
    pfh_worst_year: float
    to_markov: float | None = 1.0  # the lower ratio, of the life means and of the worst years
    below_markov: bool = False
    valid: bool = True
    exposure: float | None = None  # a channel's rate times its down time, at its highest
    exposure_limit: float | None = None
    extended: bool = False  # its source does not give it for this structure
    pfd_avg: float | None = None  # at constant rates
    pfd_valid: bool | None = None
    steps: tuple[Step, ...] = ()  # at constant rates


def _figures(model: BlockModel, method: str) -> tuple[float, float, float]:
    life, aged = model.design.life, model.pfh(method)
    return life_mean(model.pfh(method, aged=False), life), life_mean(aged, life), float(aged.max())


def _to_markov(model: BlockModel, method: str) -> float | None:
    pairs = zip(_figures(model, method)[1:], _figures(model, MARKOV)[1:], strict=True)
    return min((own / markov for own, markov in pairs if markov), default=None)


def is_sound(model: BlockModel) -> bool:
    """Whether its method may decide a verdict: it is valid, and not under half the Markov result."""
    if model.method == MARKOV:
        return True
    if model not in _SOUND:
        _SOUND[model] = _is_sound_form(model)
    return _SOUND[model]


def _is_sound_form(model: BlockModel) -> bool:
    if not model.is_valid(model.method):
        return False
    ratio = _to_markov(model, model.method)
    # EN 50129's half period gives just half, and rounding must not decide that.
    return ratio is None or ratio >= 0.5 * (1 - 10 * _EQUAL)


def method_results(model: BlockModel) -> dict[str, MethodResult]:
    structure = model.design.block.structure
    results = {MARKOV: MethodResult(*_figures(model, MARKOV))}
    for method in METHODS[1:] if structure else ():
        own, form, ratio = _figures(model, method), model.form(method), _to_markov(model, method)
        pfd = float(form.pfd.value) if form.pfd else None
        results[method] = MethodResult(
            *own,
            to_markov=ratio,
            below_markov=ratio is not None and ratio < 1 - _EQUAL,
            valid=model.is_valid(method),
            exposure=model.exposure(method),
            exposure_limit=MOST_EXPOSURE[method],
            extended=str(structure) not in PUBLISHED[method],
            pfd_avg=pfd,
            pfd_valid=None if pfd is None else max(pfd, form.exposure) < MOST_EXPOSURE[IEC61508],
            steps=steps(form.pfh, form.pfd) if form.pfd else steps(form.pfh),
        )
    return results

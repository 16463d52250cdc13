"""A function against its targets of reliability and availability."""

from collections.abc import Iterator

from safetycase.compliance.bands import rounded
from safetycase.compliance.checks import OWN_RULE, Check, Status
from safetycase.dependability.function_model import FunctionModel
from safetycase.model.functions import Target
from safetycase.model.language import mark, tr

Figure = tuple[float | None, str, bool]  # its value, the message, and whether it meets the target

_MTBF = {
    True: mark("the MTBF {when}, {hours:.6g} h, meets the target, {least:.6g} h"),
    False: mark("the MTBF {when}, {hours:.6g} h, is below the target, {least:.6g} h"),
}
_AVAILABILITY = {
    True: mark("the availability {when}, {percent:.9g} %, meets the target, {least:.9g} %"),
    False: mark("the availability {when}, {percent:.9g} %, is below the target, {least:.9g} %"),
}
_INCOMPLETE = {
    "mtbf": mark("its mtbf leaves out parts that have no rate"),
    "availability": mark("its availability leaves out parts that have no rate"),
}


def service_checks(name: str, model: FunctionModel) -> Iterator[Check]:
    target = model.function.target or Target()
    if not (target.mtbf or target.availability):
        return
    service = model.service()
    when = tr("over the life") if model.on_mean else tr("in the worst year")
    chains = {key: each.design.block.markov for key, each in model.blocks.items()}
    never_stop = ", ".join(key for key, each in chains.items() if each and not each.protective)

    def check(rule: str, limit: float, figure: Figure | None) -> Check:
        key = rule.removeprefix("service.")
        status: Status = "fail"
        value, remedy = None, None
        if figure is None:
            status, message = "open", tr("a block or unit of the function has no model of its stops")
            remedy = tr("put each unit with protective failures in a voting block")
        elif not model.complete:
            message, remedy = tr(_INCOMPLETE[key]), tr("rate them")
        else:
            value, message, met = figure
            if not met:
                remedy = tr("lower the protective failures, repair sooner, or add a spare")
            elif never_stop:
                status, remedy = "open", tr("add its stops, and list them under 'protective'")
                message = tr(
                    "the chain of {blocks} has no protective state, so its stops are not known",
                    blocks=never_stop,
                )
            else:
                status = "pass"
        return Check(rule, name, status, OWN_RULE, message, remedy, target.location_of(key), value, limit)

    if least := target.mtbf:
        yield check(
            "service.mtbf", least, _mtbf(model.assessed(service.stop_rate), least, when) if service else None
        )
    if least := target.availability:
        figure = _availability(model.assessed(service.unavailability), least, when) if service else None
        yield check("service.availability", least, figure)


def _mtbf(stop_rate: float, least: float, when: str) -> Figure:
    if stop_rate < 1e-300:
        return None, tr("no failure stops the function"), True
    met = rounded(1 / stop_rate) >= rounded(least)
    return 1 / stop_rate, tr(_MTBF[met], when=when, hours=1 / stop_rate, least=least), met


def _availability(down: float, least: float, when: str) -> Figure:
    """The shares out of service are compared, since nine digits of 0.999999 tell little."""
    met = rounded(down) <= rounded(1 - least)
    return 1 - down, tr(_AVAILABILITY[met], when=when, percent=(1 - down) * 100, least=least * 100), met

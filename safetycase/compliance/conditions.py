"""A project's application conditions: those that it declares, and those that its figures rest on."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from safetycase.compliance.checks import Check
from safetycase.dependability import parameters
from safetycase.dependability.block import BlockResult
from safetycase.dependability.limits import Limit
from safetycase.dependability.replacement import Replacement
from safetycase.life.entries import EntryResult
from safetycase.model.fields import Text
from safetycase.model.frozen import frozen
from safetycase.model.functions import Function
from safetycase.model.language import mark, tr
from safetycase.model.problems import Location
from safetycase.model.project import Project
from safetycase.model.wording import at_most, rate_at_most, time_text

_MAINTAINER, _INTEGRATOR, _MANUFACTURER = mark("maintainer"), mark("integrator"), mark("manufacturer")

_DUTIES = {
    parameters.PERIOD: (_INTEGRATOR, mark("The period of {of} in {block}")),
    parameters.NEGATION: (_INTEGRATOR, mark("The negation time of {block}")),
    parameters.REPAIR: (_MAINTAINER, mark("The time to remove a fault of {block}")),
    parameters.MEAN_TIME: (_MAINTAINER, mark("The mean time of {of} in {block}")),
    parameters.PROOF_TEST: (_MAINTAINER, mark("The proof-test interval of {block}")),
    parameters.OVERHAUL: (_MAINTAINER, mark("The overhaul interval of {block}")),
    parameters.CHANNEL_RATE: (_MANUFACTURER, mark("The dangerous rate of {of} in {block}")),
}


@frozen
class ApplicationCondition:
    id: str
    receiver: str | None
    text: str
    functions: tuple[str, ...]
    location: Location
    current: float | None = None
    limit: float | None = None
    hazards: tuple[str, ...] = ()
    title: str | None = None
    verification: str | None = None
    inherited_from: str | None = None
    exported: bool = True  # false for an inherited one that is not passed on


def declared_conditions(project: Project, checks: Iterable[Check]) -> Iterator[ApplicationCondition]:
    def words(text: Text | None) -> str | None:
        return text.into(project.identity.language) if text else None

    closed = {check.subject for check in checks if check.id == "condition.inherited" and check.evidence}
    for name, each in project.application_conditions.items():
        functions = dict.fromkeys(key for hazard in each.hazards for key in project.hazards[hazard].functions)
        yield ApplicationCondition(
            name,
            words(each.receiver),
            words(each.text) or "",
            tuple(functions),
            each.location,
            hazards=each.hazards,
            title=words(each.title),
            verification=words(each.verification),
            inherited_from=words(each.inherited_from),
            exported=each.passed_on or name not in closed,
        )


def with_hazards(
    conditions: Iterable[ApplicationCondition], hazards: Iterable[str], guarded: Mapping[str, Iterable[str]]
) -> Iterator[ApplicationCondition]:
    """`guarded` are the hazards of each function. They are listed in the order of `hazards`."""
    order = {name: number for number, name in enumerate(hazards)}
    for each in conditions:
        found = {name for function in each.functions for name in guarded[function]}
        yield replace(each, hazards=tuple(sorted(found, key=order.__getitem__))) if found else each


def limit_conditions(
    blocks: Mapping[str, BlockResult], functions: Mapping[str, Function]
) -> Iterator[ApplicationCondition]:
    users: dict[str, list[str]] = {name: [] for name in blocks}
    for name, function in functions.items():
        for block in function.block_counts:
            users[block].append(name)
    for name, result in blocks.items():
        for limit in result.limits if users[name] else ():
            # The figures rest on each declared time, whether or not it has a limit.
            declared = limit.current and limit.parameter != parameters.CHANNEL_RATE
            if (limit.limit or declared) and limit.parameter in _DUTIES:
                key = f"{name}.{limit.parameter}"
                if limit.of and limit.parameter != parameters.REPAIR:
                    key += f".{limit.of}"
                receiver, text = tr(_DUTIES[limit.parameter][0]), _limit_text(name, result, limit)
                yield ApplicationCondition(
                    key, receiver, text, tuple(users[name]), result.location, limit.current, limit.limit
                )
    for name, function in functions.items():
        for key, event in function.tree.events.items() if function.tree else ():
            if time := event.safe_down_time:
                text = tr(
                    "A fault of {event} must be found and negated within {time} on average.",
                    event=key,
                    time=time_text(time),
                )
                yield ApplicationCondition(
                    f"{name}.safe_down_time.{key}", tr(_MAINTAINER), text, (name,), event.location, time, time
                )


def replacement_conditions(
    aging: Sequence[EntryResult], replacements: Iterable[Replacement], users: Mapping[int, tuple[str, ...]]
) -> Iterator[ApplicationCondition]:
    """The shortest interval that any target needs; or else the declared one, on which the figures rest."""
    needed: dict[int, float] = {}
    for number, hours in (pair for each in replacements for pair in (each.intervals or {}).items()):
        needed[number] = min(hours, needed.get(number, hours))
    taken = Counter[str]()
    for number, entry in enumerate(aging):
        if not (most := needed.get(number, entry.replace_every)):
            continue
        words = {"parts": entry.subject, "time": at_most(most)}
        if entry.replace_every and most > entry.replace_every:
            duty = tr(
                "Replace {parts} at least every {time}.",
                parts=entry.subject,
                time=time_text(entry.replace_every),
            )
            text = f"{duty} {_headroom(at_most(most))}"
        elif number in needed:
            now = time_text(entry.replace_every) if entry.replace_every else tr("never")
            text = tr(
                "Replace {parts} at least every {time}, with all else as declared (now: {now}).",
                **words,
                now=now,
            )
        else:
            text = tr("Replace {parts} at least every {time}.", **words)
        key = f"{entry.unit}.replacement"
        taken[key] += 1
        key += f".{taken[key]}" * (taken[key] > 1)
        yield ApplicationCondition(
            key, tr(_MAINTAINER), text, users[number], entry.location, entry.replace_every, most
        )


def _headroom(bound: str) -> str:
    return tr(
        "If this alone is relaxed, it must not exceed {bound}: two limits cannot be used up together.",
        bound=bound,
    )


def _limit_text(block: str, result: BlockResult, limit: Limit) -> str:
    """The duty is the declared value, unless a target needs a better one."""
    subject = tr(_DUTIES[limit.parameter][1], of=limit.of or tr("a channel"), block=block)
    most, current = limit.limit, limit.current
    if limit.parameter == parameters.CHANNEL_RATE:
        bound, now = rate_at_most(most or 0.0), tr("{rate:.2e} /h", rate=current)
    else:
        bound, now = at_most(most or 0.0), time_text(current) if current else tr("none")
    needs_better = most is not None and (current is None or most < current)
    if needs_better:
        duty = tr(
            "{subject} must not exceed {bound}, with all else as declared (now: {now}).",
            subject=subject,
            bound=bound,
            now=now,
        )
    else:
        duty = tr("{subject} must be kept within {now}, on which the figures rest.", subject=subject, now=now)
    sentences = [duty]
    if limit.parameter == parameters.REPAIR:
        sentences.append(
            tr("If a fault cannot be removed within this time, take the equipment out of service.")
        )
    if most is None:
        return " ".join(sentences)
    if not needs_better:
        sentences.append(_headroom(bound))
    if limit.parameter == parameters.CHANNEL_RATE and len({each.name for each in result.channels}) > 1:
        sentences.append(
            tr("That is for the worst channel: the others may grow only in the same proportion.")
        )
    if not limit.valid:
        sentences.append(
            tr("The formula cannot be relied on at this limit, which needs a Markov calculation.")
        )
    return " ".join(sentences)

"""Runs the life stage: a project's ageing entries, its field evidence, and what they make of each unit."""

import math
from collections.abc import Iterable, Iterator, Mapping

from safetycase.compliance.aging import entry_checks, useful_life_checks, wear_checks
from safetycase.compliance.checks import Check
from safetycase.compliance.field import field_checks, late_life_check, trial_check
from safetycase.life.axle_trial import TrialResult, evaluate_trial
from safetycase.life.entries import Entry, entry_of
from safetycase.life.field import FieldResult, field_result, fitted_entry, unexplained_wear
from safetycase.model.blocks import Block
from safetycase.model.frozen import frozen
from safetycase.model.functions import Function
from safetycase.model.problems import Problem, collecting
from safetycase.model.project import Project
from safetycase.prediction.assembly import Assembler, Assembly
from safetycase.prediction.setting import Setting


@frozen
class Life:
    entries: list[Entry]  # the declared ones, then those fitted to service records
    field_data: Mapping[str, FieldResult]
    trials: Mapping[str, TrialResult]


def life_of(
    project: Project, assembler: Assembler, units: Mapping[str, Assembly], problems: list[Problem]
) -> Life:
    life, language = project.conditions.service_life, project.identity.language
    entries, field_data, trials = [], {}, {}
    hosts: dict[str, list[str]] = {}
    for host, unit in units.items():
        for name in unit.names:
            hosts.setdefault(name, []).append(host)
    for number, declared in enumerate(project.aging):
        if declared.unit in units:
            with collecting(problems, declared.location):
                ambient = _hottest_ambient(project, declared.unit, hosts[declared.unit])
                entries.append(entry_of(number, declared, assembler.copies(declared.unit), life, ambient))
    for name, unit in units.items():
        data, records = project.units[name].field_data, project.service_records.get(name)
        if data and (records or data.hours):
            margin = math.prod(
                each.declared.margin for each in entries if each.declared.unit == name and each.on_whole_unit
            )
            with collecting(problems, data.location):
                field_data[name] = field_result(data, records, unit.result.rate * margin, life, language)
                entries += filter(None, [fitted_entry(len(entries), name, data, field_data[name])])
    for name, (log, consists) in project.trial_records.items():
        trial = project.axle_trials[name]
        with collecting(problems, trial.location):
            trials[name] = evaluate_trial(log, consists, trial.sensor_distance, trial.confidence)
    return Life(entries, field_data, trials)


def _hottest_ambient(project: Project, name: str, hosts: Iterable[str]) -> float:
    """Of the unit alone, and inside each unit that holds it."""
    base, own = Setting().under(project.conditions), project.units[name].conditions
    return max(
        service.ambient
        for host in hosts
        for service in base.under(project.units[host].conditions).under(own).services()
    )


def _late_life_checks(name: str, unit: Assembly, life: Life, project: Project) -> Iterator[Check]:
    entries = [each for each in life.entries if each.declared.unit == name and each.on_whole_unit]
    if not (fitted := next((each.declared for each in entries if each.fitted), None)):
        return
    excess = unexplained_wear(project.service_records[name], unit.result.rate, entries)
    hours = project.conditions.service_life
    if excess and excess.age < min(fitted.replace_every or hours, hours):
        on_parts = any(each.declared.unit in unit.names and each not in entries for each in life.entries)
        yield late_life_check(name, excess, fitted.location, on_parts=on_parts)


def life_checks(life: Life, project: Project, units: Mapping[str, Assembly]) -> Iterator[Check]:
    hours = project.conditions.service_life
    for entry in life.entries:
        name = entry.declared.unit
        yield from entry_checks(entry, units[name], life.field_data.get(name))
    users: list[Block | Function] = [*project.blocks.values(), *project.functions.values()]
    used = list(dict.fromkeys(name for each in users for name in each.unit_names))
    yield from wear_checks(used, units, life.entries, hours)
    yield from useful_life_checks(project, used, units, life.entries)
    for name, unit in project.units.items():
        if unit.field_data:
            yield from field_checks(name, unit.field_data, life.field_data[name], hours)
            yield from _late_life_checks(name, units[name], life, project)
    for name, trial in project.axle_trials.items():
        yield trial_check(name, trial, life.trials[name])

"""The conditions under which a unit's parts are rated."""

from dataclasses import replace
from functools import cached_property

from safetycase.model.conditions import Phase, Surroundings
from safetycase.model.frozen import frozen
from safetycase.model.problems import InputError, Problem
from safetycase.prediction.mil217f.temperatures import DEFAULT_AMBIENT
from safetycase.prediction.worksheet import Service

DEFAULT_ENVIRONMENT = "GF"


@frozen
class Setting:
    unit: str | None = None
    environment: str | None = None
    ambient: float | None = None
    profile: tuple[Phase, ...] = ()
    life: float | None = None
    language: str = "en"
    within: tuple[str, ...] = ()  # the units around it that have rules for their parts

    def under(self, surroundings: Surroundings | None) -> "Setting":
        """With what the surroundings state put in place. Their environment holds in every inherited phase."""
        if surroundings is None:
            return self
        setting = self
        if surroundings.environment:
            profile = tuple(phase.changed(environment=None) for phase in self.profile)
            setting = replace(self, environment=surroundings.environment, profile=profile)
        if surroundings.ambient is not None and setting.profile:
            # The phases stay, since their environments may differ.
            profile = tuple(phase.changed(ambient=surroundings.ambient) for phase in setting.profile)
            return replace(setting, profile=profile)
        own_phases = surroundings.mission_profile
        if any(each.environment for each in setting.profile) and not all(
            each.environment for each in own_phases
        ):
            what = "this profile replaces one whose phases have environments"
            raise InputError([Problem(surroundings.location, what, "state the environment here too")])
        if surroundings.ambient is not None or own_phases:
            return replace(setting, ambient=surroundings.ambient, profile=surroundings.mission_profile)
        return setting

    @cached_property
    def usual_services(self) -> tuple[Service, ...]:
        return tuple(self.services())

    def services(self, environment: str | None = None) -> list[Service]:
        """One for each phase of the mission. A part's own environment outweighs all others."""
        usual = self.environment or DEFAULT_ENVIRONMENT
        if not self.profile:
            ambient = DEFAULT_AMBIENT[environment or usual] if self.ambient is None else self.ambient
            return [Service(1.0, environment or usual, ambient, self.life)]
        whole = sum(phase.share for phase in self.profile)
        return [
            Service(phase.share / whole, environment or phase.environment or usual, phase.ambient, self.life)
            for phase in self.profile
        ]

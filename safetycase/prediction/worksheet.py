"""The sheet on which one part's rate is worked out. Every input and every assumption is written down."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from operator import is_
from typing import NamedTuple, TypeVar

from safetycase.model.frozen import frozen
from safetycase.model.language import current_language, mark, term, tr
from safetycase.model.letters import normalised
from safetycase.model.parts import Attribute, Basis
from safetycase.model.problems import InputError, Location, Problem, suggest
from safetycase.prediction.figures import Figures, for_each
from safetycase.prediction.names import input_name, keys

T = TypeVar("T")

PARTS_COUNT = mark("the handbook's parts-count default")
WORST = mark("the worst case")
MARKING = "value"  # the attribute

_UNITS = {"temperature": "°C", "power": mark("W"), "voltage": mark("V"), "current": mark("A")}
_UNITS |= {"thermal_resistance": mark("°C/W"), "cycling_rate": mark("/h"), "ambient": "°C", "rise": "°C"}
_UNITS |= {"frequency": mark("Hz"), "weight": mark("kg"), "lambda0": mark("/h")}
_OF_USE = (
    "case_temperature", "temperature_rise", "operating_frequency", "output_power", "duty_cycle",
    "cycling_rate", "write_cycles", "circuit_planes", "coefficients",
)  # fmt: skip
_NUMBERS = (float, int, Figures)
_LOADS = {load: (f"operating_{load}", f"rated_{load}") for load in ("power", "voltage", "current")}


class UnratableError(Exception):
    """No rate can be given to the part. `wants` is the part of a rule that would mend that."""

    def __init__(self, reason: str, wants: str = "") -> None:
        super().__init__(reason)
        self.wants = wants


class Service(NamedTuple):
    """Where and how long a part serves, in one phase of its mission."""

    share: float
    environment: str
    ambient: float
    life: float | None


@frozen
class Input:
    value: float | str
    location: Location | None  # None where the value was assumed or derived


def unit_of(name: str) -> str:
    """With the space that parts it from the figure."""
    unit = _UNITS.get(name) or _UNITS.get(name.rpartition("_")[2])
    return f" {tr(unit)}" if unit else ""


# Most parts share their assumptions. The language is an argument so that each has entries of its own.
@lru_cache(maxsize=1024, typed=True)
def _assumption(language: str, name: str, value: float, reason: str) -> str:
    return tr(
        "{name} {value:g}{unit}: {reason}",
        name=input_name(name),
        value=value,
        unit=unit_of(name),
        reason=tr(reason),
    )


@lru_cache(maxsize=1024)
def _default_word(language: str, name: str, word: str, reason: str) -> tuple[str, Input]:
    return tr("{name} {word}: {reason}", name=input_name(name), word=term(word), reason=tr(reason)), Input(
        word, None
    )


def _names_of(load: str) -> dict[str, str]:
    return {kind: input_name(f"{kind}_{load}") for kind in ("operating", "rated")}


def is_foreign(attribute: Attribute, words: Iterable[str]) -> bool:
    """Whether it is a supplier's word in a column that only shares an attribute's name."""
    return attribute.tentative and normalised(str(attribute.value)) not in map(normalised, words)


def look_up(name: str, attribute: Attribute, table: Mapping[str, T], family: str) -> tuple[str, T]:
    """The table's key for the attribute's word, and its entry."""
    word = normalised(str(attribute.value))
    for key, entry in table.items():
        if normalised(key) == word:
            return key, entry
    what = f"{name} '{attribute.value}' is not known for the family {family}"
    raise InputError([Problem(attribute.location, what, suggest(word, table))])


class Worksheet:
    """For a batch of parts, any number on it may be `Figures`."""

    def __init__(self, family: str, attributes: Mapping[str, Attribute], service: Service) -> None:
        self.family = family
        self.service = service
        self.attributes = attributes
        self._supplied: dict[str, float] = {}
        self.inputs: dict[str, Input] = {}
        self.assumed: list[str] = []
        self.defaults: list[str] = []  # the inputs that took a typical value, which is no bound
        self.doubts: list[str] = []  # the rate may be too low: these warn
        self.overstress: list[str] = []  # these fail
        self.highest_load: float | None = None  # of the ratios that rest on no default, once checked
        self._too_hot = False

    def _stated(self, name: str) -> Attribute | None:
        attribute = self.attributes.get(name)
        if attribute and name not in self.inputs and isinstance(attribute.value, (*_NUMBERS, str)):
            self.inputs[name] = Input(attribute.value, attribute.location)
            if attribute.basis is Basis.INFERRED:
                self.assumed.append(tr("{name} is inferred from the BOM's text", name=input_name(name)))
        return attribute

    def is_stated(self, name: str) -> bool:
        return name in self.attributes or name in self._supplied

    def outranks(self, name: str, other: str) -> bool:
        return name in self.attributes and self.attributes[name].basis > self.attributes[other].basis

    def number(self, name: str) -> float | None:
        if name in self._supplied:
            return self._supplied[name]
        attribute = self._stated(name) if name in self.attributes else None
        return attribute.value if attribute and isinstance(attribute.value, _NUMBERS) else None

    def number_or(self, name: str, default: float, reason: str = PARTS_COUNT) -> float:
        stated = self.number(name)
        return self.assume(name, default, reason) if stated is None else stated

    def assume(self, name: str, value: float, reason: str) -> float:
        """Here and in `choose`, the reason is a marked message, still in English."""
        self.assumed.append(_assumption(current_language(), name, value, reason))
        if reason == PARTS_COUNT:
            self.defaults.append(name)
        return self.derive(name, value)

    def derive(self, name: str, value: float) -> float:
        self.inputs[name] = Input(value, None)
        return value

    def supply(self, name: str, value: float) -> float:
        """A derived value that from here on serves in place of a stated one."""
        self._supplied[name] = value
        return self.derive(name, value)

    def dissipation(self, ohms: float | None = None) -> float | None:
        """Of a part whose voltage and current act at once: the most that its operating values give."""
        volts, amps = self.number("operating_voltage"), self.number("operating_current")
        powers = [self.number("operating_power")]
        if volts is not None and amps is not None:
            powers.append(volts * amps)
        elif ohms and (volts is not None or amps is not None):
            powers.append((volts or 0.0) ** 2 / ohms + (amps or 0.0) ** 2 * ohms)
        power = max((each for each in powers if each is not None), default=None)
        return power if power is None or power == powers[0] else self.supply("operating_power", power)

    def marking(self, read: Callable[[str], float | None]) -> float | None:
        """The part's `value`, read as a capacitance, a resistance or a frequency."""
        attribute = self._stated(MARKING)
        found = for_each(read, attribute.value) if attribute else None
        return None if for_each(is_, found, None) else found

    def choose(self, name: str, table: Mapping[str, T], default: str, reason: str = WORST) -> T:
        attribute = self._stated(name)
        if attribute and not is_foreign(attribute, table):
            return look_up(name, attribute, table, self.family)[1]
        text, self.inputs[name] = _default_word(current_language(), name, default, reason)
        self.assumed.append(text)
        return table[default]

    def quality(self, table: Mapping[str, float]) -> float:
        return self.choose("quality", table, "commercial", mark("no screening is declared"))

    def load_ratios(self) -> dict[str, float]:
        """Of each load whose operating and rated values are both known."""
        ratios = {}
        for load, (operating, _) in _LOADS.items():
            known = operating in self.attributes or operating in self._supplied
            if known and (ratio := self.load_ratio(load)) is not None:
                ratios[load] = ratio
        return ratios

    def load_ratio(self, load: str) -> float | None:
        operating = self.number(_LOADS[load][0])
        rated = None if operating is None else self.number(_LOADS[load][1])
        return operating / rated if operating is not None and rated else None

    def stress(self, load: str, default: float) -> float:
        """The model's load ratio. Where `stress` and the operating values differ, the higher stands."""
        stated, derived = self.number("stress"), self.load_ratio(load)
        if derived is not None and (stated is None or derived > stated):
            if stated is not None:
                self.assumed.append(
                    tr("stress is {operating} / {rated}, which exceeds the stated one", **_names_of(load))
                )
            return self.derive("stress", derived)
        if stated is not None:
            return stated
        # Another kind of load is not the model's ratio, so it may raise the default but not lower it.
        other = max([0.0, *self.load_ratios().values()])
        if other > default:
            return self.assume("stress", other, mark("the highest load ratio that is stated"))
        if self.number(f"operating_{load}") is not None:
            self.doubts.append(
                tr("{operating} is stated without {rated}, so the stress is a default", **_names_of(load))
            )
        return self.assume("stress", default, PARTS_COUNT)

    def check_ratings(self) -> None:
        """Load above rating, whatever the model asks for."""
        ratios = self.load_ratios()
        for load, ratio in ratios.items():
            if ratio > 1:
                self.overstress.append(
                    tr("{operating} is {percent:.4g} % of {rated}", percent=ratio * 100, **_names_of(load))
                )
        if (stated := self.number("stress")) is not None:
            ratios["stress"] = stated
        self.highest_load = max(ratios.values()) if ratios else None
        if not self.overstress and (stress := self.highest_load or 0) > 1:
            self.overstress.append(tr("stress is {percent:.4g} % of the rating", percent=stress * 100))
        if (
            self.is_stated("rated_temperature")
            and (celsius := self.number("operating_temperature")) is not None
        ):
            self.check_temperature("operating_temperature", celsius, "rated_temperature")
        for rating in ("rated_temperature", "rated_ambient"):
            if rating in self.attributes:
                self.check_temperature("the ambient", self.service.ambient, rating)

    def check_temperature(self, what: str, celsius: float, rating: str) -> None:
        rated = self.number(rating)
        if rated is not None and celsius > rated and not self._too_hot:
            self._too_hot = True
            self.overstress.append(
                tr(
                    "{what}, {celsius:.4g} °C, exceeds {rating}, {rated:g} °C",
                    what=input_name(what),
                    celsius=celsius,
                    rating=input_name(rating),
                    rated=rated,
                )
            )

    def temperature(self) -> float:
        """The part's own, as far as it is known, or else the ambient."""
        used = self.inputs.get("operating_temperature")
        own = used.value if used else self.number("operating_temperature")
        return own if isinstance(own, _NUMBERS) else self.service.ambient

    def note_unread(self) -> None:
        """A column about the part's use that the model passes over may mean that the model is wrong."""
        if self.attributes.keys().isdisjoint(_OF_USE):
            return
        stated = (
            name for name in _OF_USE if name in self.attributes and self.attributes[name].basis is Basis.BOM
        )
        if unread := [name for name in stated if name not in self.inputs]:
            self.doubts.append(tr("the model has no use for its {keys}", keys=keys(unread)))

    def within(self, name: str, value: float, low: float, high: float) -> float:
        """Holds a value at the bottom of the model's range, which errs high. Past the top it is flagged."""
        if value < low:
            self.assumed.append(
                tr(
                    "{name} is raised to {low:g}{unit}, where the model's range starts",
                    name=input_name(name),
                    low=low,
                    unit=unit_of(name),
                )
            )
            return low
        if value > high:
            self.doubts.append(
                tr(
                    "{name} {value:.4g}{unit} is past the model's {high:g}{unit}, so it is extrapolated",
                    name=input_name(name),
                    value=value,
                    unit=unit_of(name),
                    high=high,
                )
            )
        return value

"""The three closed forms of a voting structure's PFH."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import combinations

import numpy as np

from safetycase.dependability.design import Design
from safetycase.dependability.faults import FaultClass
from safetycase.dependability.formula import Term, Value, added, given, highest, multiplied
from safetycase.dependability.labels import channel_label
from safetycase.model.blocks import EN50129, IEC61508, STEADY_STATE
from safetycase.model.frozen import frozen
from safetycase.model.language import tr

# The most that a channel's rate times its down time may be. The restoration index must exceed 100.
# EN 50129 asks for "much less than 1" and IEC 61508's tables end at 0.1.
MOST_EXPOSURE = {STEADY_STATE: 0.01, EN50129: 0.05, IEC61508: 0.1}
# The structures that each source gives its form for. For the rest its pattern is extended.
PUBLISHED = {
    STEADY_STATE: ("1oo1", "2oo2", "2oo3"),
    EN50129: ("1oo1", "2oo2"),
    IEC61508: ("1oo1", "1oo2", "2oo2", "2oo3", "3oo3"),
}

RateValues = Mapping[tuple[str, FaultClass], Value]  # by channel and class


@frozen
class Form:
    pfh: Term
    common_cause: Term
    exposure: float  # the highest product of a channel's rate and down time
    pfd: Term | None = None


class _Symbols:
    """A block's inputs. Where there are several, classes of fault are numbered and channels lettered."""

    def __init__(self, design: Design, rates: RateValues) -> None:
        block = design.block
        assert block.structure  # a closed form is refused for a chain of the project's own
        self.design, self.structure, self.faults = design, block.structure, design.faults
        self.channels = tuple(dict.fromkeys(design.channel_names))
        self.rates = {
            (channel, fault): given(
                self.symbol("λ", channel, fault), self._rate_meaning(channel, fault), rate
            )
            for (channel, fault), rate in rates.items()
        }
        self.repair = _optional("T_r", tr("repair time"), design.repair_time)
        self.negation = _optional("T_n", tr("negation time"), block.negation_time)
        self.beta = _optional("β", tr("common-cause share"), design.detection.beta)
        self.beta_detected = self.beta
        if block.beta_detected != design.detection.beta:
            self.beta_detected = _optional(
                "β_D", tr("common-cause share of detected faults"), block.beta_detected
            )

    def symbol(self, letter: str, channel: str = "", fault: FaultClass | None = None) -> str:
        index = "ABCDEFGH"[self.design.channel_names.index(channel)] if channel and self.channels[1:] else ""
        index += str(self.faults.index(fault) + 1) if fault and self.faults[1:] else ""
        return f"{letter}{'_' * ('_' not in letter)}{index}" if index else letter

    def _rate_meaning(self, channel: str, fault: FaultClass) -> str:
        if fault.diagnostic:
            meaning = tr("rate of the faults that {diagnostic} finds", diagnostic=fault.diagnostic)
        elif fault.escapes_proof_test:
            meaning = tr("rate of the faults that no proof test finds")
        else:
            meaning = tr("rate of the faults that no diagnostic finds")
        return f"{meaning}, {channel_label(channel)}" if self.channels[1:] else meaning

    def interval(self, fault: FaultClass) -> tuple[Term, bool]:
        """Between two chances of finding the fault, and whether there is any within the service life."""
        block, life = self.design.block, self.design.life
        if fault.period:
            meaning = tr("period of {diagnostic}", diagnostic=fault.diagnostic)
            return given(self.symbol("T_d", fault=fault), meaning, fault.period), True
        tests = [("T_2", tr("overhaul interval"), block.overhaul or life)]
        if not fault.escapes_proof_test:
            tests.append(("T_1", tr("proof-test interval"), block.proof_test or life))
        symbol, meaning, hours = min(tests, key=lambda test: test[2])
        return (
            (given(symbol, meaning, hours), True)
            if hours < life
            else (given("T_L", tr("service life"), life), False)
        )

    def common_share(self, fault: FaultClass) -> Term:
        return self.beta_detected if fault.diagnostic else self.beta


def _optional(symbol: str, meaning: str, value: float | None) -> Term:
    return given(symbol, meaning, value) if value else Term(0)


def _named(term: Term, symbol: str, meaning: str) -> Term:
    """A lone symbol needs no second name."""
    return term if term.symbol or not term.operator else term.named(symbol, meaning)


def _cut_set_sum(of: _Symbols, down: Mapping[FaultClass, Term]) -> Form:
    """Over each set of channels that must fail: the rate of the last, times the others' time spent faulty."""
    needed, names = of.structure.needed, of.design.channel_names
    last, exposed = {}, {}
    for name in of.channels:
        completing = [of.rates[name, fault] for fault in of.faults if not fault.prevents_hazard]
        symbol = of.symbol("λ" if len(completing) == len(of.faults) else "λ′", name)
        last[name] = _named(added(completing), symbol, tr("rate of the faults that can complete a hazard"))
        exposure = added(of.rates[name, fault] * down[fault] for fault in of.faults)
        exposed[name] = exposure.named(
            of.symbol("q", name), tr("share of time that a channel votes while faulty")
        )
    orders = Counter(
        (names[final], tuple(sorted(names[each] for each in failed if each != final)))
        for group in of.structure.members
        for failed in combinations(group, needed)
        for final in failed
    )
    if len(of.rates) == 1 and not of.faults[0].prevents_hazard:  # the shape in which it is published
        alone = Term(orders.total()) * last[names[0]] ** needed * down[of.faults[0]] ** (needed - 1)
    else:
        alone = added(
            Term(count) * last[final] * multiplied(exposed[name] ** n for name, n in Counter(earlier).items())
            for (final, earlier), count in orders.items()
        )
    # Where one channel suffices, common cause adds only the faults that would else be stopped in time.
    struck = [fault for fault in of.faults if needed > 1 or fault.prevents_hazard]
    shares = dict.fromkeys(map(of.common_share, struck))
    common = highest(
        [
            added(
                share * added(of.rates[name, each] for each in struck if of.common_share(each) is share)
                for share in shares
            )
            for name in of.channels
        ]
    )
    most = max(float(np.max(each.value)) for each in exposed.values()) if needed > 1 else 0.0
    return Form((alone + common).named("PFH", tr("per hour")), common, most)


def _steady_state(of: _Symbols) -> Form:
    """The whole period and the repair count, whatever the block does on detection."""
    down = {fault: of.interval(fault)[0] + of.negation + of.repair for fault in of.faults}
    return _cut_set_sum(of, down)


def _safe_down_times(of: _Symbols) -> dict[FaultClass, Term]:
    """EN 50129:2018, B.2: detection takes half the period, or with none the whole life."""
    down = {}
    for fault in of.faults:
        interval, found = of.interval(fault)
        if found:
            interval = interval / Term(2) + of.negation + (of.repair if of.design.goes_on_voting else Term(0))
        down[fault] = interval.named(of.symbol("SDT", fault=fault), tr("safe down time"))
    return down


def safe_down_times(design: Design) -> dict[FaultClass, float]:
    return {fault: float(each.value) for fault, each in _safe_down_times(_Symbols(design, {})).items()}


def _en50129(of: _Symbols) -> Form:
    return _cut_set_sum(of, _safe_down_times(of))


def _iec61508(of: _Symbols) -> Form:
    """IEC 61508-6:2010, B.3.2.2, B.3.2.5 and B.3.3.2. Its channels are alike, so the worst stands for all."""
    rates = {
        fault: _named(
            highest([of.rates[name, fault] for name in of.channels]),
            of.symbol("λ_max", fault=fault),
            tr("of the worst channel"),
        )
        for fault in of.faults
    }
    undetected = _named(
        added(rates[each] for each in rates if not each.diagnostic), "λ_DU", tr("undetected rate")
    )
    detected = _named(added(rates[each] for each in rates if each.diagnostic), "λ_DD", tr("detected rate"))
    dangerous = _named(undetected + detected, "λ_D", tr("dangerous rate"))
    restoration = {
        fault: (of.interval(fault)[0] + of.negation + of.repair).named(
            of.symbol("MTTR", fault=fault), tr("time to find and repair")
        )
        for fault in of.faults
        if fault.diagnostic
    }

    def down(fault: FaultClass, divisor: int) -> Term:
        return restoration.get(fault) or of.interval(fault)[0] / Term(divisor) + of.repair

    needed, structure = of.structure.needed, of.structure
    times = [
        (added(rate * down(fault, n + 2) for fault, rate in rates.items()) / dangerous).named(
            "t_CE" if n == 0 else f"t_G{n if n > 1 else ''}E",
            tr("mean down time of a group") if n else tr("mean down time of a channel"),
        )
        for n in range(needed)
    ]
    ways = Term(structure.groups * math.perm(structure.group_size, needed))
    if needed == 1:
        pfh, common, pfd = ways * undetected, Term(0), ways * dangerous * times[0]
    else:
        hidden = _named(_rest(of.beta) * undetected, "U", tr("undetected rate of a channel alone"))
        either = _named(
            _rest(of.beta_detected) * detected + hidden, "L", tr("dangerous rate of a channel alone")
        )
        common = of.beta * undetected
        pfh = ways * either ** (needed - 1) * hidden * multiplied(times[:-1]) + common
        pfd = ways * either**needed * multiplied(times)
        pfd += added(of.common_share(fault) * rate * down(fault, 2) for fault, rate in rates.items())
    exposure = float(np.max(dangerous.value * times[0].value)) if needed > 1 else 0.0
    return Form(
        pfh.named("PFH", tr("per hour")),
        common,
        exposure,
        pfd.named("PFD_avg", tr("mean probability of failure on demand")),
    )


def _rest(share: Term) -> Term:
    return Term(1) - share if share.symbol else Term(1)


_FORMS: dict[str, Callable[[_Symbols], Form]] = {
    STEADY_STATE: _steady_state,
    EN50129: _en50129,
    IEC61508: _iec61508,
}


def closed_form(method: str, design: Design, rates: RateValues) -> Form:
    return _FORMS[method](_Symbols(design, rates))

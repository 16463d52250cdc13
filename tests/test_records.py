"""The two kinds of frozen record. The standard library's dataclass is the peer of `frozen`."""

import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace
from inspect import signature

import pytest

from safetycase.model.blocks import Block, Diagnostic
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location
from safetycase.model.record import Scope
from safetycase.reading.validation import validate
from safetycase.reading.yaml_tree import parse_yaml

STANDARD = dataclass(frozen=True)


def behaviour(declare_base, declare):
    @declare_base
    class Base:
        name: str

    @declare
    class Item(Base):
        count: int = 1
        notes: list = field(default_factory=list, compare=False)

    class Own(Item):
        pass

    parameters = [(each.name, each.annotation) for each in signature(Item).parameters.values()]
    own = Own("a")
    own.remark = own.spare = "It is no field"
    del own.spare
    one, other = Item("a"), Item(count=2, name="a", notes=["n"])
    for change in (
        lambda: setattr(one, "count", 3),
        lambda: setattr(own, "count", 3),
        lambda: delattr(Base("a"), "name"),
    ):
        with pytest.raises(FrozenInstanceError):
            change()
    for wrong in (Item, lambda: Item("a", size=1), lambda: Item("a", 1, [], 2)):
        with pytest.raises(TypeError):
            wrong()
    return [
        *(parameters, vars(own)),
        *(repr(other), vars(one), asdict(other), hash(one), hash(Base("a")), one.notes is Item("a").notes),
        *(one == other, one == replace(other, count=1), one == Base("a"), one == ("a", 1)),
    ]


@pytest.mark.parametrize("declared", [(frozen, frozen), (frozen, STANDARD), (STANDARD, frozen)])
def test_frozen_behaves_as_a_frozen_dataclass(declared):
    assert behaviour(*declared) == behaviour(STANDARD, STANDARD)


def test_frozen_refuses_what_its_constructor_would_skip():
    with pytest.raises(TypeError, match="needs @dataclass"):
        frozen(type("Checked", (), {"__post_init__": lambda _: None}))


def test_a_changed_record_keeps_its_place_and_leaves_the_first_as_it_was():
    node = parse_yaml("\nperiod: 30 min\ncoverage: 90 %", "d.yaml", [])
    first = validate(Diagnostic, node, "d", Scope())
    changed = pickle.loads(pickle.dumps(first.changed(prevents_hazard=True)))
    assert (first.prevents_hazard, changed.prevents_hazard, changed.period) == (False, True, 0.5)
    assert changed.stated_keys - first.stated_keys == {"prevents_hazard"}
    assert changed.location_of("coverage") == Location("d.yaml", 3)
    assert len({first, changed, changed.changed(prevents_hazard=False)}) == 2
    with pytest.raises(AttributeError):
        first.period = 1.0


def test_a_record_is_made_only_of_its_fields():
    for wrong in (lambda: Diagnostic(period=1.0), lambda: Block(proof_tests=1.0)):
        with pytest.raises(TypeError):
            wrong()

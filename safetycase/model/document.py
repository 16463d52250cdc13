"""The tree of a project file. Every value is text that knows its line; the schema gives it a type."""

from typing import TypeAlias

from safetycase.model.problems import Location


class Scalar(str):
    __slots__ = ("location",)

    location: Location


class Items(list["Node"]):
    __slots__ = ("location",)

    location: Location


class Entries(dict[str, "Node"]):
    """A mapping whose keys are scalars."""

    __slots__ = ("location",)

    location: Location

    def key_location(self, key: str) -> Location:
        return next((location_of(each, self.location) for each in self if each == key), self.location)


Node: TypeAlias = Scalar | Items | Entries


def scalar(text: str, location: Location) -> Scalar:
    node = Scalar(text)
    node.location = location
    return node


def entries(content: dict[str, Node], location: Location) -> Entries:
    node = Entries(content)
    node.location = location
    return node


def location_of(node: object, fallback: Location) -> Location:
    return node.location if isinstance(node, Node) else fallback

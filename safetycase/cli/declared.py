"""How a command declares its parameters, so that it can be loaded and run without typer."""

from collections.abc import Callable, Iterator
from inspect import signature
from typing import Any, NamedTuple, get_args


class Declaration:
    """Stands in a parameter's annotation. It takes what typer's function of the same name takes."""

    def __init__(self, *flags: str, callback: Callable[[Any], Any] | None = None, **settings: Any) -> None:
        self.flags, self.callback, self.settings = flags, callback, settings


class Argument(Declaration):
    pass


class Option(Declaration):
    pass


class UsageError(Exception):
    """It is printed below the command's usage, and the exit code is 2."""

    def __init__(self, message: str, *, param_hint: str | None = None) -> None:
        super().__init__(message)
        self.param_hint = param_hint


class Parameter(NamedTuple):
    name: str
    kind: Any
    declared: Declaration
    default: object
    required: bool


def parameters_of(command: Callable[..., None]) -> Iterator[Parameter]:
    for name, each in signature(command).parameters.items():
        kind, declared = get_args(each.annotation)
        yield Parameter(name, kind, declared, each.default, each.default is each.empty)

"""The commands as a typer application."""

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from functools import wraps
from inspect import signature
from typing import Annotated, Any

import typer

from safetycase.cli.declared import Argument, Declaration, UsageError, parameters_of
from safetycase.model.version import VERSION


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"safetycase {VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Safety evidence for railway signalling equipment, from a folder of plain files.

    Exit codes: 0 no check fails; 1 a check fails; 2 the input is unusable; 3 all but the PDF was built.
    """


def _hand_over(app: typer.Typer, name: str, command: Callable[..., None]) -> None:
    settings = {"allow_extra_args": True, "ignore_unknown_options": True}

    @app.command(name, help=command.__doc__, add_help_option=False, context_settings=settings)
    def run(context: typer.Context) -> None:
        command(context.args)


@contextmanager
def _with_usage() -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        raise typer.BadParameter(str(error), param_hint=error.param_hint) from None


def _typers(declared: Declaration) -> Any:
    def callback(value: Any) -> Any:
        with _with_usage():
            return declared.callback(value) if declared.callback else value

    declare: Any = typer.Argument if isinstance(declared, Argument) else typer.Option
    return declare(*declared.flags, callback=declared.callback and callback, **declared.settings)


def _in_typers_terms(command: Callable[..., None]) -> Callable[..., None]:
    def run(**values: object) -> None:
        with _with_usage():
            command(**values)

    run.__annotations__ = {
        each.name: Annotated[each.kind, _typers(each.declared)] for each in parameters_of(command)
    }
    parameters = [
        each.replace(annotation=run.__annotations__[name])
        for name, each in signature(command).parameters.items()
    ]
    vars(run)["__signature__"] = signature(run).replace(parameters=parameters)
    return run


def refuse_usage(name: str, command: Callable[..., None], error: UsageError) -> None:
    """Prints the error of a command that was started without typer as if it had been started with it."""

    @wraps(command)
    def refuse(**_: object) -> None:
        raise error

    typer_application({name: refuse}, ())(prog_name="safetycase")


def typer_application(
    commands: Mapping[str, Callable[..., None]], own_arguments: Container[str]
) -> typer.Typer:
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback()(_options)
    for name, command in commands.items():
        if name in own_arguments:
            _hand_over(app, name, command)
        else:
            app.command(name, help=command.__doc__)(_in_typers_terms(command))
    return app

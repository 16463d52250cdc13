"""The command line: arguments and exit codes only."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from safetycase.cli.declared import UsageError
from safetycase.cli.plain import plain_values

if TYPE_CHECKING:
    import typer

# Each is the function of its name in the module of its name.
COMMANDS = (
    "init", "predict", "check", "diff", "build", "fmeda", "export", "tree", "fit", "verify", "trial",
    "explain", "validate", "schema",
)  # fmt: skip
# These read their own arguments, and print their own help.
_OWN_ARGUMENTS = ("tree",)


def _command(name: str) -> Any:
    return getattr(import_module(f"{__name__}.{name}"), name)


def application(commands: Iterable[str] = COMMANDS) -> "typer.Typer":
    from safetycase.cli.app import typer_application

    return typer_application({name: _command(name) for name in commands}, _OWN_ARGUMENTS)


def _run(name: str, values: Mapping[str, object]) -> None:
    """Without typer, but ending as it does under typer."""
    try:
        _command(name)(**values)
    except SystemExit as end:
        vars(end)["itself"] = end  # so the results in its traceback are not freed one by one at the exit
        raise
    except UsageError as error:
        from safetycase.cli.app import refuse_usage

        refuse_usage(name, _command(name), error)
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    except BrokenPipeError:
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except BrokenPipeError:  # it would fail again at exit, with a message
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise SystemExit(1) from None


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a terminal may lack µ or Cyrillic
    # What a command makes mostly lives to its end, and searching it for cycles took a third of the time.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are too small to gain from threads
    # Only the command that is asked for is loaded.
    asked = [name for name in sys.argv[1:2] if name in COMMANDS]
    if asked and asked[0] in _OWN_ARGUMENTS:
        _command(asked[0])(sys.argv[2:])
    elif asked and (values := plain_values(_command(asked[0]), sys.argv[2:])) is not None:
        _run(asked[0], values)
    else:
        application(asked or COMMANDS)(prog_name="safetycase")
